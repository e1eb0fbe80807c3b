package dev.bitloom.internal.parquet.page;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.hardwood.internal.compression.DecompressorFactory;
import dev.bitloom.internal.hardwood.metadata.CompressionCodec;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;

/** Parquet's codecs. Where a codec allows it, a large page is expanded as it is read. */
public final class Decompression {
    // Numbers from parquet.thrift.
    static final int NONE = 0;
    private static final int SNAPPY = 1;
    private static final int GZIP = 2;
    private static final int LZO = 3;
    private static final int BROTLI = 4;
    private static final int HADOOP_LZ4 = 5;
    private static final int ZSTD = 6;
    private static final int LZ4 = 7;

    // A zstd page of up to this size is expanded in one call, which is quicker than a stream.
    private static final int WHOLE_ZSTD = 3 << 19;

    private Decompression() {}

    /** About the memory that a page of a codec takes. */
    public static int usualBytes(int codec) {
        return codec <= GZIP ? 5 * PageBytes.STRIDE : 2 * WHOLE_ZSTD;
    }

    /** Sets {@code out} up to give the decompressed bytes of a range of the file, of which there are {@code size}. */
    public static void open(int codec, FileWindow window, long start, int length, int size, PageBytes out)
            throws IOException {
        if (size < 0 || length < 0) {
            throw new IOException("A page has a negative size");
        }
        switch (size == 0 ? NONE : codec) {
            case NONE -> out.start(inflow(window.stream(start, length)), Math.min(size, length));
            case SNAPPY -> out.start(new SnappyInflow(window, start, length, size), size);
            case GZIP ->
                out.start(
                        inflow(new GZIPInputStream(window.stream(start, length), Math.clamp(length, 1, 1 << 14))),
                        size);
            case ZSTD -> zstd(window, start, length, size, out);
            case BROTLI -> whole(CompressionCodec.BROTLI, window, start, length, size, out);
            case HADOOP_LZ4 -> whole(CompressionCodec.LZ4, window, start, length, size, out);
            case LZ4 -> whole(CompressionCodec.LZ4_RAW, window, start, length, size, out);
            default ->
                throw new BitloomException(
                        BitloomException.Kind.UNSUPPORTED,
                        "it is compressed with " + (codec == LZO ? "LZO" : "codec " + codec + ", which Bitloom lacks")
                                + ". Write it with zstd or Snappy");
        }
    }

    private static void zstd(FileWindow window, long start, int length, int size, PageBytes out) throws IOException {
        if (size > WHOLE_ZSTD) {
            out.start(inflow(new ZstdInputStreamNoFinalizer(window.stream(start, length))), size);
            return;
        }
        int at = window.cover(start, length);
        if (Zstd.decompressByteArray(out.whole(size), 0, size, window.data, at, length) != size) {
            throw new IOException("A page does not have the size that its header states");
        }
    }

    private static void whole(
            CompressionCodec codec, FileWindow window, long start, int length, int size, PageBytes out)
            throws IOException {
        int at = window.cover(start, length);
        byte[] expanded = new DecompressorFactory(null)
                .getDecompressor(codec)
                .decompress(ByteBuffer.wrap(window.data, at, length).slice(), size);
        System.arraycopy(expanded, 0, out.whole(size), 0, size);
    }

    private static PageBytes.Inflow inflow(InputStream in) {
        return new PageBytes.Inflow() {
            @Override
            public int fill(byte[] out, int at, int goal) throws IOException {
                return at + in.readNBytes(out, at, goal - at);
            }

            @Override
            public void close() throws IOException {
                in.close();
            }
        };
    }
}
