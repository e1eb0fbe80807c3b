package dev.bitloom.internal.parquet.write;

import com.github.luben.zstd.Zstd;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.hardwood.OutputFile;
import dev.bitloom.internal.hardwood.Validity;
import dev.bitloom.internal.hardwood.internal.compression.Compressor;
import dev.bitloom.internal.hardwood.internal.compression.CompressorFactory;
import dev.bitloom.internal.hardwood.internal.writer.ColumnSource;
import dev.bitloom.internal.hardwood.internal.writer.RecordShredder;
import dev.bitloom.internal.hardwood.internal.writer.RowGroupBuffer;
import dev.bitloom.internal.hardwood.metadata.CompressionCodec;
import dev.bitloom.internal.hardwood.schema.FileSchema;
import dev.bitloom.internal.hardwood.writer.ColumnEncoding;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the chunks of one leaf with Hardwood. Hardwood's public writer encodes all leaves on one thread. To encode
 * them in parallel, each leaf gets its own Hardwood buffers, as if it were a file of one column. One thread at a time
 * uses it.
 */
final class ChunkWriter {
    private static final int PAGE_BYTES = 1 << 20;
    private static final int PAGE_ROWS = 1 << 15;
    private static final long SLICE_BYTES = 4 << 20;
    private static final int BOUND_BYTES = 64;

    /** About what Hardwood allocates for a leaf before it has any value. */
    static final int EMPTY_BYTES = 1 << 20;

    final WrittenLeaf leaf;
    private final FileSchema schema;
    private final CompressionCodec codec;
    private ColumnEncoding encoding = ColumnEncoding.AUTO;
    private @Nullable RowGroupBuffer buffer;

    /** The pages of a chunk, and their metadata with offsets that count from the first page. */
    record Encoded(List<ByteBuffer> pages, RowGroupBuffer.FlushedRowGroup metadata) {}

    ChunkWriter(WrittenLeaf leaf, CompressionCodec codec) {
        this.leaf = leaf;
        this.codec = codec;
        schema = leaf.chain();
    }

    /** Starts a row group, whose first values show whether it is worth a dictionary. */
    private RowGroupBuffer start(Values values) {
        ColumnEncoding suited = repeats(values) ? ColumnEncoding.AUTO : ColumnEncoding.PLAIN;
        if (buffer != null && suited == encoding) {
            return buffer;
        }
        encoding = suited;
        // Numbers gain next to nothing from zstd's usual level, which is slower.
        Compressor compressor = codec == CompressionCodec.ZSTD && !(values instanceof Bytes)
                ? new QuickZstd()
                : new CompressorFactory().getCompressor(codec);
        return new RowGroupBuffer(
                schema,
                PAGE_BYTES,
                PAGE_ROWS,
                Integer.MAX_VALUE,
                RowGroupBuffer.MAX_ROWS,
                new ColumnEncoding[] {suited},
                BOUND_BYTES,
                compressor,
                codec,
                new double[1]);
    }

    // Whether fewer than a fifth of the values are distinct. The sample is a 64th of the values, chosen by hash, so it
    // holds either every copy of a value or none.
    private static boolean repeats(Values values) {
        BitSet distinct = new BitSet();
        int rows = Math.min(values.size, Snapshot.MAX_ROWS);

        for (int row = 0; row < rows; row++) {
            long hash = values.isNull(row) ? -1 : values.fingerprint(row) * 0x9E3779B97F4A7C15L;
            if (hash >>> 58 == 0) {
                distinct.set((int) (hash >>> 42));
            }
        }
        return distinct.cardinality() < Math.max(16, rows / 64 / 5);
    }

    private static final class QuickZstd implements Compressor {
        @Override
        public byte[] compress(byte[] page, int from, int length) {
            byte[] out = new byte[Math.toIntExact(Zstd.compressBound(length))];
            return Arrays.copyOf(out, (int) Zstd.compressByteArray(out, 0, out.length, page, from, length, 1));
        }

        @Override
        public String getName() {
            return "ZSTD";
        }
    }

    /** Adds rows to the open row group. */
    void append(Batch rows) throws IOException {
        Values column = rows.column(leaf.column());
        // The entries of lists are copied several times over, so long ones go a few rows at a time.
        int step = schema.getColumn(0).maxRepetitionLevel() == 0
                ? rows.rows()
                : Math.clamp(SLICE_BYTES * rows.rows() / column.sizeInBytes(), 1, rows.rows());
        for (int from = 0; from < rows.rows(); from += step) {
            append(column, from, Math.min(rows.rows(), from + step));
        }
    }

    private void append(Values column, int from, int to) throws IOException {
        try {
            WrittenLeaf.Shredded shredded = leaf.shred(column, from, to);
            Values values = shredded.values();
            ColumnSource[] source = {PhysicalValues.source(leaf.type(), values)};
            RecordShredder shredder = new RecordShredder(schema);
            shredder.bind(
                    source,
                    new Validity[] {values.nullCount() == 0 ? Validity.NO_NULLS : Validity.of(values.validity)},
                    shredded.structs(),
                    shredded.lists(),
                    shredded.offsets());
            buffer = buffer == null || buffer.isEmpty() ? start(values) : buffer;
            buffer.append(shredder, source, () -> {
                throw new BitloomException(BitloomException.Kind.LIMIT, "it takes over 2 GB in one row group");
            });
        } catch (BitloomException e) {
            throw new BitloomException(
                    e.kind(),
                    "Cannot write column \"" + leaf.names().getFirst() + "\" as Parquet: " + e.getMessage() + ".",
                    e);
        }
    }

    long sizeInBytes() {
        return buffer == null ? 0 : buffer.retainedBytes();
    }

    /** Ends the row group, and keeps the buffers for the next one or drops them. */
    Encoded flush(boolean keep) throws IOException {
        Pages pages = new Pages();
        RowGroupBuffer full = Objects.requireNonNull(buffer);
        Encoded encoded = new Encoded(pages.written, full.flushTo(pages));
        full.reset();
        buffer = keep ? full : null;
        return encoded;
    }

    private static final class Pages implements OutputFile {
        final List<ByteBuffer> written = new ArrayList<>();
        private long position;

        @Override
        public void write(ByteBuffer bytes) {
            position += bytes.remaining();
            written.add(ByteBuffer.allocate(bytes.remaining()).put(bytes));
        }

        @Override
        public long position() {
            return position;
        }

        @Override
        public void create() {}

        @Override
        public void close() {}

        @Override
        public void discard() {}
    }
}
