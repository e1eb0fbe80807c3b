package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.internal.rowgroup.ScanCounters;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.exec.scan.ScannedRows;
import dev.bitloom.query.internal.exec.scan.SharedScan;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** Reads some columns of a scan on all threads, before a plan is opened. */
final class EarlyScan {
    private EarlyScan() {}

    /** What one thread does with its blocks. */
    interface Sink {
        /** Returns whether it wants more. */
        boolean take(EvaluationFrame block);

        default void close() {}
    }

    /** Returns whether every block was taken. One sink that has had enough stops them all. */
    static boolean read(Plan.Scan table, BitSet columns, QueryRun run, Supplier<Sink> sinks) {
        SharedScan scan =
                SharedScan.open(table.source(), table.filter(), columns, Long.MAX_VALUE, new ScanCounters(), run);
        Relation rows = new ScannedRows(scan);
        AtomicBoolean stopped = new AtomicBoolean();
        rows.share(run, null, () -> new Relation.Worker() {
            private final Relation.Reader reader = rows.reader();
            private final Sink sink = sinks.get();

            @Override
            public void take(int morsel) {
                if (!stopped.get()) {
                    reader.open(morsel);
                }
                for (EvaluationFrame block; !stopped.get() && (block = reader.next()) != null; ) {
                    if (!sink.take(block)) {
                        stopped.set(true);
                    }
                }
            }

            @Override
            public void close() {
                reader.close();
                sink.close();
            }
        });
        return !stopped.get();
    }
}
