package dev.bitloom.query.internal.memory;

import dev.bitloom.error.BitloomException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * What one run holds of a {@link QueryHeap}. All of the run's threads share it.
 *
 * <p>A run that needs more than it can have first spills its own pages. If that is not enough and it has given no row yet, it gives
 * everything back and starts again once there is room, so that it never holds memory while it waits. Otherwise it waits.
 */
public final class MemoryBudget {
    public final RunActivity activity = new RunActivity(this);

    // The heap changes these. The grant has a lock of its own, which comes after the budget's and the heap's.
    final Object grantLock = new Object();
    final AtomicInteger waiters = new AtomicInteger();
    volatile long granted;

    private final QueryHeap heap;
    private final long limit;
    private final Runnable checkpoint;
    private final MemoryScope all = new MemoryScope();
    private final MemoryScope plan = all.newChild();
    private volatile MemoryScope current = plan;
    // What counts against the run's own limit, what only the heap must allow for, and what a scan has set aside.
    private long held;
    private long overhead;
    private long reserved;
    private long floor;
    private boolean keepsFloor = true;
    private boolean restartable;
    private long unmet;

    /** The checkpoint is run while the run waits, and throws to end that. */
    public MemoryBudget(QueryHeap heap, long limit, Runnable checkpoint) {
        this.heap = heap;
        this.limit = limit;
        this.checkpoint = checkpoint;
    }

    /** What the run should size its structures for. It shrinks while other large runs work or wait. */
    public long share() {
        return Math.min(limit, heap.shareOf(this));
    }

    public Account account() {
        return new Account(this, current, true);
    }

    /** An account that lasts as long as the plan, for what later operators go on using, such as a dictionary. */
    public Account lastingAccount() {
        return new Account(this, plan, true);
    }

    /** An account for buffers whose size the run cannot choose. They count against the heap, but not against the run's limit. */
    public Account overheadAccount() {
        return new Account(this, current, false);
    }

    /** Sets aside what the current operator will soon hold, for as long as its scope lasts. */
    public void reserve(long bytes) {
        synchronized (this) {
            current.reserved = Math.max(current.reserved, current.released ? 0 : bytes);
            reserved = Math.max(reserved, current.reserved);
            if (updateGrant()) {
                return;
            }
        }
        makeRoom();
    }

    /** Whether more rows may wait on the heap. The rest of the share is for working on them. */
    public synchronized boolean hasRoom(long bytes) {
        long wanted = wanted(bytes);
        return !activity.isSpilling()
                && held + bytes <= share() / 8 * 3
                && (wanted <= granted || heap.hasRoom(this, wanted));
    }

    private long wanted(long more) {
        long bytes = heap.rounded(Math.max(held + overhead + more, reserved));
        return Math.max(bytes, keepsFloor && heap.isLarge(bytes) ? Math.max(floor, leastShare()) : floor);
    }

    private long leastShare() {
        return Math.min(limit, heap.leastShare());
    }

    private boolean updateGrant() {
        long wanted = wanted(0);
        if (wanted != granted && !heap.tryGrant(this, wanted)) {
            return false;
        }
        // A run that has been large once is likely to be again in its next operator.
        floor = keepsFloor && heap.isLarge(granted) ? Math.max(floor, leastShare()) : floor;
        return true;
    }

    synchronized boolean change(MemoryScope scope, long bytes, boolean limited) {
        if (scope.released) {
            return true;
        }
        if (limited) {
            scope.held += bytes;
            held += bytes;
        } else {
            scope.overhead += bytes;
            overhead += bytes;
        }
        boolean withinLimit = held <= Math.min(limit, heap.limit);
        return (withinLimit && updateGrant()) || bytes < 0;
    }

    /** Returns once the run may hold what its accounts say, or throws. */
    public void makeRoom() {
        if (change(all, 0, true)) {
            return;
        }
        if (isWorthSpilling()) {
            spill();
        }
        long wanted;
        synchronized (this) {
            if (held > limit) {
                throw outOfMemory("its memory limit of " + size(limit)
                        + ". Raise memory_limit (--memory-limit, Settings.withMemoryLimit)");
            }
            if (held > heap.limit) {
                throw outOfSharedMemory("");
            }
            if (updateGrant()) {
                return;
            }
            wanted = wanted(0);
            if (restartable) {
                unmet = Math.min(heap.limit, Math.max(wanted, 2 * (held + overhead)));
                throw outOfSharedMemory("");
            }
        }
        QueryHeap.Request request =
                granted > 0 || activity.isResult() ? QueryHeap.Request.URGENT : QueryHeap.Request.NEEDED;
        if (!heap.await(this, wanted, request, checkpoint) && !tryWithoutFloor()) {
            throw outOfSharedMemory(" Open results hold the rest.");
        }
        synchronized (this) {
            updateGrant();
        }
    }

    private synchronized boolean isWorthSpilling() {
        return !restartable || heap.isLarge(granted) || held > limit;
    }

