package dev.bitloom.internal.parquet.meta;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.arrow.type.EmbeddedSchema;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.hardwood.internal.thrift.SchemaElementReader;
import dev.bitloom.internal.hardwood.internal.thrift.ThriftCompactReader;
import dev.bitloom.internal.hardwood.metadata.SchemaElement;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The footer of a Parquet file. One thread uses it. */
public final class ParquetFooter {
    private static final int TAIL = 8;
    private static final int MAGIC = 4;
    // The footer's length is stored after it. A first read of this many bytes usually fetches both at once.
    private static final int FIRST_READ = 1 << 16;

    /** A row group that has rows. */
    public record Group(long rows, List<ColumnChunk> columns) {}

    public List<SchemaElement> schema = List.of();
    public List<Group> groups = List.of();
    public final Map<String, String> metadata = new LinkedHashMap<>();
    WriterVersion writer = WriterVersion.parse("");
    /**
     * For each leaf, the Thrift number of the column order by which its bounds were found. Empty if the file states
     * none.
     */
    List<Integer> orders = List.of();

    private boolean encrypted;
    private @Nullable List<Boolean> arrowDictionaries;

    public ParquetFooter(InputFile input) throws IOException {
        int read = (int) Math.min(input.size(), input.isLocal() ? FIRST_READ / 16 : FIRST_READ);
        byte[] tail = input.read(input.size() - read, read);
        String magic = new String(tail, read - MAGIC, MAGIC, StandardCharsets.ISO_8859_1);
        encrypted = magic.equals("PARE");
        int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt(read - TAIL);
        long start = input.size() - TAIL - length;
        if (!encrypted) {
            if (!magic.equals("PAR1") || start < MAGIC) {
                throw new IOException("The file does not end as Parquet does");
            }
            ByteBuffer bytes = length <= read - TAIL
                    ? ByteBuffer.wrap(tail, read - TAIL - length, length).slice()
                    : ByteBuffer.wrap(input.read(start, length));
            ThriftCompactReader in = new ThriftCompactReader(bytes);
            Thrift.struct(in, (id, _) -> readField(in, id));
        }
        if (encrypted) {
            throw unsupported(
                    input, "an encrypted Parquet file, which Bitloom cannot read. Write it without encryption");
        }
        if (start == MAGIC
                && groups.stream().flatMap(group -> group.columns.stream()).anyMatch(chunk -> chunk.elsewhere)) {
            throw unsupported(
                    input, "a Parquet summary file, which describes other files and holds no rows. Read its folder");
        }
    }

    /** Whether a leaf was written from an Arrow dictionary, if the footer has an Arrow schema that says. */
    Optional<Boolean> wasArrowDictionary(int leaf) {
        if (arrowDictionaries == null) {
            List<Boolean> leaves = EmbeddedSchema.dictionaryLeaves(metadata.getOrDefault(EmbeddedSchema.KEY, ""));
            arrowDictionaries = leaves.size()
                            == (groups.isEmpty() ? 0 : groups.getFirst().columns.size())
                    ? leaves
                    : List.of();
        }
        return leaf < arrowDictionaries.size() ? Optional.of(arrowDictionaries.get(leaf)) : Optional.empty();
    }

    private static BitloomException unsupported(InputFile input, String what) {
        return new BitloomException(BitloomException.Kind.UNSUPPORTED, input.name() + " is " + what + ".");
    }

    private boolean readField(ThriftCompactReader in, int id) throws IOException {
        switch (id) {
            case 2 -> schema = Thrift.list(in, () -> SchemaElementReader.read(in));
            case 4 ->
                groups = Thrift.list(in, () -> readGroup(in)).stream()
                        .filter(group -> group.rows > 0)
                        .toList();
            case 5 -> Thrift.list(in, () -> readPair(in)).forEach(pair -> metadata.put(pair[0], pair[1]));
            case 6 -> writer = WriterVersion.parse(in.readString());
            case 7 -> orders = Thrift.list(in, () -> Thrift.union(in));
            default -> {
                encrypted |= id == 8;
                return false;
            }
        }
        return true;
    }

    private static Group readGroup(ThriftCompactReader in) throws IOException {
        List<ColumnChunk> columns = new ArrayList<>();
        long[] rows = {0};
        Thrift.struct(in, (id, _) -> {
            if (id == 1) {
                columns.addAll(Thrift.list(in, () -> new ColumnChunk(in)));
            } else if (id == 3) {
                rows[0] = in.readNonNegativeI64();
            }
            return id == 1 || id == 3;
        });
        return new Group(rows[0], columns);
    }

    private static String[] readPair(ThriftCompactReader in) throws IOException {
        String[] pair = {"", ""};
        Thrift.struct(in, (id, _) -> {
            if (id == 1 || id == 2) {
                pair[id - 1] = in.readString();
            }
            return id == 1 || id == 2;
        });
        return pair;
    }
}
