package dev.bitloom.query.internal.aggregate;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import java.util.List;

/**
 * The order in which an aggregate sees its rows. The arguments of such an aggregate are its value, a key for each direction
 * but the last, and the row's position in the input, which settles ties. A null position leaves the row out.
 */
public record RowOrder(List<Direction> directions) {
    /** For an aggregate to which order does not matter. */
    static final RowOrder NONE = new RowOrder(List.of());

    /** Where a key's values and its nulls go. */
    public record Direction(boolean descending, boolean nullsFirst) {
        static final Direction UP = new Direction(false, false);

        Direction reversed() {
            return new Direction(!descending, !nullsFirst);
        }

        @Override
        public String toString() {
            return (descending ? " DESC" : "") + (nullsFirst ? " NULLS FIRST" : "");
        }
    }

    int compare(Values[] left, int leftRow, Values[] right, int rightRow) {
        for (int i = 1; i < left.length; i++) {
            Direction direction = directions.get(i - 1);
            boolean leftNull = left[i].isNull(leftRow);
            if (leftNull != right[i].isNull(rightRow)) {
                return leftNull == direction.nullsFirst ? -1 : 1;
            }
            int order = leftNull ? 0 : left[i].compare(leftRow, right[i], rightRow);
            if (order != 0) {
                return direction.descending ? -Integer.signum(order) : order;
            }
        }
        return 0;
    }

    /** Sorts some rows in place, and returns them. Rows that tie on every column keep their order. */
    int[] sort(Values[] columns, int[] rows) {
        // From the last key to the first, as a radix sort goes, so that one word settles most comparisons.
        RowMergeSort sorter = new RowMergeSort(rows);
        for (int key = directions.size(); key > 0; key--) {
            sorter.sortBy(new RowOrder(List.of(directions.get(key - 1))), new Values[] {columns[0], columns[key]});
        }
        return rows;
    }

    /** A summary of the first key. A row with a lesser one comes first. */
    long word(Values[] arguments, int row) {
        Direction direction = directions.getFirst();
        Values key = arguments[1];
        if (key.isNull(row)) {
            return direction.nullsFirst ? Long.MIN_VALUE : Long.MAX_VALUE;
        }
        long word = 0;
        if (key instanceof Ints ints) {
            word = ints.high(row) == ints.values[row] >> 63 ? ints.values[row] : ints.high(row) >> 63 ^ Long.MAX_VALUE;
        } else if (key instanceof Bytes bytes) {
            word = bytes.prefix(row);
        } else if (key instanceof Doubles doubles) {
            word = Doubles.sortable(doubles.values[row]);
        }
        return direction.descending ? ~word : word;
    }
}
