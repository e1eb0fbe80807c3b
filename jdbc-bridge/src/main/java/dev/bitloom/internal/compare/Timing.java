package dev.bitloom.internal.compare;

import java.util.stream.LongStream;

/** The times of one query on one engine, in nanoseconds: its first run, and the quartiles of its warm runs. */
public record Timing(long first, double low, double median, double high) {
    static Timing of(long first, long[] runs) {
        long[] sorted = LongStream.of(runs).sorted().toArray();
        return new Timing(first, quantile(sorted, 0.25), quantile(sorted, 0.5), quantile(sorted, 0.75));
    }

    private static double quantile(long[] sorted, double share) {
        double position = share * (sorted.length - 1);
        int below = (int) position;
        return sorted[below] + (position - below) * (sorted[(int) Math.ceil(position)] - sorted[below]);
    }

    /** Half the distance between the quartiles, as a share of the median. */
    public double spread() {
        return (high - low) / 2 / median;
    }
}
