package dev.bitloom.query.internal.plan;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import java.util.List;

/** One key of a sort. */
public record SortColumn(int index, boolean descending, boolean nullsFirst) {
    /** The greatest of the {@link #words}, and the complement of the least. Larger integers share it with null. */
    public static final long MAX_WORD = Long.MAX_VALUE / 2;

    /** Compares two rows by the keys from one on. */
    public static int compare(List<SortColumn> keys, int first, Values[] a, int aRow, Values[] b, int bRow) {
        int sign = 0;
        for (int i = first; i < keys.size() && sign == 0; i++) {
            SortColumn key = keys.get(i);
            sign = key.compare(a[key.index], aRow, b[key.index], bRow);
        }
        return sign;
    }

    /** For each value a word of 63 bits. Of two values, that with the lesser word comes first. */
    public void words(Values key, int count, long[] out) {
        long flip = descending ? -1 : 0;
        if (key instanceof Ints ints && !ints.wide) {
            for (int row = 0; row < count; row++) {
                out[row] = Math.max(-MAX_WORD, Math.min(MAX_WORD, ints.values[row])) ^ flip;
            }
        } else {
            for (int row = 0; row < count; row++) {
                out[row] = word(key, row) ^ flip;
            }
        }
        for (int row = 0; key.hasNulls && row < count; row++) {
            out[row] = key.isNull(row) ? nullsFirst ? ~MAX_WORD : MAX_WORD : out[row];
        }
    }

    private static long word(Values key, int row) {
        return switch (key) {
            case Ints ints ->
                Math.clamp(
                        ints.high(row) == ints.values[row] >> 63
                                ? ints.values[row]
                                : ints.high(row) >> 63 ^ Long.MAX_VALUE,
                        -MAX_WORD,
                        MAX_WORD);
            case Doubles doubles -> doubles.fingerprint(row) >> 1;
            case Bytes bytes -> bytes.prefix(row) >> 1;
            default -> 0;
        };
    }

    /** Negative if the first value comes before the second. */
    public int compare(Values a, int aRow, Values b, int bRow) {
        if (a.isNull(aRow) || b.isNull(bRow)) {
            int sign = Boolean.compare(a.isNull(aRow), b.isNull(bRow));
            return nullsFirst ? -sign : sign;
        }
        return descending ? b.compare(bRow, a, aRow) : a.compare(aRow, b, bRow);
    }
}
