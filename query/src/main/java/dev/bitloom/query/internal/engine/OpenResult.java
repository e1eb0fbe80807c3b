package dev.bitloom.query.internal.engine;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.PlanExecution;
import dev.bitloom.query.internal.memory.MemoryBudget;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.spill.RowStore;
import dev.bitloom.query.internal.spill.SpillableRows;
import dev.bitloom.table.Schema;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a plan while the caller takes them at its own pace. If the caller pauses and another query needs the memory, the
 * rows that are under way are computed and spilled, which frees the buffers that they would have come from.
 */
final class OpenResult implements BatchSource {
    private static final long BATCH_BYTES = 1 << 20;
    // A join can make any number of rows of a few, so spilling stops after this many bytes, and some for each that it
    // would free.
    private static final long SPILLED_ANYWAY = 64 << 20;
    private static final int SPILLED_PER_BYTE = 16;

    private final Schema schema;
    private final QueryRun run;
    private final ReentrantLock reading = new ReentrantLock();
    private @Nullable PlanExecution plan;
    private @Nullable RuntimeException failure;
    // The plan's last batch, of which the rows from `taken` on have not been handed out.
    private Batch batch = new Batch(0, new Values[0]);
    private int taken;
    // Whether the caller has that batch itself, which computing another would overwrite.
    private boolean lent;
    private Values @Nullable [] copies;
    private @Nullable SpillableRows spilled;
    private SpillableRows.@Nullable Access access;
    private int nextPage;
    private volatile boolean closed;

    /** Closing it closes the run. */
    OpenResult(PlanExecution plan, QueryRun run) {
        this.plan = plan;
        this.run = run;
        schema = plan.schema();
        run.memory().startStreaming(plan.isBuffered(), this::spill);
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public @Nullable Batch next() {
        reading.lock();
        try {
            lent = false;
            return spilled == null ? nextOfPlan() : run.<@Nullable Batch>work(this::nextSpilled);
        } finally {
            reading.unlock();
        }
    }

    private @Nullable Batch nextSpilled() {
        SpillableRows pages = Objects.requireNonNull(spilled);
        if (nextPage < pages.pages()) {
            access = access == null ? new SpillableRows.Access(pages.store()) : access;
            return access.read(pages, nextPage++);
        }
        pages.store().close();
        spilled = null;
        access = null;
        nextPage = 0;
        return nextOfPlan();
    }

    private @Nullable Batch nextOfPlan() {
        if (failure != null) {
            throw failure;
        }
        if (taken == batch.rows() && !advance(plan == null ? null : plan.next())) {
            return null;
        }
        if (taken == 0 && run.memory().isTiny()) {
            lent = true;
            taken = batch.rows();
            return batch;
        }
        Values[] columns = copies == null ? Batch.columnsOf(schema) : copies;
        copies = columns;
        return QueryRun.guarded(() -> takeInto(columns));
    }

    private boolean advance(@Nullable Batch next) {
        batch = next == null ? new Batch(0, new Values[0]) : next;
        taken = 0;
        return next != null;
    }

    private Batch takeInto(Values[] columns) {
        int count = Batch.rowsWithin(BATCH_BYTES, batch.columns(), null, taken, batch.rows() - taken);
        for (int i = 0; i < columns.length; i++) {
            columns[i].clear();
            columns[i].append(batch.column(i), taken, count);
        }
        taken += count;
        return new Batch(count, columns);
    }

    private void spill() {
        if (!reading.tryLock()) {
            return;
        }
        try {
            if (!closed && !lent && plan != null && run.settings().spillLimit() > 0) {
                drain(plan);
            }
        } catch (RuntimeException thrown) {
            // The caller meets it after the rows that came before it.
            failure = thrown;
            endPlan();
        } catch (Error thrown) {
            failure = MemoryBudget.outOfMemory("the memory that the JVM has left. Give it more heap (-Xmx)");
            failure.initCause(thrown);
            endPlan();
        } finally {
            reading.unlock();
        }
    }

    private void drain(PlanExecution rows) {
        MemoryBudget memory = run.memory();
        SpillableRows pages = spilled != null
                ? spilled
                : memory.within(
                        memory.resultScope(), () -> new SpillableRows(new RowStore(Batch.columnsOf(schema), run)));
        spilled = pages;
        long most =
                Math.min(pages.bytes() + SPILLED_ANYWAY + SPILLED_PER_BYTE * memory.heldByPlan(), run.unusedDisk() / 2);
        boolean spills = trySpill(memory::spill);
        while (spills && !closed && pages.bytes() < most) {
            if (taken < batch.rows()) {
                pages.keep(takeInto(Batch.columnsOf(schema)));
                spills = trySpill(pages.store()::spill);
            } else if (!advance(rows.nextOfOpenMorsels())) {
                // What is left now, such as a table of groups, is freed only by the last row.
                if (memory.holdsLittle()) {
                    break;
                } else if (!advance(rows.next())) {
                    endPlan();
                    break;
                }
            }
        }
        memory.dropReservations();
    }

    /** A full disk leaves the rows on the heap, and must not fail a query that never asked to spill. */
    private static boolean trySpill(Runnable spilling) {
        try {
            spilling.run();
            return true;
        } catch (BitloomException noRoom) {
            return false;
        }
    }

    private void endPlan() {
        if (plan != null) {
            plan.closeScans();
        }
        plan = null;
        advance(null);
        run.memory().releasePlan();
        run.memory().dropReservations();
    }

    @Override
    public void close() {
        closed = true;
        if (!reading.tryLock()) {
            run.cancel();
            reading.lock();
        }
        try {
            plan = null;
            advance(null);
            run.close();
        } finally {
            reading.unlock();
        }
    }
}
