package dev.bitloom.internal.parquet.read;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.arrow.type.EmbeddedSchema;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.files.input.DataFile;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.hardwood.metadata.SchemaElement;
import dev.bitloom.internal.parquet.meta.ColumnChunk;
import dev.bitloom.internal.parquet.meta.ParquetField;
import dev.bitloom.internal.parquet.meta.ParquetFooter;
import dev.bitloom.internal.parquet.meta.SchemaTree;
import dev.bitloom.internal.parquet.page.Decompression;
import dev.bitloom.internal.rowgroup.ChunkSource;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.ScanColumns;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** What the footer of a Parquet file says. */
public final class ParquetFile implements DataFile {
    // Held, because the logging system forgets the level of a logger that nobody holds.
    private static final Logger HARDWOOD = Logger.getLogger("dev.bitloom.internal.hardwood");

    static {
        // Hardwood announces its choice of decoders, and each field of a footer that it passes over, on standard error.
        if (HARDWOOD.getLevel() == null) {
            HARDWOOD.setLevel(Level.SEVERE);
        }
    }

    private final List<ParquetFooter.Group> groups;
    private final List<ParquetField> fields;
    private final Schema schema;
    final ScanColumns columns;
    final boolean usesStatistics;
    private final boolean local;

    private ParquetFile(InputFile input, boolean binaryAsString) throws IOException {
        ParquetFooter footer = new ParquetFooter(input);
        usesStatistics = true;
        local = input.isLocal();
        groups = footer.groups;
        fields = new ArrayList<>(SchemaTree.of(input.name(), footer, binaryAsString));
        long leaves = footer.schema.stream()
                .skip(1)
                .filter(SchemaElement::isPrimitive)
                .count();
        for (ParquetFooter.Group group : groups) {
            // Counting rows reads no page, so nothing later would notice a wrong count.
            if (group.columns().size() != leaves
                    || (leaves > 0 && group.columns().getFirst().values < group.rows())) {
                throw new IOException("A row group lacks columns or values");
            }
        }
        Map<String, String> metadata = new LinkedHashMap<>(footer.metadata);
        // The embedded Arrow schema describes all the file's columns, and would be wrong for a selection of them.
        metadata.remove(EmbeddedSchema.KEY);
        schema = new Schema(fields.stream().map(ParquetField::column).toList(), metadata);
        columns = new ScanColumns(schema);
        for (int i = fields.size(); i < columns.schema().size(); i++) {
            fields.add(fields.get(columns.parent(i)).children().get(columns.ordinal(i)));
        }
    }

    private ParquetFile(ParquetFile file) {
        groups = file.groups;
        fields = file.fields;
        schema = file.schema;
        columns = file.columns;
        local = file.local;
        usesStatistics = false;
    }

    @Override
    public DataFile withoutStatistics() {
        return new ParquetFile(this);
    }

    @Override
    public @Nullable String notice(int column) {
        for (ParquetField leaf : fields.get(column).leaves()) {
            if (leaf.isRoundedDecimal()) {
                return "has decimals of more than 38 digits, which are read as DOUBLE and may be rounded";
            }
        }
        return null;
    }

    /** With {@code binaryAsString}, byte arrays without an annotation are text. */
    public static DataFile read(InputFile input, boolean binaryAsString) {
        try {
            return new ParquetFile(input, binaryAsString);
        } catch (BitloomException known) {
            throw known;
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
            throw FileErrors.damaged(
                    input.name(), "its Parquet footer is missing or unreadable, as in a truncated file", e);
        }
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public int rowGroups() {
        return groups.size();
    }

    @Override
    public long rows(int rowGroup) {
        return groups.get(rowGroup).rows();
    }

    ParquetField field(int column) {
        return fields.get(column);
    }

    List<ColumnChunk> chunks(int rowGroup) {
        return groups.get(rowGroup).columns();
    }

    /** Of a nested column, the chunk of its first leaf. */
    ColumnChunk chunk(int rowGroup, int column) {
        return fields.get(column).chunk(chunks(rowGroup));
    }

    private List<ParquetField> leaves(ScanRequest request) {
        List<ParquetField> leaves = new ArrayList<>();
        for (int column : request.columns()) {
            leaves.addAll(fields.get(column).leaves());
        }
        return leaves;
    }

    @Override
    public ChunkStatistics statistics(int rowGroup, int column) {
        ParquetField field = fields.get(column);
        if (!usesStatistics) {
            return StoredBounds.statistics(field, rows(rowGroup), ChunkStatistics.UNKNOWN, null, false);
        }
        ColumnChunk chunk = chunk(rowGroup, column);
        return StoredBounds.statistics(
                field, rows(rowGroup), chunk.nulls, StoredBounds.of(field, chunk), chunk.exactBounds);
    }

    /** The most rows in a slice of a row group. */
    int sliceRows(int rowGroup, ScanRequest request) {
        return request.sliceRows(rowBytes(rowGroup, leaves(request)));
    }

    private double rowBytes(int rowGroup, List<ParquetField> leaves) {
        double bytes = 0;
        for (ParquetField leaf : leaves) {
            ColumnChunk chunk = leaf.chunk(chunks(rowGroup));
            boolean text = leaf.valueType().kind() == DataType.Kind.STRING
                    || leaf.valueType().kind() == DataType.Kind.BINARY;
            bytes += Long.BYTES + (text ? (double) chunk.expandedBytes / rows(rowGroup) : 0);
            bytes += leaf.leaf().maxRepetitionLevel() > 0 ? (double) Long.BYTES * chunk.values / rows(rowGroup) : 0;
        }
        return bytes;
    }

    /** The most that one column reads at a time. */
    int windowBytes(ScanRequest request) {
        return Math.clamp(
                request.allowance() / 4 / Math.max(1, leaves(request).size()), 4096, local ? 1 << 20 : 8 << 20);
    }

    @Override
    public long readerBytes(ScanRequest request) {
        long most = 0;
        List<ParquetField> leaves = leaves(request);
        int window = windowBytes(request);
        for (int group = 0; group < groups.size(); group++) {
            long buffers = 0;
            long dictionaries = 0;
            for (ParquetField leaf : leaves) {
                ColumnChunk chunk = leaf.chunk(chunks(group));
                buffers += Math.min(chunk.storedBytes, window)
                        + Math.min(chunk.expandedBytes, Decompression.usualBytes(chunk.codec));
                dictionaries += Math.min(3 * chunk.dictionaryBytes(), 2 * chunk.expandedBytes);
            }
            double rowBytes = rowBytes(group, leaves);
            long slice = (long)
                    (rowBytes * Math.min(Math.min(rows(group), request.firstRows()), request.sliceRows(rowBytes)));
            most = Math.max(most, Math.min(buffers + dictionaries, request.allowance()) + 2 * slice);
        }
        return most;
    }

    @Override
    public ChunkSource open(InputFile input, ScanRequest request) {
        return () -> new ParquetReader(this, input, request);
    }
}
