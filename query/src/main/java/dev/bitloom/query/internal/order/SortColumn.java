package dev.bitloom.query.internal.order;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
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

    public SortColumn reversed() {
        return new SortColumn(index, !descending, !nullsFirst);
    }

    /** A word for a value or a null. Of two rows, that with the lesser word comes first; equal words decide nothing. */
    public long word(Values key, int row) {
        if (key.isNull(row)) {
            return nullsFirst ? Long.MIN_VALUE : Long.MAX_VALUE;
        }
        long word = 0;
        if (key instanceof Ints ints) {
            word = !ints.wide || ints.high[row] == ints.values[row] >> 63
                    ? ints.values[row]
                    : ints.high[row] >> 63 ^ Long.MAX_VALUE;
        } else if (key instanceof Bytes bytes) {
            word = bytes.summary(row);
        } else if (key instanceof Doubles doubles) {
            word = Doubles.sortable(doubles.values[row]);
        }
        return descending ? ~word : word;
    }

    /** Whether only values equal to this one have its {@link #word}. Nulls and large integers share the two extreme words. */
    public static boolean isWhole(Values key, int row, long word) {
        return word != Long.MIN_VALUE
                && word != Long.MAX_VALUE
                && (key instanceof Bytes bytes ? bytes.length(row) < Long.BYTES : !(key instanceof Lists));
    }

    /** The {@link #word}s of a block, cut to 63 bits so that they can be subtracted. */
    public void words(Values key, int count, long[] out) {
        if (key instanceof Ints ints && !ints.wide && !ints.hasNulls) {
            long flip = descending ? -1 : 0;
            for (int row = 0; row < count; row++) {
                out[row] = Math.max(~MAX_WORD, Math.min(MAX_WORD, ints.values[row] ^ flip));
            }
            return;
        }
        // Floats use all 64 bits, so they lose the last one and not their large values.
        int shift = key instanceof Doubles ? 1 : 0;
        for (int row = 0; row < count; row++) {
            out[row] = Math.max(~MAX_WORD, Math.min(MAX_WORD, word(key, row) >> shift));
        }
    }

    /** The direction as it follows a key in SQL. */
    public String direction() {
        return (descending ? " DESC" : "") + (nullsFirst ? " NULLS FIRST" : "");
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
