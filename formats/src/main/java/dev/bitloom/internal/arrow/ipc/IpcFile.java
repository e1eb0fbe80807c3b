package dev.bitloom.internal.arrow.ipc;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.arrow.array.DroppedTimes;
import dev.bitloom.internal.arrow.type.ArrowLayouts;
import dev.bitloom.internal.arrow.type.ArrowTypes;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.files.input.DataFile;
import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.rowgroup.ChunkSource;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.ScanColumns;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;

/** The metadata of an Arrow IPC file or stream. Its record batches are its row groups. */
public final class IpcFile implements DataFile {
    /**
     * A record batch with rows.
     *
     * @param number its place among the messages, which tells what dictionaries it follows
     */
    record Rows(IpcMessages.Framed framed, int rows, int number) {}

    final List<Field> fields = new ArrayList<>();
    final List<Rows> batches = new ArrayList<>();
    /** The dictionary messages of each id, by their places among all messages. */
    final Map<Long, NavigableMap<Integer, IpcMessages.Framed>> dictionaries = new HashMap<>();

    /** Each of the {@link #columns}. */
    final List<IpcColumn> places = new ArrayList<>();

    final ScanColumns columns;
    private final Schema schema;
    // For each column, how many arrays come before its own in a batch.
    private final int[] firstNodes;
    private final boolean local;
    private final Consumer<String> notices;

