package dev.bitloom.internal.batch;

import java.util.Arrays;

/** Floating-point values of every width, widened to doubles without loss. */
public final class Doubles extends Values {
    public double[] values = {};

    public Doubles() {
        clear();
    }

    /** SQL's order: the zeros are equal, and NaN equals itself and is above everything else. */
    public static int compare(double left, double right) {
        return Double.compare(left + 0.0, right + 0.0);
    }

    /** A word whose signed order is that of {@link #compare(double, double)}. */
    public static long sortable(double value) {
        long bits = Double.doubleToLongBits(value + 0.0);
        return bits ^ bits >> 63 >>> 1;
    }

    /** The inverse of {@link #sortable}. */
    public static double fromSortable(long word) {
        return Double.longBitsToDouble(word ^ word >> 63 >>> 1);
    }

    public void append(double value) {
        int row = addRow();
        values[row] = value;
    }

    @Override
    public int compare(int row, Values other, int otherRow) {
        return compare(values[row], ((Doubles) other).values[otherRow]);
    }

    @Override
    public long fingerprint(int row) {
        return sortable(values[row]);
    }

    @Override
    public Doubles emptyLike() {
        return new Doubles();
    }

    @Override
    public long sizeInBytes() {
        return 8L * (values.length + (long) validity.length);
    }

    @Override
    void copyRange(Values source, int from, int count, int at) {
        System.arraycopy(((Doubles) source).values, from, values, at, count);
    }

    @Override
    void copyRows(Values source, int[] rows, int from, int count, int at) {
        double[] in = ((Doubles) source).values;
        for (int i = 0; i < count; i++) {
            values[at + i] = in[rows[from + i]];
        }
    }

    @Override
    void copyOne(int row, Values source, int sourceRow) {
        values[row] = ((Doubles) source).values[sourceRow];
    }

    @Override
    void blank(int row) {
        values[row] = 0;
    }

    @Override
    void forget() {
        // Doubles keep no state beside their slots.
    }

    @Override
    void resize(int slots) {
        values = Arrays.copyOf(values, slots);
    }
}
