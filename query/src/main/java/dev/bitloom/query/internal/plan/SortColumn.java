package dev.bitloom.query.internal.plan;

import dev.bitloom.internal.batch.Values;

/** One key of a sort. */
public record SortColumn(int index, boolean descending, boolean nullsFirst) {
    /** Negative if the first value comes before the second. */
    public int compare(Values a, int aRow, Values b, int bRow) {
        if (a.isNull(aRow) || b.isNull(bRow)) {
            int sign = Boolean.compare(a.isNull(aRow), b.isNull(bRow));
            return nullsFirst ? -sign : sign;
        }
        return descending ? b.compare(bRow, a, aRow) : a.compare(aRow, b, bRow);
    }
}
