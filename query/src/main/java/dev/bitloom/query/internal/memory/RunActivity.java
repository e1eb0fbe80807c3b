package dev.bitloom.query.internal.memory;

import dev.bitloom.internal.thread.WorkerPool;
import org.jspecify.annotations.Nullable;

/** Whether a run is at work or is a result that nobody reads, and whether such a result can still give memory back. */
public final class RunActivity {
    // A result that has not been read for this long is asked to spill when another run needs its memory.
    private static final long IDLE_NANOS = 100_000_000;
    // One that has spilled all it can is waited for until it has not been read for this long.
    private static final long ABANDONED_NANOS = 2_000_000_000;

    private final MemoryBudget budget;
    private volatile @Nullable Thread worker;
    private volatile boolean working = true;
    private volatile long workedAt;
    private volatile @Nullable Runnable reclaimer;
    private volatile @Nullable Thread spiller;
    private volatile boolean reclaimed;

    RunActivity(MemoryBudget budget) {
        this.budget = budget;
    }

    /** Sets what gives back the memory of a result. Null for a run that is not, or no longer, one. */
    void setReclaimer(@Nullable Runnable action) {
        reclaimer = action;
    }

    boolean isResult() {
        return reclaimer != null;
    }

    boolean isSpilling() {
        return spiller != null;
    }

    /** Notes that this thread begins or ends some of the run's work. */
    public void setWorking(boolean now) {
        if (Thread.currentThread() != spiller) {
            worker = Thread.currentThread();
            workedAt = System.nanoTime();
            reclaimed = false;
            working = now;
        }
    }

    /** A thread that asks for memory cannot be reading its other results at the same time. */
    private boolean isIdleFor(long nanos) {
        return !working && (worker == Thread.currentThread() || System.nanoTime() - workedAt > nanos);
    }

    private boolean canGiveBack() {
        return reclaimer != null && !reclaimed && !budget.isTiny();
    }

    boolean isReclaimable() {
        return spiller == null && canGiveBack() && isIdleFor(IDLE_NANOS);
    }

    /** Whether it keeps what it holds for as long as nobody reads it. */
    boolean isStalled() {
        return reclaimer != null && spiller == null && !canGiveBack() && isIdleFor(ABANDONED_NANOS);
    }

    // On the asking thread, an interrupt or a timeout of that query would fail this one.
    void startReclaiming() {
        Runnable action = reclaimer;
        reclaimed = true;
        if (action != null) {
            Thread thread = WorkerPool.newThread("bitloom-spiller", () -> {
                try {
                    action.run();
                } finally {
                    spiller = null;
                }
            });
            spiller = thread;
            try {
                thread.start();
            } catch (OutOfMemoryError noThread) {
                spiller = null;
            }
        }
    }
}
