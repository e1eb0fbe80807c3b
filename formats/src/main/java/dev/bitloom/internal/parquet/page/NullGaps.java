package dev.bitloom.internal.parquet.page;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import java.util.Arrays;

/**
 * A page stores no value for a null. This spreads the stored values out to their rows, and leaves gaps for the nulls.
 */
public final class NullGaps {
    private NullGaps() {}

    /**
     * Grows a column to one row for each validity bit, and moves its values, in order, to the rows whose bit is set. A
     * null row repeats the value before it.
     */
    public static void open(Values column, BitAppender validity) {
        int rows = Math.toIntExact(validity.size());
        int present = column.size;
        if (present == rows) {
            return;
        }
        if (present == 0) {
            column.appendNull();
        }
        column.reserve(rows);
        column.size = rows;
        column.hasNulls = true;
        long[] words = column.validity;
        validity.copyTo(words);
        Bitmaps.trim(words, rows);
        switch (column) {
            case Ints ints -> {
                spread(ints.values, words, rows, present);
                if (ints.wide) {
                    spread(ints.high, words, rows, present);
                }
            }
            case Doubles doubles -> spread(doubles.values, words, rows, present);
            case Bytes bytes -> spread(bytes.starts, bytes.ends, words, rows, present);
            case Lists _ -> throw new IllegalArgumentException("Lists are read with their nulls");
        }
    }

    private static void spread(long[] slots, long[] words, int rows, int present) {
        int last = present - 1;
        for (int word = Bitmaps.words(rows) - 1; word >= 0; word--) {
            long bits = words[word];
            int end = Math.min(rows, word + 1 << 6);
            if (bits == 0) {
                Arrays.fill(slots, word << 6, end, slots[Math.max(0, last)]);
                continue;
            }
            for (int row = end - 1; row >= word << 6; row--) {
                slots[row] = slots[Math.max(0, last)];
                last -= (int) (bits >>> row) & 1;
            }
        }
    }

    private static void spread(double[] slots, long[] words, int rows, int present) {
        for (int row = rows - 1, last = present - 1; row >= 0; row--) {
            slots[row] = slots[Math.max(0, last)];
            last -= (int) (words[row >>> 6] >>> row) & 1;
        }
    }

    // A null is empty, at the end of the value before it, so that the values still lie end to end.
    private static void spread(int[] starts, int[] ends, long[] words, int rows, int present) {
        int row = rows - 1;
        for (int last = present - 1; last >= 0; row--) {
            int valid = (int) (words[row >>> 6] >>> row) & 1;
            int end = ends[last];
            starts[row] = end - (end - starts[last] & -valid);
            ends[row] = end;
            last -= valid;
        }
        int first = present == 0 ? 0 : starts[row + 1];
        Arrays.fill(starts, 0, row + 1, first);
        Arrays.fill(ends, 0, row + 1, first);
    }
}