    private synchronized boolean tryWithoutFloor() {
        keepsFloor = false;
        floor = 0;
        return updateGrant();
    }

    /** Lets the run fail with {@link #unmet} in place of waiting, and first waits for what an earlier try has lacked. */
    public void startRestartable(long demand) {
        boolean admitted = demand == 0 || heap.await(this, demand, QueryHeap.Request.EXPECTED, checkpoint);
        synchronized (this) {
            // If the demand cannot be met, another try would fare no better.
            restartable = admitted && demand < heap.limit;
            keepsFloor = admitted;
            floor = admitted ? demand : 0;
        }
    }

    /** What to wait for before another try, if the run has failed because others had the memory. Otherwise 0. */
    public synchronized long unmet() {
        return unmet;
    }

    /**
     * Says that the caller now takes the rows at its own pace, so that the run can neither start again nor be counted on to end.
     *
     * @param buffered whether large buffers will be needed on the way
     * @param reclaim gives back what it can of the run's memory. It is run on a thread of its own
     */
    public synchronized void startStreaming(boolean buffered, Runnable reclaim) {
        restartable = false;
        keepsFloor &= buffered;
        floor = keepsFloor ? Math.min(floor, leastShare()) : 0;
        activity.setReclaimer(reclaim);
        updateGrant();
    }

    /** Whether the run holds so little that it will not be asked to give it back. */
    public boolean isTiny() {
        return heap.isTiny(granted);
    }

    /** Whether the run's structures hold so little that moving them would gain nothing. */
    public synchronized boolean holdsLittle() {
        return heap.isTiny(held);
    }

    /** Gives back what was set aside for work to come. */
    public synchronized void dropReservations() {
        all.tree().forEach(scope -> scope.reserved = 0);
        reserved = 0;
        floor = 0;
        updateGrant();
    }

    /** A scope for an input of the current operator. */
    public synchronized MemoryScope inputScope() {
        return current.newChild();
    }

    /** A scope for rows that several operators read. It lasts as long as the plan. */
    public synchronized MemoryScope sharedScope() {
        return plan.newChild();
    }

    /** A scope that outlasts the plan. */
    public synchronized MemoryScope resultScope() {
        return all.newChild();
    }

    /** Does work whose accounts and stores belong to a scope. Only the thread that opens the plan changes scopes. */
    public <T> T within(MemoryScope scope, Supplier<T> work) {
        MemoryScope outer = current;
        current = scope;
        try {
            return work.get();
        } finally {
            current = outer;
        }
    }

    /** Has a store spilled on demand and closed with the current scope. Returns what undoes that. */
    public synchronized Runnable register(Spillable store) {
        MemoryScope scope = current;
        scope.stores.add(store);
        return () -> {
            synchronized (this) {
                scope.stores.remove(store);
            }
        };
    }

    private synchronized List<Spillable> stores(MemoryScope scope) {
        List<Spillable> stores = new ArrayList<>();
        for (MemoryScope part : scope.tree()) {
            stores.addAll(part.stores);
        }
        return stores;
    }

    /** Moves all of the run's pages to disk. */
    public void spill() {
        for (Spillable store : stores(all)) {
            store.spill();
        }
    }

    public synchronized long heldBy(MemoryScope scope) {
        long bytes = 0;
        for (MemoryScope part : scope.tree()) {
            bytes += part.held;
        }
        return bytes;
    }

    /** What the structures of the whole plan hold. */
    public long heldByPlan() {
        return heldBy(plan);
    }

    /** Closes the stores of a scope and of those below it, and gives back their memory. */
    public void release(MemoryScope scope) {
        for (Spillable store : stores(scope)) {
            store.close();
        }
        synchronized (this) {
            for (MemoryScope part : scope.tree()) {
                held -= part.held;
                overhead -= part.overhead;
                part.held = 0;
                part.overhead = 0;
                part.reserved = 0;
                part.released = true;
            }
            scope.children.clear();
            if (reserved > 0) {
                reserved = 0;
                all.tree().forEach(part -> reserved = Math.max(reserved, part.reserved));
            }
            updateGrant();
        }
    }

    /** Gives back all but the {@link #resultScope}s. */
    public void releasePlan() {
        release(plan);
    }

    public void close() {
        synchronized (this) {
            floor = 0;
            keepsFloor = false;
            activity.setReclaimer(null);
        }
        release(all);
    }

    public static String size(long bytes) {
        return bytes < 10 << 20 ? bytes + " bytes" : (bytes >> 20) + " MiB";
    }

    private BitloomException outOfSharedMemory(String cause) {
        return outOfMemory("is left of the " + size(heap.limit) + " of memory that running queries share." + cause
                + " Give the JVM more heap (-Xmx)");
    }

    public static BitloomException outOfMemory(String what) {
        return new BitloomException(
                BitloomException.Kind.MEMORY,
                "The query needs more than " + what + ", or read, group or sort less at once.");
    }
}
