package dev.bitloom.query.internal.expr;

/** The integers from {@code min} to {@code max}, both included. */
public record Range(long min, long max) {
    public static final Range ALL = new Range(Long.MIN_VALUE, Long.MAX_VALUE);

    public Range union(Range other) {
        return new Range(Math.min(min, other.min), Math.max(max, other.max));
    }
}
