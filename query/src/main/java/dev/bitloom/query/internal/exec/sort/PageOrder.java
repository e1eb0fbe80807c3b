package dev.bitloom.query.internal.exec.sort;

import dev.bitloom.internal.batch.Batch;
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
        SortColumn first = keys.getFirst();
        long[] words = new long[page.rows()];
        first.words(page.column(first.index()), page.rows(), words);
        for (int row = 1; row < page.rows(); row++) {
            if (words[row - 1] >= words[row]
                    && SortColumn.compare(keys, 0, page.columns(), row - 1, page.columns(), row) > 0) {
                return false;
            }
        }
        return true;
    }
}
