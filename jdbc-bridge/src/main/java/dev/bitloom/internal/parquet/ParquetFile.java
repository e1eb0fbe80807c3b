package dev.bitloom.internal.parquet;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.file.FileErrors;
import dev.bitloom.internal.source.DataFile;
import dev.bitloom.internal.thread.Crew;
import dev.bitloom.table.Schema;
import dev.hardwood.internal.EncryptedParquetException;
import dev.hardwood.internal.reader.ParquetMetadataReader;
import dev.hardwood.metadata.FileMetaData;
import dev.hardwood.metadata.RowGroup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Parquet file whose footer has been read. */
public final class ParquetFile implements DataFile {
    private static final long BATCH_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 16, 128 << 20);
    // Held, because the logging system forgets the level of a logger that nobody holds.
    private static final Logger HARDWOOD = Logger.getLogger("dev.hardwood");

    static {
        // Hardwood announces its choice of decoders on standard error.
        if (HARDWOOD.getLevel() == null) {
            HARDWOOD.setLevel(Level.WARNING);
        }
    }

    private final ChannelInput input;
    private final List<RowGroup> groups;
    private final List<ParquetField> fields;
    private final Schema schema;

    private ParquetFile(ChannelInput input) throws IOException {
        this.input = input;
        FileMetaData footer = ParquetMetadataReader.readMetadata(input);
        groups =
                footer.rowGroups().stream().filter(group -> group.numRows() > 0).toList();
        for (RowGroup group : groups) {
            // Counting rows reads no page, so nothing later would notice a wrong count.
            if (!group.columns().isEmpty()
                    && group.columns().getFirst().metaData().numValues() < group.numRows()) {
                throw new IOException("A row group has more rows than values");
            }
        }
        fields = ParquetField.of(footer.schema());
        Map<String, String> metadata = new LinkedHashMap<>();
        footer.keyValueMetadata().forEach((key, value) -> metadata.put(key, Objects.requireNonNullElse(value, "")));
        // It describes the file's columns, and would be wrong for any selection of them.
        metadata.remove("ARROW:schema");
        schema = new Schema(fields.stream().map(ParquetField::column).toList(), metadata);
    }

    public static DataFile open(Path path) {
        ChannelInput input;
        try {
            input = new ChannelInput(path);
        } catch (IOException e) {
            throw FileErrors.reading(path, e);
        }
        try {
            return new ParquetFile(input);
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
            input.close();
            if (e instanceof EncryptedParquetException) {
                throw new BitloomException(
                        BitloomException.Kind.UNSUPPORTED,
                        path + " is an encrypted Parquet file, which Bitloom cannot read. Write it without encryption.",
                        e);
            }
            throw FileErrors.damaged(path, "its Parquet footer is missing or unreadable, as in a truncated file", e);
        }
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public long rowCount() {
        return groups.stream().mapToLong(RowGroup::numRows).sum();
    }

    @Override
    public BatchSource read(int[] columns, int threads) {
        return new Rows(columns, threads);
    }

    @Override
    public void close() {
        input.close();
    }

    private final class Rows implements BatchSource {
        private final Schema chosen;
        private final ColumnCursor[] cursors;
        private final Values[] values;
        private final int threads;
        private final Integer[] order;
        private final int batchRows;
        private long rowsLeft = rowCount();

        Rows(int[] columns, int threads) {
            this.threads = threads;
            chosen = schema.select(columns);
            cursors = IntStream.of(columns)
                    .mapToObj(i -> new ColumnCursor(input, fields.get(i), groups, columns.length))
                    .toArray(ColumnCursor[]::new);
            values = Batch.columnsOf(chosen);
            order = IntStream.range(0, columns.length).boxed().toArray(Integer[]::new);
            long storedBytes = groups.stream()
                    .mapToLong(group -> group.totalByteSize() / group.numRows())
                    .max()
                    .orElse(0);
            // Whole row groups of ours where they fit, since those are encoded without a copy.
            batchRows = Math.clamp(
                    BATCH_BYTES / (1 + 8L * columns.length + Math.max(0, storedBytes)), 1, Snapshot.MAX_ROWS);
        }

        @Override
        public Schema schema() {
            return chosen;
        }

        @Override
        public @Nullable Batch next() {
            if (rowsLeft <= 0) {
                return null;
            }
            int rows = (int) Math.min(rowsLeft, batchRows);
            rowsLeft -= rows;
            // The slowest column starts first, so that the threads end together.
            Arrays.sort(order, Comparator.comparingLong(i -> -cursors[i].nanos));
            Crew.forEach(threads, cursors.length, i -> cursors[order[i]].read(rows, values[order[i]]));
            return new Batch(rows, values);
        }

        @Override
        public void close() {
            // The file owns the only resource.
        }
    }
}