    private IpcFile(InputFile input, Consumer<String> notices) {
        this.notices = notices;
        local = input.isLocal();
        IpcMessages messages = new IpcMessages(input);
        if (messages.schema.endianness() != Endianness.Little) {
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED,
                    input.name() + " is big-endian. Write it in little-endian order.");
        }
        for (int i = 0; i < messages.schema.fieldsLength(); i++) {
            var field = messages.schema.fields(i);
            if (IpcFields.isDeeper(field, 4 * DataType.MAX_DEPTH)) {
                throw ForeignValues.tooDeep(input.name());
            }
            if (IpcFields.hasUnknownType(field)) {
                // The number of buffers of an unknown type is unknown too, so the buffers of the later columns cannot
                // be found.
                throw IpcMessages.unsupported(
                        input,
                        "has an Arrow type newer than Bitloom in column \"" + field.name()
                                + "\". Write it without that column");
            }
            fields.add(IpcFields.read(field));
        }
        Map<String, String> metadata = new LinkedHashMap<>();
        for (int i = 0; i < messages.schema.customMetadataLength(); i++) {
            var pair = messages.schema.customMetadata(i);
            metadata.put(Objects.requireNonNullElse(pair.key(), ""), Objects.requireNonNullElse(pair.value(), ""));
        }
        schema = new Schema(fields.stream().map(IpcFile::columnOf).toList(), metadata);
        firstNodes = new int[fields.size() + 1];
        for (int i = 0; i < fields.size(); i++) {
            firstNodes[i + 1] = firstNodes[i] + IpcBatch.nodes(fields.get(i));
            places.add(new IpcColumn(i, List.of(), fields.get(i), firstNodes[i], List.of()));
        }
        columns = new ScanColumns(schema);
        for (int i = fields.size(); i < columns.schema().size(); i++) {
            places.add(places.get(columns.parent(i)).child(columns.ordinal(i)));
        }
        for (int number = 0; number < messages.all.size(); number++) {
            requireReadable(input, messages.all.get(number));
            add(messages.all.get(number), number);
        }
    }

    private static void requireReadable(InputFile input, IpcMessages.Framed framed) {
        RecordBatch batch = switch (framed.message().headerType()) {
            case MessageHeader.RecordBatch -> header(framed);
            case MessageHeader.DictionaryBatch -> dictionaryHeader(framed).data();
            default -> throw new IllegalArgumentException("A message is neither rows nor a dictionary");
        };
        if (batch.compression() != null
                && Byte.toUnsignedInt(batch.compression().codec()) > CompressionType.ZSTD) {
            throw IpcMessages.unsupported(
                    input, "is compressed with a codec that Bitloom lacks. Write it with LZ4 or zstd");
        }
        if (batch.length() >= Integer.MAX_VALUE) {
            throw new BitloomException(
                    BitloomException.Kind.LIMIT,
                    input.name() + " has a record batch of " + batch.length() + " rows. Write it in smaller batches.");
        }
    }

    private void add(IpcMessages.Framed framed, int number) {
        if (framed.message().headerType() == MessageHeader.DictionaryBatch) {
            dictionaries
                    .computeIfAbsent(dictionaryHeader(framed).id(), _ -> new TreeMap<>())
                    .put(number, framed);
        } else if (header(framed).nodesLength() < firstNodes[fields.size()]) {
            throw new IllegalArgumentException("A batch lacks arrays of the schema");
        } else if (header(framed).length() != 0) {
            batches.add(new Rows(framed, (int) Objects.checkIndex(header(framed).length(), Integer.MAX_VALUE), number));
            // These are read again later, where a failure would not be expected.

            IntStream.range(0, places.size()).forEach(column -> statistics(batches.size() - 1, column));
        }
    }

    public static DataFile read(InputFile input, Consumer<String> notices) {
        try {
            return new IpcFile(input, notices);
        } catch (BitloomException known) {
            throw known;
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            throw FileErrors.damaged(
                    input.name(), "its Arrow metadata is missing or unreadable, as in a truncated file", e);
        }
    }

    static Column columnOf(Field field) {
        return ArrowTypes.column(field, IpcFile::entriesOf);
    }

    static Field entriesOf(Field encoded) {
        return new Field(encoded.getName(), new FieldType(true, encoded.getType(), null), encoded.getChildren());
    }

    static RecordBatch header(IpcMessages.Framed framed) {
        return (RecordBatch) framed.message().header(new RecordBatch());
    }

    static DictionaryBatch dictionaryHeader(IpcMessages.Framed framed) {
        return (DictionaryBatch) framed.message().header(new DictionaryBatch());
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public int rowGroups() {
        return batches.size();
    }

    @Override
    public long rows(int rowGroup) {
        return batches.get(rowGroup).rows;
    }

    @Override
    public ChunkStatistics statistics(int rowGroup, int column) {
        IpcColumn place = places.get(column);
        Field field = place.field();
        ArrowType type = field.getType();
        // For these types a row may be null because of another array, such as the dictionary, so the array's own null
        // count is not enough.
        boolean indirect = field.getDictionary() != null
                || type instanceof ArrowType.RunEndEncoded
                || type instanceof ArrowType.Null;
        RecordBatch batch = header(batches.get(rowGroup).framed);
        boolean noNulls = !indirect
                && batch.nodes(place.node()).nullCount() == 0
                && place.structs().stream()
                        .allMatch(struct -> batch.nodes(struct.node()).nullCount() == 0);
        ChunkStatistics known = ChunkStatistics.unknown(
                columns.schema().column(column).type(), rows(rowGroup), noNulls ? 0 : ChunkStatistics.UNKNOWN);
        int bits = Byte.SIZE * ArrowLayouts.integerBytes(type);
        if (bits == 0 || bits >= Long.SIZE) {
            return known;
        }
        // The type alone bounds the values. Narrow bounds let a grouping index an array by this key, or pack it into
        // one word with others.
        long min = type instanceof ArrowType.Int integer && !integer.getIsSigned() ? 0 : -1L << bits - 1;
        return known.within(min, min + (1L << bits) - 1);
    }

    @Override
    public long readerBytes(ScanRequest request) {
        long most = 0;
        for (Rows batch : batches) {
            double share = (double) request.columns().length / Math.max(1, fields.size());
            long stored = (long) (batch.framed.message().bodyLength() * share);
            long copied = header(batch.framed).compression() != null ? 4 * stored : local ? 0 : stored;
            double rowBytes = (double) Long.BYTES * request.columns().length + (double) stored / batch.rows;
            most = Math.max(most, copied + (long) (3 * rowBytes * Math.min(batch.rows, request.sliceRows(rowBytes))));
        }
        return most;
    }

    @Override
    public ChunkSource open(InputFile input, ScanRequest request) {
        DroppedTimes dropped = new DroppedTimes(input.name(), notices);
        return () -> new IpcReader(this, input, request, dropped);
    }

    /** Whether a column of a batch is read slice by slice. Elsewhere than on a local disk, few large reads are quicker. */
    boolean isSliced(int rowGroup, int column) {
        return local
                && header(batches.get(rowGroup).framed).compression() == null
                && IpcSlicer.suits(places.get(column).field());
    }
}
