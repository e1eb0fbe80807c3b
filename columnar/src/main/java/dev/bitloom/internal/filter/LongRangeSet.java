package dev.bitloom.internal.filter;

import dev.bitloom.internal.batch.Bitmaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A set of longs, as ascending ranges with gaps between them. Immutable. */
public final class LongRangeSet {
    public static final LongRangeSet NONE = new LongRangeSet(new long[0]);
    public static final LongRangeSet ALL = of(Long.MIN_VALUE, Long.MAX_VALUE);

    // The first and last value of each range.
    private final long[] ends;

    private LongRangeSet(long[] ends) {
        this.ends = ends;
    }

    public static LongRangeSet of(long low, long high) {
        return new LongRangeSet(low <= high ? new long[] {low, high} : new long[0]);
    }

    /** From values in any order, which may repeat. */
    public static LongRangeSet ofValues(long[] values) {
        long[] sorted = values.clone();
        Arrays.sort(sorted);
        return merged(sorted, sorted);
    }

    /**
     * The union of ranges whose first and last values have been sorted separately. That pairs them differently, but every
     * value is still covered by as many ranges as before.
     */
    private static LongRangeSet merged(long[] lows, long[] highs) {
        long[] ends = new long[2 * lows.length];
        int size = 0;
        for (int i = 0; i < lows.length; i++) {
            if (size > 0 && (lows[i] <= ends[size - 1] || lows[i] - 1 == ends[size - 1])) {
                ends[size - 1] = highs[i];
            } else {
                ends[size++] = lows[i];
                ends[size++] = highs[i];
            }
        }
        return new LongRangeSet(Arrays.copyOf(ends, size));
    }

    /** The inverse of {@link #members}. Bits past {@code max} are ignored. */
    public static LongRangeSet ofBits(long[] bits, long min, long max) {
        int count = (int) (max - min + 1);
        long[] ends = new long[Long.SIZE + 2];
        int size = 0;
        long before = 0;
        for (int i = 0; i <= count >>> 6; i++) {
            long word = i < count >>> 6 ? bits[i] : count % Long.SIZE == 0 ? 0 : bits[i] & (1L << count) - 1;
            ends = size + Long.SIZE > ends.length ? Arrays.copyOf(ends, 2 * ends.length) : ends;
            for (long changes = word ^ (word << 1 | before); changes != 0; changes &= changes - 1) {
                ends[size] = min + (i << 6) + Long.numberOfTrailingZeros(changes) - (size & 1);
                size++;
            }
            before = word >>> 63;
        }
        return new LongRangeSet(Arrays.copyOf(ends, size));
    }

    public static LongRangeSet union(List<LongRangeSet> sets) {
        int count = 0;
        for (LongRangeSet set : sets) {
            count += set.count();
        }
        long[] lows = new long[count];
        long[] highs = new long[count];
        int at = 0;
        for (LongRangeSet set : sets) {
            for (int i = 0; i < set.count(); i++, at++) {
                lows[at] = set.low(i);
                highs[at] = set.high(i);
            }
        }
        Arrays.sort(lows);
        Arrays.sort(highs);
        return merged(lows, highs);
    }

    public static LongRangeSet intersection(List<LongRangeSet> sets) {
        List<LongRangeSet> rests = new ArrayList<>();
        for (LongRangeSet set : sets) {
            rests.add(set.complement());
        }
        return union(rests).complement();
    }

    public LongRangeSet complement() {
        long[] gaps = new long[ends.length + 2];
        int size = 0;
        for (int i = 0; i <= count(); i++) {
            if ((i == 0 || high(i - 1) != Long.MAX_VALUE) && (i == count() || low(i) != Long.MIN_VALUE)) {
                gaps[size++] = i == 0 ? Long.MIN_VALUE : high(i - 1) + 1;
                gaps[size++] = i == count() ? Long.MAX_VALUE : low(i) - 1;
            }
        }
        return new LongRangeSet(Arrays.copyOf(gaps, size));
    }

    public int count() {
        return ends.length / 2;
    }

    public long low(int index) {
        return ends[2 * index];
    }

    public long high(int index) {
        return ends[2 * index + 1];
    }

    /** The first range that does not end before the value, or the number of ranges. */
    public int from(long value) {
        int low = 0;
        for (int high = count(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (high(middle) < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** One past the last range that does not start after the value. */
    public int until(long value) {
        int index = from(value);
        return index < count() && low(index) <= value ? index + 1 : index;
    }

    public boolean contains(long value) {
        int index = from(value);
        return index < count() && low(index) <= value;
    }

    /** A bit for each value from {@code min} to {@code max}, which must lie close together. It is set for a member. */
    public long[] members(long min, long max) {
        long[] bits = new long[Bitmaps.words((int) (max - min + 1))];
        for (int i = from(min), end = until(max); i < end; i++) {
            int last = (int) (Math.min(high(i), max) - min);
            for (int bit = (int) (Math.max(low(i), min) - min); bit <= last; bit = (bit | 63) + 1) {
                bits[bit >>> 6] |= -1L << bit & -1L >>> ~Math.min(last, bit | 63);
            }
        }
        return bits;
    }
}
