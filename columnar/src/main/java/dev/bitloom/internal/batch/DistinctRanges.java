package dev.bitloom.internal.batch;

import dev.bitloom.internal.bits.Words;

/**
 * Finds the dictionary behind some strings without reading them. Rows that came from a dictionary, of a file or of a
 * table, share their bytes, and rows with the same range are equal. For one thread.
 */
public final class DistinctRanges {
    private static final int SLOT_BITS = 16;

    /** The ranges that rows have, borrowed, in the order of their first use. Now and then one comes twice. */
    public final Bytes entries = new Bytes();

    /**
     * Writes the position among {@link #entries} of each row that is not null, or declines if too few rows share their
     * bytes for that to pay.
     */
    public boolean number(Bytes strings, long textBytes, long[] positions) {
        int span = strings.dataBytes();
        if (span > Math.max(textBytes / 2, strings.size)) {
            return false;
        }
        entries.clear();
        entries.borrow(strings);
        // The middle of a range tells it from its neighbours, even from an empty one.
        int shift = Math.max(0, Words.width(2L * span) - SLOT_BITS);
        int[] slots = new int[(int) (2L * span >>> shift) + 1];
        // Empty slots lead to the first entry, which no row may match until there is one.
        entries.reserve(1);
        entries.starts[0] = -1;
        for (int row = known(strings, 0, slots, shift, positions);
                row < strings.size;
                row = known(strings, row + 1, slots, shift, positions)) {
            int entry = entries.addRow();
            entries.starts[entry] = strings.starts[row];
            entries.ends[entry] = strings.ends[row];
            slots[strings.starts[row] + strings.ends[row] >>> shift] = entry;
            positions[row] = entry;
        }
        return true;
    }

    /** Numbers rows until it comes to a new range, and returns that row. */
    private int known(Bytes strings, int from, int[] slots, int shift, long[] positions) {
        int row = from;
        for (; row < strings.size; row++) {
            int start = strings.starts[row];
            int end = strings.ends[row];
            int entry = slots[start + end >>> shift];
            if ((entries.starts[entry] ^ start | entries.ends[entry] ^ end) != 0 && !strings.isNull(row)) {
                break;
            }
            positions[row] = entry;
        }
        return row;
    }
}
