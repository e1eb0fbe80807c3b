package dev.bitloom.query.internal.run;

import dev.bitloom.error.BitloomException;
import dev.bitloom.error.BitloomException.Kind;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.disk.MappedFile;
import dev.bitloom.internal.thread.WorkerPool;
import dev.bitloom.query.Settings;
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
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of a statement. All of its threads share it. */
public final class QueryRun implements AutoCloseable {
    // A result that has not been read for this long may never be.
    private static final long IDLE_NANOS = 500_000_000;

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
    private final Thread owner = Thread.currentThread();
    private volatile int threads;
    private volatile boolean working;
    private volatile long workedAt;
    // Its part of the shared memory: what it holds or, if that is more, what has been set aside for it.
    private volatile long share;
    private long held;
    private long reserved;
    // What an earlier try has shown it to need, and what this one has.
    private final long demand;
    private long unmet;
    private boolean closed;

    public QueryRun(Settings settings, Duration timeout) {
        this(settings, timeout, System.nanoTime(), 0);
    }

    private QueryRun(Settings settings, Duration timeout, long started, long demand) {
        this.started = started;
        this.demand = demand;
        threads = settings.threads();
        workedAt = System.nanoTime();
        this.settings = settings;
        this.timeout = timeout;
        allowedNanos = timeout.isZero() ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout);
    }

    /** The heap that all running queries hold. */
    public static long heldByAll() {
        return SharedMemory.taken();
    }

    public Settings settings() {
        return settings;
    }

    /** Fewer than the settings allow if memory is short. */
    public int threads() {
        return threads;
    }

    public long memoryLimit() {
        return Math.min(settings.memoryLimit(), SharedMemory.LIMIT);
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
        working = true;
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
        } finally {
            workedAt = System.nanoTime();
            working = false;
        }
    }

    /** Adds something that looks for the cause of an unexpected failure in the data, and throws if it finds one. */
    public void auditWith(Runnable check) {
        audits.add(check);
    }

    /** Does work on up to this many of the run's threads at once. The copies take their shares from a counter. */
    public void inParallel(int most, Runnable part) {
        WorkerPool.run(
                Math.min(threads(), most),
                () -> ScopedValue.where(CURRENT, this).run(part));
    }

    /** Waits until there is memory for a scan whose threads each need this much, and keeps as many threads as fit. */
    public void admit(long bytesEach) {
        int most = Math.clamp(memoryLimit() / 2 / bytesEach, 1, threads);
        if (share > 0) {
            threads = most;
            return;
        }
        SharedMemory.awaitTurn(this, bytesEach, room -> {
            threads = Math.clamp(room / bytesEach, 1, most);
            reserve(Math.min(threads * bytesEach, memoryLimit()));
        });
    }

    /** Gives back what was set aside for a scan that has ended. */
    public void releaseScan() {
        reserve(0);
    }

    /** Another try at a statement that has failed because others had taken the shared memory, or else null. */
    public synchronized @Nullable QueryRun retry() {
        if (unmet == 0 || demand == SharedMemory.LIMIT) {
            return null;
        }
        return again(Math.min(SharedMemory.LIMIT, 2 * Math.max(unmet, demand)));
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

    /** Waits for the memory that the earlier tries lacked, if there were any. */
    public void awaitDemand() {
        if (demand > 0) {
            SharedMemory.awaitTurn(
                    this, demand, room -> reserve(Math.min(demand, SharedMemory.LIMIT - SharedMemory.taken())));
        }
    }

    boolean isBusy() {
        return working || System.nanoTime() - workedAt < IDLE_NANOS;
    }

    long share() {
        return share;
    }

    void wake() {
        LockSupport.unpark(owner);
    }

    private synchronized void reserve(long bytes) {
        reserved = closed ? 0 : bytes;
        updateShare();
    }

    /** Returns whether the share has grown beyond what all may have together. */
    private boolean updateShare() {
        long before = share;
        share = Math.max(held, reserved);
        return share != before && SharedMemory.change(this, before, share) > SharedMemory.LIMIT && share > before;
    }

    public Account account() {
        return new Account(true);
    }

    /** An account that other runs cannot make fail, for work that cannot start again and shrinks when memory is short. */
    public Account lenientAccount() {
        return new Account(false);
    }

    /** Whether more rows may wait on the heap. The rest of the memory is for working on them. */
    public synchronized boolean hasRoom(long bytes) {
        return held + bytes <= memoryLimit() / 8 * 3 && SharedMemory.taken() + bytes <= SharedMemory.LIMIT / 8 * 5;
    }

    /** Counts bytes of spill files, and throws if there are more than the query may have. */
    public void chargeDisk(long change) {
        if (spilled.addAndGet(change) > settings.spillLimit() && change > 0) {
            throw new BitloomException(
                    Kind.MEMORY,
                    "The query needs more than its memory and its spill limit of " + size(settings.spillLimit())
                            + ". Raise spill_limit (--spill-limit, Settings.withSpillLimit), or read, group or sort less at once.");
        }
    }

    /** The memory of one structure. It is given back when the run ends, if not before. */
    public final class Account {
        private final boolean strict;
        private long bytes;

        private Account(boolean strict) {
            this.strict = strict;
        }

        public long bytes() {
            return bytes;
        }

        /** States how much the structure now holds, and throws if that is more than the query may. */
        public void hold(long now) {
            if (now != bytes) {
                long change = now - bytes;
                bytes = now;
                charge(change, strict);
            }
        }
    }

    private synchronized void charge(long change, boolean strict) {
        if (closed) {
            return;
        }
        held += change;
        boolean beyond = updateShare();
        if (change > 0 && held > settings.memoryLimit()) {
            throw outOfMemory("its memory limit of " + size(settings.memoryLimit())
                    + ". Raise memory_limit (--memory-limit, Settings.withMemoryLimit)");
        }
        if (beyond && (strict || held > SharedMemory.LIMIT)) {
            unmet = held < SharedMemory.LIMIT && SharedMemory.heldByBusyOthers(this) > 0 ? held : 0;
            throw outOfMemory("is left of the " + size(SharedMemory.LIMIT)
                    + " of memory that running queries share. Give the JVM more heap (-Xmx)");
        }
    }

    private static String size(long bytes) {
        return bytes < 10 << 20 ? bytes + " bytes" : (bytes >> 20) + " MiB";
    }

    private static BitloomException outOfMemory(String what) {
        return new BitloomException(
                Kind.MEMORY, "The query needs more than " + what + ", or read, group or sort less at once.");
    }

    /** Does part of a statement's work. The JVM's errors for lack of heap or stack become ordinary failures. */
    public static <T extends @Nullable Object> T guarded(Supplier<T> work) {
        try {
            return work.get();
        } catch (OutOfMemoryError exhausted) {
            throw outOfMemory("the memory that the JVM has left. Give it more heap (-Xmx)");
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
            closed = true;
            held = 0;
            reserve(0);
            actions = new ArrayList<>(cleanUp);
            cleanUp.clear();
        }
        actions.forEach(Runnable::run);
    }
}
