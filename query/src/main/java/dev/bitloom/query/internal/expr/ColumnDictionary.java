package dev.bitloom.query.internal.expr;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;

/** The rows of a column as a dictionary, for blocks that repeat them. A null row gets some harmless entry, and a null code. */
public final class ColumnDictionary implements Dictionary {
    private final Bytes entries = new Bytes();
    private final boolean lasting;

    /** The column must stay as it is while this is in use, which unless it is {@code lasting} is only for a while. */
    public ColumnDictionary(Bytes column, boolean lasting) {
        this.lasting = lasting;
        entries.borrow(column, 0, column.size);
        entries.hasNulls = false;
    }

    /** Replaces the content of {@code out} with the codes of some rows of the column. */
    public static void codes(Values column, int[] rows, int count, Ints out) {
        long[] codes = out.resetWithin(count, 0, Math.max(0, column.size - 1));
        for (int i = 0; i < count; i++) {
            codes[i] = rows[i];
        }
        out.hasNulls = column.hasNulls && Bitmaps.gather(column.validity, rows, 0, count, out.validity, 0);
    }

    @Override
    public Bytes entries() {
        return entries;
    }

    @Override
    public boolean isLasting() {
        return lasting;
    }
}
