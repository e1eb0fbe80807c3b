package dev.bitloom.query.internal.hash;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.ValueRange;
import org.jspecify.annotations.Nullable;

/** Integer keys that lie close together, as a bit for each value of their range. A key's number is its rank. */
public final class KeyBitmap implements KeyLookup {
    private static final long MAX_SPAN = 1L << 29;

    public final ValueRange range;
    public final long[] bits;

    private int[] ranks = {};

    public KeyBitmap(ValueRange range) {
        this.range = range;
        bits = new long[(int) (range.max() - range.min() + 1 >>> 6) + 1];
    }

    /** Whether a bitmap of a range is worth its memory for so many keys. */
    public static boolean suits(ValueRange range, long keys, long memory) {
        long span = range.max() - range.min();
        return span >= 0 && span < Math.min(Math.min(MAX_SPAN, memory * Byte.SIZE), (1 << 20) + 1024 * keys);
    }

    /** The least and greatest value of a column, with those of a range. Null if there are none. */
    public static @Nullable ValueRange rangeOf(Ints keys, @Nullable ValueRange before) {
        long min = before == null ? Long.MAX_VALUE : before.min();
        long max = before == null ? Long.MIN_VALUE : before.max();
        for (int row = 0; row < keys.size; row++) {
            if (!keys.isNull(row)) {
                min = Math.min(min, keys.values[row]);
                max = Math.max(max, keys.values[row]);
            }
        }
        return min > max ? null : new ValueRange(min, max);
    }

    public void add(Ints keys) {
        long min = range.min();
        for (int row = 0; row < keys.size; row++) {
            if (!keys.isNull(row)) {
                long bit = keys.values[row] - min;
                bits[(int) (bit >>> 6)] |= 1L << bit;
            }
        }
    }

    /** Makes it ready for {@link #lookUp}, and returns the number of keys. */
    public int rank() {
        ranks = new int[bits.length];
        int count = 0;
        for (int word = 0; word < bits.length; word++) {
            ranks[word] = count;
            count += Long.bitCount(bits[word]);
        }
        return count;
    }

    /** The place of a value's bit. Any value outside the range has the clear bit after the last. */
    private static long place(long value, long min, long beyond) {
        long bit = value - min;
        return Long.compareUnsigned(bit, beyond) < 0 ? bit : beyond;
    }

    @Override
    public void lookUp(Values[] keys, int count, long[] out) {
        long[] values = ((Ints) keys[0]).values;
        long min = range.min();
        long beyond = range.max() - min + 1;
        for (int row = 0; row < count; row++) {
            long bit = place(values[row], min, beyond);
            long word = bits[(int) (bit >>> 6)];
            out[row] = ranks[(int) (bit >>> 6)] + Long.bitCount(word & (1L << bit) - 1) | (word >>> bit & 1) - 1;
        }
    }

    /** Writes one for each value that is a key, and zero for the others. */
    public void test(long[] values, int count, long[] out) {
        long min = range.min();
        long beyond = range.max() - min + 1;
        for (int row = 0; row < count; row++) {
            long bit = place(values[row], min, beyond);
            out[row] = bits[(int) (bit >>> 6)] >>> bit & 1;
        }
    }

    public long sizeInBytes() {
        return 12L * bits.length;
    }
}
