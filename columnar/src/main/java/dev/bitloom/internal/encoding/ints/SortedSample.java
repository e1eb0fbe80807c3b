package dev.bitloom.internal.encoding.ints;

import dev.bitloom.internal.batch.IntBounds;
import dev.bitloom.internal.bits.Words;
import java.util.Arrays;

/** A sorted sample of {@code count} values that lie from {@code min} to {@code max}. */
@SuppressWarnings("ArrayRecordComponent")
public record SortedSample(long[] sorted, int count, long min, long max) {
    private static final int SIZE = 1024;
    private static final int FEW = 32;

    static SortedSample of(long[] values, int count, long min, long max) {
        long[] sorted = new long[Math.min(count, SIZE)];
        for (int i = 0; i < sorted.length; i++) {
            sorted[i] = values[position(i, sorted.length, count)];
        }
        sort(sorted);
        return new SortedSample(sorted, count, min, max);
    }

    /** Differences between neighbours. The bounds are only those of the sample, so it serves for estimates alone. */
    static SortedSample ofDifferences(long[] values, int count) {
        long[] sorted = new long[Math.min(count - 1, SIZE / 2)];
        for (int i = 0; i < sorted.length; i++) {
            int at = position(i, sorted.length, count - 1);
            sorted[i] = values[at + 1] - values[at];
        }
        sort(sorted);
        return new SortedSample(sorted, count, sorted[0], sorted[sorted.length - 1]);
    }

    // Comparisons of random values are mispredicted branches, so the values are sorted by their bytes.
    public static void sort(long[] values) {
        IntBounds bounds = IntBounds.of(values, values.length);
        if (values.length < FEW) {
            Arrays.sort(values);
            return;
        }
        long[] unsorted = new long[values.length];
        for (int shift = 0; shift < Words.width(bounds.max() - bounds.min()); shift += Byte.SIZE) {
            System.arraycopy(values, 0, unsorted, 0, values.length);
            distribute(unsorted, bounds.min(), shift, starts(unsorted, bounds.min(), shift), values);
        }
    }

    /** Where the values with each byte will start. */
    private static int[] starts(long[] values, long min, int shift) {
        int[] starts = new int[257];
        for (long value : values) {
            starts[1 + (int) (value - min >>> shift & 0xFF)]++;
        }
        for (int i = 1; i < starts.length; i++) {
            starts[i] += starts[i - 1];
        }
        return starts;
    }

    private static void distribute(long[] values, long min, int shift, int[] starts, long[] out) {
        for (long value : values) {
            out[starts[(int) (value - min >>> shift & 0xFF)]++] = value;
        }
    }

    /** The estimated share of values that start a run. */
    static double changes(long[] values, int count) {
        int size = Math.min(count - 1, SIZE);
        int changes = 1;
        for (int i = 0; i < size; i++) {
            int at = position(i, size, count - 1);
            changes += values[at] == values[at + 1] ? 0 : 1;
        }
        return changes / (size + 1.0);
    }

    /** One position in each of {@code size} equal parts, irregular so that periodic data cannot hide from it. */
    public static int position(int index, int size, int count) {
        int start = (int) ((long) index * count / size);
        int length = (int) ((index + 1L) * count / size) - start;
        long mixed = (index + 1) * 0x9E3779B97F4A7C15L;
        return start + (int) (((mixed ^ mixed >>> 29) * 0xBF58476D1CE4E5B9L >>> 32) * length >>> 32);
    }

    int size() {
        return sorted.length;
    }

    int width() {
        return Words.width(max - min);
    }

    /** The bits that the middle half of the values spans. */
    int middleWidth() {
        return Words.width(sorted[3 * size() / 4] - sorted[size() / 4]);
    }

    /** Chao's estimate of the number of distinct values, from those seen once and twice. */
    double distinct() {
        int seen = 0;
        int once = 0;
        int twice = 0;
        for (int start = 0, end = 0; start < size(); start = end) {
            while (end < size() && sorted[end] == sorted[start]) {
                end++;
            }
            seen++;
            once += end - start == 1 ? 1 : 0;
            twice += end - start == 2 ? 1 : 0;
        }
        return size() == count ? seen : seen + once * (once - 1.0) / (2 * (twice + 1));
    }
}
