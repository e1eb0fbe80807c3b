package dev.bitloom.query.internal.engine;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.table.Snapshots;
import dev.bitloom.internal.table.StoredTable;
import dev.bitloom.internal.table.TableLoader;
import dev.bitloom.internal.table.TableSnapshot;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.Table;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The target of a batch of inserts as the batch's own subqueries see it: with the rows of its earlier entries, which
 * others see only when all have succeeded. The rows go to a fork of the table, and only if the statement reads it.
 */
final class BatchView {
    private final Table table;
    private final QueryRun run;
    private final Values[] entry;
    private boolean read;
    private @Nullable Table fork;
    private Object version = new Object();

    BatchView(Table table, QueryRun run) {
        this.table = table;
        this.run = run;
        entry = Batch.columnsOf(table.schema());
    }

    /** What the current entry reads in place of a source. */
    PlanSource of(PlanSource source) {
        if (!(source instanceof ReadableSources.Stored stored && stored.table().equals(table))) {
            return source;
        }
        read = true;
        return fork == null ? source : new ReadableSources.Stored(stored.name(), fork, stored.schema(), version);
    }

    /** Takes rows of the current entry. */
    void add(Batch rows) {
        for (int i = 0; i < entry.length; i++) {
            entry[i].append(rows.column(i), 0, rows.rows());
        }
    }

    /** Shows the rows of the current entry to the later ones. */
    void endEntry() {
        if (read) {
            if (fork == null) {
                fork = StoredTable.fork(table, run.pinned(table, TableSnapshot.class, () -> Snapshots.of(table)));
                run.onClose(fork::close);
            }
            TableLoader.append(fork, BatchSource.of(table.schema(), new Batch(entry[0].size, entry)), 1);
            version = new Object();
        }
        Arrays.stream(entry).forEach(Values::clear);
    }
}
