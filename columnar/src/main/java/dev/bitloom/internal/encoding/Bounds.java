package dev.bitloom.internal.encoding;

/** The least and greatest of some values, or zeros for none. */
record Bounds(long min, long max) {
    static Bounds of(long[] values, int count) {
        long min = count == 0 ? 0 : values[0];
        long max = min;
        for (int i = 0; i < count; i++) {
            long value = values[i];
            // One test that rarely passes is faster than two running comparisons.
            if (Long.compareUnsigned(value - min, max - min) > 0) {
                min = Math.min(min, value);
                max = Math.max(max, value);
            }
        }
        return new Bounds(min, max);
    }
}
