package dev.bitloom.query.internal.engine;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.rowgroup.RowGroupSource;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.internal.tablefile.TableFile;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.QueryHeap;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.Schema;
import org.jspecify.annotations.Nullable;

/** Counts against the shared heap what an encoder or a file's writer holds of the rows that it is given. */
final class WriterMemory implements BatchSource {
    // Rows are held in arrays that grow by doubling, beside what is made of them.
    private static final int COPIES = 3;

    private final BatchSource rows;
    private final Account account;
    private final long most;
    private long bytes;

    private WriterMemory(BatchSource rows, long most, QueryRun run) {
        this.rows = rows;
        this.most = most;
        account = run.memory().overheadAccount();
    }

    static BatchSource forTable(BatchSource rows, QueryRun run) {
        return new WriterMemory(rows, mostForTable(rows.schema().size()), run);
    }

    static BatchSource forFile(BatchSource rows, long allowance, QueryRun run) {
        return new WriterMemory(rows, 2 * allowance, run);
    }

    /** Waits until there is room to load some columns of a file. */
    static void admitLoad(TableFile file, int[] columns, QueryRun run) {
        try (RowGroupSource source = file.scan(ScanRequest.copying(columns))) {
            double all = (double) source.rowCount() * columns.length * Long.BYTES * COPIES;
            long bytes = (long) Math.min(all, mostForTable(columns.length)) + source.readerBytes();
            run.memory().overheadAccount().hold(Math.min(bytes, QueryHeap.OF_JVM.limit / 4 * 3));
        }
    }

    /** A few row groups, and the dictionaries. */
    private static long mostForTable(int columns) {
        return Math.min(QueryHeap.OF_JVM.limit / 2, 8L * Snapshot.MAX_ROWS * Long.BYTES * COPIES * columns);
    }

    @Override
    public Schema schema() {
        return rows.schema();
    }

    @Override
    public @Nullable Batch next() {
        Batch batch = rows.next();
        if (batch != null && account.bytes() < most) {
            for (Values column : batch.columns()) {
                bytes += COPIES * ((long) Long.BYTES * batch.rows() + Lists.contentBytes(column, 0, batch.rows()));
            }
            account.hold(Math.min(most, bytes));
        }
        return batch;
    }

    @Override
    public void close() {
        rows.close();
    }
}
