package dev.bitloom.internal.encoding;

/**
 * What is known of a chunk without its bytes. The bounds are integers, the bits of doubles or the prefixes of strings,
 * and 0 for lists, for wide integers and when every row is null.
 *
 * @param dictionary which of its column's dictionaries a chunk of strings uses, or {@link #NO_DICTIONARY}
 */
public record ChunkHeader(int rows, int nullCount, long min, long max, boolean wide, int dictionary) {
    public static final int NO_DICTIONARY = -1;

    ChunkHeader(int rows, int nullCount, long min, long max) {
        this(rows, nullCount, min, max, false, NO_DICTIONARY);
    }

    /** This header in a column that has some other dictionaries before those it was numbered among. */
    public ChunkHeader afterDictionaries(int count) {
        return dictionary == NO_DICTIONARY
                ? this
                : new ChunkHeader(rows, nullCount, min, max, wide, dictionary + count);
    }
}
