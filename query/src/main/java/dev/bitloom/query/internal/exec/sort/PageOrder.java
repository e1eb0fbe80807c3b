package dev.bitloom.query.internal.exec.sort;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.spill.SpillableRows;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** Finds out whether stored rows are sorted already. It stops at the first row that is not, so that costs next to nothing. */
final class PageOrder {
    private static final int PAGES_AT_A_TIME = 16;

    private PageOrder() {}

    static boolean holds(SpillableRows rows, List<SortColumn> keys) {
        int pages = keys.isEmpty() ? 0 : rows.pages();
        if (!holds(rows, keys, 0, Math.min(pages, 1))) {
            return false;
        }
        AtomicBoolean sorted = new AtomicBoolean(true);
        AtomicInteger next = new AtomicInteger();
        rows.store().run().inParallel(Math.ceilDiv(pages, PAGES_AT_A_TIME), () -> {
            for (int from; sorted.get() && (from = next.getAndAdd(PAGES_AT_A_TIME)) < pages; ) {
                if (!holds(rows, keys, from, Math.min(pages, from + PAGES_AT_A_TIME + 1))) {
                    sorted.set(false);
                }
            }
        });
        return sorted.get();
    }

    private static boolean holds(SpillableRows rows, List<SortColumn> keys, int from, int to) {
        SpillableRows.Access[] accesses = {
            new SpillableRows.Access(rows.store()), new SpillableRows.Access(rows.store())
        };
        Batch before = null;
        for (int index = from; index < to; index++) {
            Batch page = accesses[index & 1].read(rows, index);
            if ((before != null
                            && SortColumn.compare(keys, 0, before.columns(), before.rows() - 1, page.columns(), 0) > 0)
                    || !holds(page, keys)) {
                return false;
            }
            before = page;
        }
        return true;
    }

    private static boolean holds(Batch page, List<SortColumn> keys) {
        // For each row, the sign of its comparison with the row before by the keys so far.
        long[] signs = new long[page.rows()];
        for (SortColumn key : keys) {
            Values column = page.column(key.index());
            if (column instanceof Ints ints && !ints.wide && !ints.hasNulls) {
                settle(ints.values, key.descending() ? -1 : 1, signs);
            } else {
                for (int row = 1; row < signs.length; row++) {
                    signs[row] = signs[row] != 0 ? signs[row] : key.compare(column, row, column, row - 1);
                }
            }
        }
        long falls = 0;
        for (long sign : signs) {
            falls |= sign;
        }
        return falls >= 0;
    }

    private static void settle(long[] values, long direction, long[] signs) {
        for (int row = 1; row < signs.length; row++) {
            long open = ~((signs[row] | -signs[row]) >> 63);
            signs[row] |= Integer.signum(Long.compare(values[row], values[row - 1])) * direction & open;
        }
    }
}
