package dev.bitloom.internal.parquet.page;

import java.io.IOException;

/** Parquet's mix of repeated and bit-packed runs, which holds levels, dictionary indices and booleans. */
public final class HybridRuns {
    private static final int MAX_STEP = PageBytes.STRIDE / Integer.BYTES;

    private final PageBytes bytes;
    private int width;
    private long left;
    private boolean packed;
    private long repeated;
    // Where in the byte at the page's position the next packed value starts.
    private int bit;

    HybridRuns(PageBytes bytes) {
        this.bytes = bytes;
    }

    void start(int bits) throws IOException {
        if (bits > Integer.SIZE) {
            throw new IOException("Indices have more than 32 bits");
        }
        width = bits;
        bit = 0;
        packed = false;
        repeated = 0;
        // With a bit width of 0 every value is 0, whatever runs were written.
        left = bits == 0 ? Long.MAX_VALUE : 0;
    }

    /** Starts on values of one bit each that are packed without a run header. */
    void startBits() throws IOException {
        start(1);
        packed = true;
        left = Long.MAX_VALUE;
    }

    int width() {
        return width;
    }

    /** How many of the wanted values the current run can supply, which is at least one. */
    private int take(int wanted) throws IOException {
        while (left == 0) {
            long header = bytes.readVarLong() & 0xFFFF_FFFFL;
            packed = (header & 1) != 0;
            left = packed ? header >>> 1 << 3 : header >>> 1;
            repeated = 0;
            for (int shift = 0; !packed && shift < width; shift += Byte.SIZE) {
                repeated |= (long) bytes.readByte() << shift;
            }
            if (repeated >>> width != 0) {
                throw new IOException("A repeated value exceeds its width");
            }
        }
        int count = (int) Math.min(left, packed ? Math.min(wanted, MAX_STEP) : wanted);
        left -= count;
        if (packed) {
            bytes.require(bit + count * width + 7 >>> 3);
        }
        return count;
    }

    private void pass(int count) {
        if (packed) {
            int end = bit + count * width;
            bytes.position += end >>> 3;
            bit = end & 7;
        }
    }

    /**
     * Appends the next values, still bit-packed. Returns false if they all come from repeated runs of the largest value
     * that the width can hold.
     */
    boolean copyTo(int count, BitAppender out) throws IOException {
        boolean varied = false;
        for (int done = 0, some; done < count && width > 0; done += some) {
            some = take(count - done);
            varied |= packed || repeated != (1L << width) - 1;
            if (packed) {
                out.append(bytes.data, (long) Byte.SIZE * bytes.position + bit, some * width);
            } else {
                out.repeat(repeated, width, some);
            }
            pass(some);
        }
        return varied;
    }

    /** Appends a bit for each of the next values, set if it is the wanted one. Returns false if all surely are. */
    boolean matchTo(int count, int wanted, BitAppender out) throws IOException {
        int each = BitAppender.CHUNK / width;
        long ones = 0;
        for (int i = 0; i < each; i++) {
            ones |= 1L << i * width;
        }
        long tops = ones << width - 1;
        boolean varied = false;
        for (int done = 0, some; done < count; done += some) {
            some = take(count - done);
            varied |= packed || repeated != wanted;
            if (!packed) {
                out.repeat(repeated == wanted ? 1 : 0, 1, some);
            }
            for (int i = 0; packed && i < some; i += each) {
                int at = bit + i * width;
                long differing = (long) PageBytes.LONGS.get(bytes.data, bytes.position + (at >>> 3)) >>> (at & 7)
                        ^ ones * wanted;
                // The sum carries into a value's top bit if any of its lower bits is set.
                out.append(
                        Long.compress(~((differing & tops - ones) + tops - ones | differing), tops),
                        Math.min(each, some - i));
            }
            pass(some);
        }
        return varied;
    }

    void skip(int count) throws IOException {
        for (int done = 0, some; done < count; done += some) {
            some = take(count - done);
            pass(some);
        }
    }

    public int next() throws IOException {
        take(1);
        long value =
                packed ? (long) PageBytes.LONGS.get(bytes.data, bytes.position) >>> bit & (1L << width) - 1 : repeated;
        pass(1);
        return (int) value;
    }
}
