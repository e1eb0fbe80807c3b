package dev.bitloom.query.internal.hash;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.query.internal.expr.ValueRange;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** Integer keys that lie close together, as a bit for each value of their range. A key's number is its rank. */
public final class KeyBitmap {
    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);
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

    /** Adds some distances from the least key, of which negative ones are left out. Threads may do this at once. */
    public void addShared(long[] distances, int from, int to) {
        int word = 0;
        long pending = 0;
        for (int row = from; row < to; row++) {
            long bit = distances[row];
            if (bit >= 0 && bit >>> 6 != word) {
                setShared(word, pending);
                word = (int) (bit >>> 6);
                pending = 0;
            }
            pending |= (~bit >>> 63) << bit;
        }
        setShared(word, pending);
    }

    private void setShared(int word, long more) {
        if ((more & ~bits[word]) != 0) {
            long _ = (long) WORDS.getAndBitwiseOr(bits, word, more);
        }
    }

    /** Makes it ready for {@link #ranks}, and returns the number of keys. */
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

    /** Replaces some distances from the least key, which lie within the range or are -1, with their ranks, or with -1 for those that are no key's. */
    public void ranks(long[] distances, int from, int to) {
        long beyond = range.max() - range.min() + 1;
        for (int row = from; row < to; row++) {
            long bit = distances[row] + (distances[row] >> 63 & beyond + 1);
            long word = bits[(int) (bit >>> 6)];
            distances[row] = ranks[(int) (bit >>> 6)] + Long.bitCount(word & (1L << bit) - 1) | (word >>> bit & 1) - 1;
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
