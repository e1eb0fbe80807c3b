package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.function.Comparisons;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** A set of longs, as ascending ranges with gaps between them. Immutable. */
final class LongRangeSet {
    static final LongRangeSet NONE = new LongRangeSet(new long[0]);
    static final LongRangeSet ALL = of(Long.MIN_VALUE, Long.MAX_VALUE);

    // The first and last value of each range.
    private final long[] ends;

    private LongRangeSet(long[] ends) {
        this.ends = ends;
    }

    static LongRangeSet of(long low, long high) {
        return new LongRangeSet(low <= high ? new long[] {low, high} : new long[0]);
    }

    /** From ranges in any order, which may overlap. */
    static LongRangeSet of(List<ValueRange> ranges) {
        ranges.sort(Comparator.comparingLong(ValueRange::min));
        long[] ends = new long[2 * ranges.size()];
        int size = 0;
        for (ValueRange range : ranges) {
            if (size > 0 && (range.min() <= ends[size - 1] || range.min() - 1 == ends[size - 1])) {
                ends[size - 1] = Math.max(ends[size - 1], range.max());
            } else {
                ends[size++] = range.min();
                ends[size++] = range.max();
            }
        }
        return new LongRangeSet(Arrays.copyOf(ends, size));
    }

    /** The inverse of {@link #members}. Bits past the range are ignored. */
    static LongRangeSet ofBits(long[] bits, ValueRange range) {
        int count = (int) (range.max() - range.min() + 1);
        long[] ends = new long[Long.SIZE + 2];
        int size = 0;
        long before = 0;
        for (int i = 0; i <= count >>> 6; i++) {
            long word = i < count >>> 6 ? bits[i] : count % Long.SIZE == 0 ? 0 : bits[i] & (1L << count) - 1;
            ends = size + Long.SIZE > ends.length ? Arrays.copyOf(ends, 2 * ends.length) : ends;
            for (long changes = word ^ (word << 1 | before); changes != 0; changes &= changes - 1) {
                ends[size] = range.min() + (i << 6) + Long.numberOfTrailingZeros(changes) - (size & 1);
                size++;
            }
            before = word >>> 63;
        }
        return new LongRangeSet(Arrays.copyOf(ends, size));
    }

    /** The values that compare with a constant in one of the given ways. */
    static LongRangeSet comparing(int outcomes, long constant) {
        return switch (outcomes) {
            case Comparisons.EQUAL -> of(constant, constant);
            case Comparisons.LESS | Comparisons.EQUAL -> of(Long.MIN_VALUE, constant);
            case Comparisons.GREATER | Comparisons.EQUAL -> of(constant, Long.MAX_VALUE);
            default -> comparing(7 - outcomes, constant).complement();
        };
    }

    static LongRangeSet union(List<LongRangeSet> sets) {
        List<ValueRange> all = new ArrayList<>();
        for (LongRangeSet set : sets) {
            for (int i = 0; i < set.count(); i++) {
                all.add(new ValueRange(set.low(i), set.high(i)));
            }
        }
        return of(all);
    }

    static LongRangeSet intersection(List<LongRangeSet> sets) {
        List<LongRangeSet> rests = new ArrayList<>();
        for (LongRangeSet set : sets) {
            rests.add(set.complement());
        }
        return union(rests).complement();
    }

    LongRangeSet complement() {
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

    int count() {
        return ends.length / 2;
    }

    long low(int index) {
        return ends[2 * index];
    }

    long high(int index) {
        return ends[2 * index + 1];
    }

    /** The first range that does not end before the value, or the number of ranges. */
    int from(long value) {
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
    int until(long value) {
        int index = from(value);
        return index < count() && low(index) <= value ? index + 1 : index;
    }

    boolean contains(long value) {
        int index = from(value);
        return index < count() && low(index) <= value;
    }

    /** Whether none, some or all of the values from {@code min} to {@code max} are in the set. */
    StatisticsVerdict covers(long min, long max) {
        int index = from(min);
        if (index == count() || low(index) > max) {
            return StatisticsVerdict.NONE;
        }
        return low(index) <= min && high(index) >= max ? StatisticsVerdict.ALL : StatisticsVerdict.SOME;
    }

    /** A bit for each value of a range that is small. */
    long[] members(ValueRange range) {
        long[] bits = new long[Bitmaps.words((int) (range.max() - range.min() + 1))];
        for (int i = from(range.min()), end = until(range.max()); i < end; i++) {
            int last = (int) (Math.min(high(i), range.max()) - range.min());
            for (int bit = (int) (Math.max(low(i), range.min()) - range.min()); bit <= last; bit = (bit | 63) + 1) {
                bits[bit >>> 6] |= -1L << bit & -1L >>> ~Math.min(last, bit | 63);
            }
        }
        return bits;
    }
}
