package dev.bitloom.internal.parquet.page;

import dev.bitloom.internal.batch.Bitmaps;
import java.util.Arrays;

/** Values of a few bits each, end to end and least significant bit first, as the kernels take them. */
public final class BitAppender {
    // The number of bits that one 8-byte load is sure to hold, whichever bit of its first byte they start at.
    static final int CHUNK = 56;

    byte[] data = new byte[2 * Long.BYTES];
    private long size;

    public void clear() {
        size = 0;
    }

    public long size() {
        return size;
    }

    private void reserve(long bits) {
        long needed = (size + bits >>> 3) + 2 * Long.BYTES;
        if (needed > data.length) {
            data = Arrays.copyOf(data, Math.toIntExact(Math.max(needed, 2L * data.length)));
        }
    }

    // Bits above the count are written too, and are replaced by whatever comes next.
    private void put(long bits, int count) {
        int at = (int) (size >>> 3);
        int shift = (int) size & 7;
        PageBytes.LONGS.set(data, at, data[at] & (1L << shift) - 1 | bits << shift);
        size += count;
    }

    /** Appends bits from an array, which must have eight more readable bytes after them. */
    void append(byte[] source, long fromBit, int count) {
        reserve(count);
        int head = Math.min(count, (int) -size & 7);
        if (head > 0) {
            put((long) PageBytes.LONGS.get(source, (int) (fromBit >>> 3)) >>> (fromBit & 7), head);
        }
        int from = (int) (fromBit + head >>> 3);
        int shift = (int) (fromBit + head) & 7;
        int bytes = count - head + 7 >>> 3;
        int at = (int) (size >>> 3);
        if (shift == 0) {
            System.arraycopy(source, from, data, at, bytes);
        } else {
            byte[] target = data;
            for (int done = 0; done < bytes; done += CHUNK / Byte.SIZE) {
                PageBytes.LONGS.set(target, at + done, (long) PageBytes.LONGS.get(source, from + done) >>> shift);
            }
        }
        size += count - head;
    }

    /** Adds up to {@link #CHUNK} bits. */
    void append(long bits, int count) {
        reserve(count);
        put(bits, count);
    }

    /** Adds one value, which fits its width of 1 to 32 bits, many times. */
    public void repeat(long value, int width, int times) {
        long total = (long) width * times;
        reserve(total);
        long pattern = value;
        for (int bits = width; bits < Long.SIZE; bits *= 2) {
            pattern |= pattern << bits;
        }
        int each = CHUNK / width * width;
        for (long left = total; left > 0; left -= each) {
            put(pattern, (int) Math.min(each, left));
        }
    }

    /** How many bits are set from a position on. */
    int count(long fromBit) {
        int count = 0;
        for (long at = fromBit; at < size; at += CHUNK) {
            long word = (long) PageBytes.LONGS.get(data, (int) (at >>> 3)) >>> (at & 7);
            count += Long.bitCount(word & (1L << Math.min(CHUNK, size - at)) - 1);
        }
        return count;
    }

    void copyTo(long[] words) {
        for (int i = 0; i < Bitmaps.words((int) size); i++) {
            words[i] = (long) PageBytes.LONGS.get(data, Long.BYTES * i);
        }
    }
}
