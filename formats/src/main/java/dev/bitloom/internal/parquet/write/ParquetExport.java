package dev.bitloom.internal.parquet.write;

import dev.bitloom.error.BitloomException;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.arrow.type.EmbeddedSchema;
import dev.bitloom.internal.arrow.type.ParquetArrowSchema;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.disk.AtomicFile;
import dev.bitloom.internal.hardwood.metadata.CompressionCodec;
import dev.bitloom.internal.hardwood.metadata.SchemaElement;
import dev.bitloom.internal.table.RowGroupCutter;
import dev.bitloom.internal.table.TableEncoder;
import dev.bitloom.internal.thread.SlowestFirst;
import dev.bitloom.internal.thread.WorkerPool;
import dev.bitloom.table.Schema;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Writes Parquet files, the leaves of each row group in parallel. */
public final class ParquetExport implements RowGroupCutter.Sink {
    private static final long GROUP_BYTES = Math.clamp(Runtime.getRuntime().maxMemory() / 16, 4L << 20, 128L << 20);

    /** The codec, by its name in SQL, and the most rows of a row group. */
    public record Layout(String codec, int groupRows) {
        public static final Layout USUAL = new Layout("zstd", 1 << 17);
    }

    private final List<ChunkWriter> columns;
    private final FileAssembler file;
    // Whether the buffers of all leaves would not fit at once, so that each batch must be a row group.
    private final boolean wide;
    private final int groupRows;
    private final WriteOptions options;
    private final long expectedRows;
    private final SlowestFirst order;
    private final BitSet withNulls = new BitSet();
    private int openRows;
    private long rows;

    private ParquetExport(OutputStream out, Schema schema, Layout layout, WriteOptions options, long expectedRows)
            throws IOException {
        this.options = options;
        this.expectedRows = expectedRows;
        groupRows = layout.groupRows;
        CompressionCodec codec = codec(layout.codec);
        List<SchemaElement> elements = new ArrayList<>();
        List<WrittenLeaf> leaves = WrittenLeaf.of(schema, elements);
        columns = leaves.stream().map(leaf -> new ChunkWriter(leaf, codec)).toList();
        file = new FileAssembler(out, elements, leaves);
        wide = (long) leaves.size() * ChunkWriter.EMPTY_BYTES > GROUP_BYTES;
        order = new SlowestFirst(columns.size());
    }

    /** Returns the number of rows written, and leaves their source open. */
    public static long write(BatchSource source, long expectedRows, Path file, Layout layout, WriteOptions options) {
        Schema schema = source.schema();
        TableEncoder.requireStorable(schema);
        if (schema.size() == 0) {
            throw new BitloomException(BitloomException.Kind.INVALID, "A Parquet file needs a column.");
        }
        AtomicLong written = new AtomicLong();
        AtomicFile.write(file, options.overwrite(), out -> {
            ParquetExport export = new ParquetExport(out, schema, layout, options, expectedRows);
            RowGroupCutter cutter = new RowGroupCutter(schema, export);
            cutter.pull(source);
            cutter.finish();
            if (export.openRows > 0) {
                export.add(new Batch(0, new Values[0]), true, () -> {});
            }
            export.file.finish(export.metadata(schema));
            written.set(export.rows);
        });
        return written.get();
    }

    private static CompressionCodec codec(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "zstd" -> CompressionCodec.ZSTD;
            case "gzip" -> CompressionCodec.GZIP;
            case "lz4", "lz4_raw" -> CompressionCodec.LZ4_RAW;
            case "uncompressed", "none" -> CompressionCodec.UNCOMPRESSED;
            default ->
                throw new BitloomException(
                        BitloomException.Kind.UNSUPPORTED,
                        "Parquet is written with zstd, gzip, lz4 or uncompressed, not " + name + ".");
        };
    }

    private Map<String, String> metadata(Schema schema) {
        Map<String, String> metadata = new LinkedHashMap<>(schema.metadata());
        // These keys describe how the source file stored its values, such as its calendar, and would be false for the
        // new file.
        metadata.keySet().removeIf(key -> key.matches("(?s)(org\\.apache\\.spark\\.|parquet\\.|writer\\.|ARROW:).*"));
        metadata.put(EmbeddedSchema.KEY, ParquetArrowSchema.encode(new Schema(schema.columns(), metadata), withNulls));
        return metadata;
    }

    @Override
    public void preview(List<Batch> groups) {
        // Each chunk decides on its own dictionary.
    }

    @Override
    public void write(Batch group, Runnable meanwhile) {
        for (int column = 0; column < group.columns().length; column++) {
            withNulls.set(column, withNulls.get(column) || group.column(column).nullCount() > 0);
        }
        try {
            for (int from = 0, count; from < group.rows(); from += count) {
                count = Math.min(group.rows() - from, groupRows - openRows);
                Batch part = count == group.rows() ? group : group.copy(from, count);
                boolean full = wide
                        || openRows + count == groupRows
                        || columns.stream().mapToLong(ChunkWriter::sizeInBytes).sum() + part.sizeInBytes() / 2
                                > GROUP_BYTES;
                add(part, full, from + count == group.rows() ? meanwhile : () -> {});
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        options.progress().update(rows, expectedRows);
    }

    private void add(Batch batch, boolean ending, Runnable meanwhile) throws IOException {
        order.sort();
        ChunkWriter.Encoded[] encoded = new ChunkWriter.Encoded[columns.size()];
        WorkerPool.forEach(
                options.threads(),
                encoded.length,
                meanwhile,
                place -> order.run(place, column -> {
                    try {
                        if (batch.rows() > 0) {
                            columns.get(column).append(batch);
                        }
                        if (ending) {
                            encoded[column] = columns.get(column).flush();
                        }
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                }));
        rows += batch.rows();
        openRows = ending ? 0 : openRows + batch.rows();
        if (ending) {
            file.add(encoded);
        }
    }
}
