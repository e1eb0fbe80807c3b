package dev.bitloom.query.internal.catalog;

import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;

/** A file, folder or glob whose schema is known. One thread uses it and closes it. */
public interface TableFile extends AutoCloseable {
    /** Every column, those of unsupported types too. */
    Schema schema();

    /**
     * A table of just these columns, in this order, which the caller closes and which outlives this object. The
     * positions ascend and name supported columns; there may be none, for a table that only counts rows. Files in the
     * {@code .loom} format are mapped; other sources are read and encoded. The checkpoint is run before each batch,
     * and throws to abandon the load.
     */
    default Table load(int[] columns, Policy policy, int threads, Runnable checkpoint) {
        return load(columns, Long.MAX_VALUE, policy, threads, checkpoint);
    }

    /** The same, but reading may stop once the table has this many rows. */
    Table load(int[] columns, long enough, Policy policy, int threads, Runnable checkpoint);

    @Override
    void close();
}
