package dev.bitloom.query.internal.run;

import dev.bitloom.error.BitloomException;
import dev.bitloom.error.BitloomException.Kind;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.disk.MappedFile;
import dev.bitloom.internal.thread.WorkerPool;
import dev.bitloom.query.Settings;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.memory.MemoryBudget;
import dev.bitloom.query.internal.memory.QueryHeap;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of a statement. All of its threads share it. */
public final class QueryRun implements AutoCloseable {
    // A virtual thread is never preempted, so a long query gives way to the others this often.
    private static final long TIME_SLICE_NANOS = 2_000_000;
    private static final int STRETCH = 1 << 14;
    // With more runs than this at work the cores are busy, and helpers would only keep short queries waiting for one.
    private static final int CROWD = 2 * Runtime.getRuntime().availableProcessors();
    private static final AtomicInteger AT_WORK = new AtomicInteger();
    private static final ScopedValue<QueryRun> CURRENT = ScopedValue.newInstance();

    private final Settings settings;
    private final Duration timeout;
    private final long started;
    private final long allowedNanos;
    private final Deque<Runnable> cleanUp = new ArrayDeque<>();
    private final Map<Object, WeakReference<Object>> shared = new HashMap<>();
    private final AtomicLong spilled = new AtomicLong();
    private final Map<Object, Snapshot> pins = new IdentityHashMap<>(2);
    private final Queue<Runnable> audits = new ConcurrentLinkedQueue<>();
    private volatile boolean cancelled;
    private boolean settled;
    private final MemoryBudget memory;
    // What an earlier try has shown it to need.
    private final long demand;
    private volatile int threads;
    private long yieldedAt;
    private final AtomicBoolean inParallel = new AtomicBoolean();
    private long parallelNanos;

    public QueryRun(Settings settings, Duration timeout) {
        this(settings, timeout, System.nanoTime(), 0);
    }

