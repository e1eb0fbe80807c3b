package dev.bitloom.internal.chunk;

/**
 * The encoded form of up to 65,536 longs, without nulls. A selection has one bit per value, and its bits past the last
 * value are clear. An encoding may decline any shortcut by returning false with nothing changed; the caller then
 * decodes blocks and carries on.
 */
public interface IntEncoding {
    /**
     * Writes a range of values to the start of {@code out}, and may overwrite the 64 slots after them. {@code from} is
     * a multiple of 64.
     */
    void decode(int from, int count, long[] out, Scratch scratch);

    /** Writes the values of rows given in ascending order. */
    void gather(int[] rows, int count, long[] out, Scratch scratch);

    /** Clears the selected rows whose value is outside {@code low <= value <= high}, a range that is not empty. */
    default boolean filter(long low, long high, long[] selection, Scratch scratch) {
        return false;
    }

    /** Clears the selected rows whose value {@code v} is not a member: bit {@code v - base} of a bitmap that spans all values. */
    default boolean filterMembers(long base, long[] members, long[] selection, Scratch scratch) {
        return false;
    }

    /** Puts the sum of the selected values, modulo 2^64, into {@code out[0]}. */
    default boolean sum(long[] selection, long[] out, Scratch scratch) {
        return false;
    }

    /** Puts the least and greatest selected value into {@code out[0]} and {@code out[1]}. Some row is selected. */
    default boolean minMax(long[] selection, long[] out, Scratch scratch) {
        return false;
    }
}
