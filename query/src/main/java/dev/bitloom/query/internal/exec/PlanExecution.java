package dev.bitloom.query.internal.exec;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.join.HashJoin;
import dev.bitloom.query.internal.exec.rows.OrderedBlockReader;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.exec.scan.SharedScan;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.optimize.RuleSet;
import dev.bitloom.query.internal.optimize.RunOptimizer;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.Schema;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a plan and gives its rows. The steps that need all of their input run at once; the rest as rows are read. */
public final class PlanExecution implements BatchSource {
    private final Schema schema;
    private final QueryRun run;
    private final PlanOpener opener;
    private final OrderedBlockReader rows;
    private final boolean buffered;

    /** Closing it closes the run. */
    public PlanExecution(Plan plan, Schema schema, QueryRun run) {
        this(plan, schema, RuleSet.ALL, run);
    }

    public PlanExecution(Plan plan, Schema schema, RuleSet rules, QueryRun run) {
        this.schema = schema;
        this.run = run;
        RunOptimizer optimizer = new RunOptimizer(rules, run);
        opener = new PlanOpener(optimizer.reshape(plan), optimizer, run);
        Relation result = opener.open();
        buffered = result.isBuffered();
        BitSet all = new BitSet();
        all.set(0, schema.size());
        rows = new OrderedBlockReader(result, all, buffered || computesRows(plan) ? Long.MAX_VALUE : 0, run);
    }

    /** Whether making the rows takes longer than copying them, so that other threads should do it. */
    private static boolean computesRows(Plan plan) {
        if (plan instanceof Plan.Project step) {
            for (Expr column : step.columns()) {
                if (!column.bare().isColumn()) {
                    return true;
                }
            }
            return computesRows(step.input());
        }
        return !(plan instanceof Plan.Scan || plan instanceof Plan.Limit);
    }

    /** What the scans have done so far, and what the joins did, in their order. */
    public List<String> outcomes() {
        return Stream.concat(
                        opener.counters.lines().stream(), opener.joins.stream().map(HashJoin::outcome))
                .toList();
    }

    @Override
    public Schema schema() {
        return schema;
    }

    /** Whether reading the rows takes large buffers. */
    public boolean isBuffered() {
        return buffered;
    }

    @Override
    public @Nullable Batch next() {
        return read(true);
    }

    /** The next rows of the morsels that are open. After the last of those it frees their readers, and returns null. */
    public @Nullable Batch nextOfOpenMorsels() {
        return read(false);
    }

    private @Nullable Batch read(boolean opensMore) {
        return run.<@Nullable Batch>work(() -> {
            // A mapped file may have been cut short since the last block.
            opener.scans.forEach(SharedScan::confirm);
            EvaluationFrame block = opensMore ? rows.next() : rows.nextOfOpenMorsels();
            Values[] columns = new Values[block == null ? 0 : schema.size()];
            for (int i = 0; block != null && i < columns.length; i++) {
                columns[i] = block.column(i);
            }
            opener.scans.forEach(SharedScan::confirm);
            return block == null ? null : new Batch(block.rows(), columns);
        });
    }

    /** Frees the buffers of all scans, after which no more rows may be asked for. */
    public void closeScans() {
        opener.scans.forEach(SharedScan::closeCursors);
    }

    @Override
    public void close() {
        run.close();
    }
}
