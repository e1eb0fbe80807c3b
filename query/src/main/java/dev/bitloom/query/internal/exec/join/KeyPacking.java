package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Packs the integer keys of a join into one word, as digits whose bases are the ranges of the build side. Immutable. */
final class KeyPacking {
    /** More than any word. */
    final long size;

    private final long[] mins;
    // How many values each range has. That number itself stands for null, in a key whose nulls match.
    private final long[] spans;
    private final BitSet withNulls;

    private KeyPacking(long[] mins, long[] spans, BitSet withNulls, long size) {
        this.mins = mins;
        this.spans = spans;
        this.withNulls = withNulls;
        this.size = size;
    }

    /** Null unless all keys are integers whose ranges fit a word together. */
    static @Nullable KeyPacking of(Values[] keys, BitSet withNulls, QueryRun run) {
        long[] mins = new long[keys.length];
        long[] spans = new long[keys.length];
        long size = 1;
        for (int key = 0; key < keys.length; key++) {
            if (!(keys[key] instanceof Ints ints) || ints.wide) {
                return null;
            }
            long[] ends = {Long.MAX_VALUE, Long.MIN_VALUE};
            run.forStretches(ints.size, (from, to) -> widen(ends, ints, from, to));
            mins[key] = ends[0];
            long distance = ends[0] > ends[1] ? 0 : ends[1] - ends[0];
            // A negative distance has overflowed. The two further digits are the least value and null.
            if (distance < 0 || distance > (1L << 62) / size - 2) {
                return null;
            }
            spans[key] = ends[0] > ends[1] ? 0 : distance + 1;
            size *= Math.max(1, spans[key] + (withNulls.get(key) ? 1 : 0));
        }
        return new KeyPacking(mins, spans, withNulls, size);
    }

    private static void widen(long[] ends, Ints keys, int from, int to) {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (int row = from; row < to; row++) {
            if (!keys.isNull(row)) {
                min = Math.min(min, keys.values[row]);
                max = Math.max(max, keys.values[row]);
            }
        }
        synchronized (ends) {
            ends[0] = Math.min(ends[0], min);
            ends[1] = Math.max(ends[1], max);
        }
    }

    /** Writes the words of some rows to the same places of {@code out}, and -1 for a row that can have no match. */
    void pack(Values[] keys, int from, int to, long[] out) {
        Arrays.fill(out, from, to, 0);
        for (int key = 0; key < keys.length; key++) {
            Ints ints = (Ints) keys[key];
            long base = spans[key] + (withNulls.get(key) ? 1 : 0);
            if (ints.hasNulls || ints.wide) {
                addUnusual(ints, key, base, from, to, out);
            } else if (key == 0) {
                start(ints.values, mins[key], spans[key], from, to, out);
            } else {
                add(ints.values, mins[key], spans[key], base, from, to, out);
            }
        }
    }

    /** A value's distance from the least, or -1 if it lies outside the range. */
    private static long digit(long value, long min, long span) {
        long digit = value - min;
        return digit | (digit | span - 1 - digit) >> 63;
    }

    private static void start(long[] values, long min, long span, int from, int to, long[] out) {
        for (int row = from; row < to; row++) {
            out[row] = digit(values[row], min, span);
        }
    }

    private static void add(long[] values, long min, long span, long base, int from, int to, long[] out) {
        for (int row = from; row < to; row++) {
            long digit = digit(values[row], min, span);
            out[row] = out[row] * base + digit | (out[row] | digit) >> 63;
        }
    }

    private void addUnusual(Ints ints, int key, long base, int from, int to, long[] out) {
        long ofNull = withNulls.get(key) ? spans[key] : -1;
        for (int row = from; row < to; row++) {
            long present = ints.validMask(row);
            long own = ints.high(row) == ints.values[row] >> 63 ? digit(ints.values[row], mins[key], spans[key]) : -1;
            long digit = own & present | ofNull & ~present;
            out[row] = out[row] * base + digit | (out[row] | digit) >> 63;
        }
    }
}
