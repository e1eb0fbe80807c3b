package dev.bitloom.internal.batch;

/** The least and greatest of some values, or zeros for none. */
public record IntBounds(long min, long max) {
    public static IntBounds of(long[] values, int count) {
        long min = count == 0 ? 0 : values[0];
        long max = min;
        for (int i = 0; i < count; i++) {
            min = Math.min(min, values[i]);
            max = Math.max(max, values[i]);
        }
        return new IntBounds(min, max);
    }
}
