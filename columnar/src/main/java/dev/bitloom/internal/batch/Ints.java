package dev.bitloom.internal.batch;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Every type that is an integer underneath: integers, booleans (0 and 1), unscaled decimals, days, time units and the
 * null type. Values are signed 128-bit numbers, whose upper half is kept only when some value needs it.
 *
 * <p>An unsigned 64-bit value is its true magnitude, so it needs the upper half from 2^63 on. A UUID has the top bit of
 * its upper half flipped, so that signed order is the order of its text. An interval has its months in the top 32 bits,
 * its days in the next 32 and its microseconds in the lower half.
 */
public final class Ints extends Values {
    public long[] values = NO_LONGS;

    /** Whether {@link #high} holds the upper halves. If not, each is the sign extension of the lower half. */
    public boolean wide;

    public long[] high = NO_LONGS;

    /**
     * Bounds on every slot, those of nulls too, when not {@link #wide}. A reset or an append makes them the whole
     * range; a writer that knows better narrows them, which lets arithmetic drop its overflow checks.
     */
    public long min;

    public long max;

    public Ints() {
        clear();
    }

    public long high(int row) {
        return wide ? high[row] : values[row] >> 63;
    }

    public void bound(long lowest, long highest) {
        min = lowest;
        max = highest;
    }

    /** Resets this to rows within some bounds, and returns the slots for the caller to fill. */
    public long[] resetWithin(int rows, long lowest, long highest) {
        reset(rows);
        bound(lowest, highest);
        return values;
    }

    /** Sets the bounds to the least and greatest slot. */
    public void measure() {
        IntBounds bounds = IntBounds.of(values, size);
        bound(bounds.min(), bounds.max());
    }

    /** Replaces each code with its entry. */
    public static void translate(long[] codes, int count, long[] entries) {
        for (int i = 0; i < count; i++) {
            codes[i] = entries[(int) codes[i]];
        }
    }

    /** Fills in the upper halves, so that they can be written. */
    public void widen() {
        if (!wide) {
            if (high.length < values.length) {
                high = new long[values.length];
            }
            for (int i = 0; i < size; i++) {
                high[i] = values[i] >> 63;
            }
            wide = true;
            unbound();
        }
    }

    /** Drops the upper halves if no value needs them. */
    public void narrow() {
        for (int i = 0; wide && i < size; i++) {
            if (high[i] != values[i] >> 63 && !isNull(i)) {
                return;
            }
        }
        wide = false;
    }

    public void set(int row, long upper, long lower) {
        if (upper != lower >> 63) {
            widen();
        }
        values[row] = lower;
        if (wide) {
            high[row] = upper;
        }
        unbound();
    }

    /** Stores a number of at most 127 bits and a sign. */
    public void set(int row, BigInteger value) {
        set(row, value.shiftRight(64).longValue(), value.longValue());
    }

    public void append(long value) {
        set(addRow(), value >> 63, value);
    }

    public void append(long upper, long lower) {
        set(addRow(), upper, lower);
    }

    public BigInteger bigInteger(int row) {
        long lower = values[row];
        long upper = high(row);
        return upper == lower >> 63
                ? BigInteger.valueOf(lower)
                : new BigInteger(
                        ByteBuffer.allocate(16).putLong(upper).putLong(lower).array());
    }

    @Override
    public int compare(int row, Values other, int otherRow) {
        Ints that = (Ints) other;
        if (!wide && !that.wide) {
            return Long.compare(values[row], that.values[otherRow]);
        }
        int order = Long.compare(high(row), that.high(otherRow));
        return order != 0 ? order : Long.compareUnsigned(values[row], that.values[otherRow]);
    }

    @Override
    public long fingerprint(int row) {
        long lower = values[row];
        return wide ? lower + (high[row] - (lower >> 63)) * 0x9E3779B97F4A7C15L : lower;
    }

    @Override
    public Ints emptyLike() {
        return new Ints();
    }

    @Override
    public long sizeInBytes() {
        return 8L * (values.length + (long) high.length + validity.length);
    }

    @Override
    void copyRange(Values source, int from, int count, int at) {
        Ints ints = (Ints) source;
        if (wide || ints.wide) {
            super.copyRange(source, from, count, at);
        } else {
            System.arraycopy(ints.values, from, values, at, count);
            inheritBounds(ints, at);
        }
    }

    @Override
    void copyRows(Values source, int[] rows, int from, int count, int at) {
        Ints ints = (Ints) source;
        if (wide || ints.wide) {
            super.copyRows(source, rows, from, count, at);
        } else {
            long[] in = ints.values;
            long[] out = values;
            for (int i = 0; i < count; i++) {
                out[at + i] = in[rows[from + i]];
            }
            inheritBounds(ints, at);
        }
    }

    private void inheritBounds(Ints source, int rowsBefore) {
        min = rowsBefore == 0 ? source.min : Math.min(min, source.min);
        max = rowsBefore == 0 ? source.max : Math.max(max, source.max);
    }

    @Override
    void copyOne(int row, Values source, int sourceRow) {
        Ints ints = (Ints) source;
        set(row, ints.high(sourceRow), ints.values[sourceRow]);
    }

    @Override
    void blank(int row) {
        set(row, 0, 0);
    }

    @Override
    void forget() {
        wide = false;
        unbound();
    }

    private void unbound() {
        bound(Long.MIN_VALUE, Long.MAX_VALUE);
    }

    @Override
    void resize(int slots) {
        values = Arrays.copyOf(values, slots);
        if (wide) {
            high = Arrays.copyOf(high, slots);
        }
    }
}