    private QueryRun(Settings settings, Duration timeout, long started, long demand) {
        this.started = started;
        this.demand = demand;
        this.settings = settings;
        this.timeout = timeout;
        threads = settings.threads();
        yieldedAt = started;
        allowedNanos = timeout.isZero() ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout);
        memory = new MemoryBudget(QueryHeap.OF_JVM, settings.memoryLimit(), this::checkpoint);
    }

    public Settings settings() {
        return settings;
    }

    /** Fewer than the settings allow if memory is short. */
    public int threads() {
        return threads;
    }

    public MemoryBudget memory() {
        return memory;
    }

    /** How large a kind of structure may now grow. */
    public long allowance(Allowance kind) {
        return kind.of(memory.share(), threads);
    }

    /** The allowance of the run that this thread is working for. Outside a run there is no bound. */
    public static long currentAllowance(Allowance kind) {
        return CURRENT.isBound() ? CURRENT.get().allowance(kind) : Long.MAX_VALUE;
    }

    public void cancel() {
        cancelled = true;
    }

    /** Says that its effect stands, so that a late cancel or timeout must not report a failure. */
    public void settle() {
        settled = true;
    }

    /** Throws if the run should stop. Called at least once for each block of rows. */
    public void checkpoint() {
        if (settled) {
            return;
        }
        if (cancelled || Thread.currentThread().isInterrupted()) {
            throw new BitloomException(Kind.CANCELLED, "The query was cancelled.");
        }
        if (allowedNanos != Long.MAX_VALUE && System.nanoTime() - started > allowedNanos) {
            throw new BitloomException(
                    Kind.TIMEOUT, "The query ran past its time limit of " + timeout.toMillis() + " ms.");
        }
        if (Thread.currentThread().isVirtual() && System.nanoTime() - yieldedAt > TIME_SLICE_NANOS) {
            // Threads that only yield take turns on their carrier, and starve those that wake up or are granted a lock.
            LockSupport.parkNanos(1);
            yieldedAt = System.nanoTime();
        }
    }

    /** The checkpoint of the run that this thread is working for, if any, for code that can spend long on one block. */
    public static void checkpointCurrent() {
        if (CURRENT.isBound()) {
            CURRENT.get().checkpoint();
        }
    }

    /** One object for each key, among the threads of the current run, for as long as any of them holds on to it. */
    @SuppressWarnings("unchecked")
    public static <T> T shared(Object key, Supplier<T> maker) {
        if (!CURRENT.isBound()) {
            return maker.get();
        }
        Map<Object, WeakReference<Object>> known = CURRENT.get().shared;
        synchronized (known) {
            WeakReference<Object> reference = known.get(key);
            Object value = reference == null ? null : reference.get();
            if (value == null) {
                value = maker.get();
                known.put(key, new WeakReference<>(value));
            }
            return (T) value;
        }
    }

    /** One object for each owner, which is closed with the run. */
    public <T extends Snapshot> T pinned(Object owner, Class<T> type, Supplier<T> maker) {
        synchronized (pins) {
            return type.cast(pins.computeIfAbsent(owner, _ -> {
                T made = maker.get();
                onClose(made::close);
                return made;
            }));
        }
    }

    /** Does part of this run's work on this thread, {@linkplain #guarded guarded}. */
    public <T extends @Nullable Object> T work(Supplier<T> part) {
        if (CURRENT.isBound() && CURRENT.get() == this) {
            return audited(part);
        }
        memory.activity.setWorking(true);
        AT_WORK.incrementAndGet();
        try {
            return audited(part);
        } finally {
            AT_WORK.decrementAndGet();
            memory.activity.setWorking(false);
        }
    }

    private <T extends @Nullable Object> T audited(Supplier<T> part) {
        try {
            return guarded(() -> ScopedValue.where(CURRENT, this).call(part::get));
        } catch (BitloomException explained) {
            throw explained;
        } catch (RuntimeException unexplained) {
            audits.forEach(Runnable::run);
            throw unexplained;
        } catch (InternalError fault) {
            audits.forEach(Runnable::run);
            throw MappedFile.fault(fault);
        }
    }

    /** Adds something that looks for the cause of an unexpected failure in the data, and throws if it finds one. */
    public void auditWith(Runnable check) {
        audits.add(check);
    }

    /** Does work on up to this many of the run's threads at once. The copies take their shares from a counter. */
    public void inParallel(int most, Runnable part) {
        int copies = AT_WORK.get() > CROWD ? 1 : Math.min(threads(), most);
        // Parallel work within parallel work is counted once.
        boolean timed = copies > 1 && inParallel.compareAndSet(false, true);
        long start = timed ? System.nanoTime() : 0;
        try {
            WorkerPool.run(copies, () -> ScopedValue.where(CURRENT, this).run(part));
        } finally {
            if (timed) {
                parallelNanos += System.nanoTime() - start;
                inParallel.set(false);
            }
        }
    }

    /** How long it has spent in steps that several threads share. */
    public long parallelNanos() {
        return parallelNanos;
    }

    /** Calls the task once for each index below the count, on the run's threads. A failure stops the rest. */
    public void forEach(int count, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        inParallel(count, () -> {
            try {
                for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                    checkpoint();
                    task.accept(i);
                }
            } finally {
                next.set(count);
            }
        });
    }

    /** Work on the rows from one up to another. */
    @FunctionalInterface
    public interface StretchTask {
        void run(int from, int to);
    }

    /** Has the run's threads work through some rows, a stretch at a time. */
    public void forStretches(int rows, StretchTask task) {
        if (rows <= STRETCH) {
            task.run(0, rows);
        } else {
            forEach(Math.ceilDiv(rows, STRETCH), i -> task.run(i * STRETCH, Math.min(rows, (i + 1) * STRETCH)));
        }
    }

    /** Sets aside memory for an operator whose threads each need this much, and keeps as many threads as fit. */
    public void admit(long bytesEach) {
        threads = Math.clamp(allowance(Allowance.SCAN) / Math.max(1, bytesEach), 1, threads);
        memory.reserve(Math.min(threads * bytesEach, Math.min(settings.memoryLimit(), QueryHeap.OF_JVM.limit)));
    }

    /** Another try at a statement that has failed because others had taken the shared memory, or else null. */
    public @Nullable QueryRun retry() {
        return memory.unmet() == 0 ? null : again(Math.max(memory.unmet(), demand));
    }

    /** Another try at the statement, within what is left of its time. */
    public QueryRun again() {
        return again(demand);
    }

    private QueryRun again(long bytes) {
        QueryRun again = new QueryRun(settings, timeout, started, bytes);
        again.cancelled = cancelled;
        return again;
    }

    /** Waits for the memory that the earlier tries lacked. From here on the run would rather start again than wait. */
    public void awaitDemand() {
        memory.startRestartable(demand);
    }

    /** How much more it may spill. */
    public long unusedDisk() {
        return settings.spillLimit() - spilled.get();
    }

    /** Counts bytes of spill files, and throws if there are more than the query may have. */
    public void chargeDisk(long change) {
        if (spilled.addAndGet(change) > settings.spillLimit() && change > 0) {
            throw new BitloomException(
                    Kind.MEMORY,
                    "The query needs more than its memory and its spill limit of "
                            + MemoryBudget.size(settings.spillLimit())
                            + ". Raise spill_limit (--spill-limit, Settings.withSpillLimit), or read, group or sort less at once.");
        }
    }

    /** Does part of a statement's work. The JVM's errors for lack of heap or stack become ordinary failures. */
    public static <T extends @Nullable Object> T guarded(Supplier<T> work) {
        try {
            return work.get();
        } catch (OutOfMemoryError exhausted) {
            throw MemoryBudget.outOfMemory("the memory that the JVM has left. Give it more heap (-Xmx)");
        } catch (StackOverflowError deep) {
            throw new BitloomException(Kind.LIMIT, "The statement is nested too deeply for this thread's stack.");
        }
    }

    /** Adds something to do when the run ends. */
    public synchronized void onClose(Runnable action) {
        cleanUp.push(action);
    }

    @Override
    public void close() {
        List<Runnable> actions;
        synchronized (this) {
            actions = new ArrayList<>(cleanUp);
            cleanUp.clear();
        }
        memory.close();
        actions.forEach(Runnable::run);
    }
}
