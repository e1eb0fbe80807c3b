package dev.bitloom.internal.table;

import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Table;

/** Encodes a stream of batches into memory, a row group at a time. The source is left open. */
public final class TableLoader {
    private TableLoader() {}

    /** A new table of all the source's rows. A failure leaves nothing allocated. */
    public static Table load(BatchSource source, Policy policy, int threads) {
        return load(source, policy, threads, TableMemory.UNOWNED);
    }

    /** The same, for a table that counts against a database's limit. */
    public static Table load(BatchSource source, Policy policy, int threads, TableMemory account) {
        StoredTable table = StoredTable.empty(source.schema(), policy, account);
        try {
            append(table, source, threads);
            return table;
        } catch (RuntimeException | Error e) {
            table.close();
            throw e;
        }
    }

    /** Adds all rows of a source that has the table's types, or none if it fails. Returns how many there were. */
    public static long append(Table table, BatchSource source, int threads) {
        return append(table, source, threads, () -> {});
    }

    /** The same, with a check just before the rows become visible, which may still call them off by throwing. */
    public static long append(Table table, BatchSource source, int threads, Runnable lastCheck) {
        if (table instanceof ReadOnlyTable) {
            throw ReadOnlyTable.refusal();
        }
        try (PendingAppend append = new PendingAppend(StoredTable.of(table), threads)) {
            append.rows.pull(source);
            return append.commit(lastCheck);
        }
    }
}
