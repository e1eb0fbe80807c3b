package dev.bitloom.query.internal.memory;

import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The heap that all runs share. It grants each run its bytes, and queues those for which there is no room. Runs are tiny, small
 * or large by what they hold. Each class has its own queue, and leaves some room that only the smaller ones may take, so a small
 * query never waits behind a large one.
 *
 * <p>Its lock is taken only to let a small or a large run grow. On busy cores a thread can wait long for a lock, which a tiny run
 * must not, and a few of those that pass the check at once take next to nothing.
 */
public final class QueryHeap {
    public static final QueryHeap OF_JVM = new QueryHeap(Runtime.getRuntime().maxMemory() / 2);
    private static final long POLL_NANOS = 10_000_000;
    private static final long CANCEL_POLL_NANOS = 50_000_000;
    private static final int TINY = 0;
    private static final int SMALL = 1;
    private static final int LARGE = 2;

    public final long limit;
    private final Set<MemoryBudget> holders = ConcurrentHashMap.newKeySet();
    private final List<Deque<Thread>> queues =
            List.of(new ConcurrentLinkedDeque<>(), new ConcurrentLinkedDeque<>(), new ConcurrentLinkedDeque<>());
    private final AtomicLong small = new AtomicLong();
    private final AtomicLong large = new AtomicLong();
    // The large runs that hold memory or wait for it.
    private final AtomicInteger crowd = new AtomicInteger();

    /** Why a run waits. */
    enum Request {
        /** For what it expects to need, before it starts. It holds nothing, and can also start with less. */
        EXPECTED,
        /** For what it cannot do without, before it starts. */
        NEEDED,
        /** The same when it is under way. It goes first, because others may be waiting for what it holds. */
        URGENT
    }

    private enum Outcome {
        GRANTED,
        REFUSED,
        WAIT
    }

    public QueryHeap(long limit) {
        this.limit = limit;
    }

    /** What all runs have been granted. */
    public long granted() {
        return small.get() + large.get();
    }

    private int classOf(long bytes) {
        return bytes <= limit / 512 ? TINY : bytes <= limit / 32 ? SMALL : LARGE;
    }

    boolean isTiny(long bytes) {
        return classOf(bytes) == TINY;
    }

    boolean isLarge(long bytes) {
        return classOf(bytes) == LARGE;
    }

    /** What a large run is granted at least, so that it can finish by spilling. This also bounds how many work at once. */
    long leastShare() {
        return limit / 6;
    }

    /** Grants change in steps, so that most changes of an account leave them as they are. */
    long rounded(long bytes) {
        long step = Math.max(1, limit / 2048);
        return Math.ceilDiv(bytes, step) * step;
    }

    /** What a run should size its structures for. */
    long shareOf(MemoryBudget run) {
        int runs = crowd.get() + (isLarge(run.granted) ? 0 : 1);
        return runs <= 1 ? limit : Math.max(leastShare(), limit / 8 * 7 / runs);
    }

    private boolean fits(long bytes, long otherSmall, long otherLarge) {
        long forLarge = limit / 8 * 7;
        long total = otherSmall + Math.min(otherLarge, forLarge) + bytes;
        return switch (classOf(bytes)) {
            case TINY -> total <= limit;
            case SMALL ->
                total <= limit / 32 * 31 && (queues.get(LARGE).isEmpty() || otherSmall + bytes <= limit / 32 * 3);
            // A run by itself may have all that its own limit allows.
            default ->
                (otherLarge == 0 && otherSmall <= limit / 8)
                        || (otherLarge + bytes <= forLarge && total <= limit / 32 * 31);
        };
    }

    private boolean fitsNow(MemoryBudget run, long bytes) {
        long own = run.granted;
        return fits(bytes, small.get() - (isLarge(own) ? 0 : own), large.get() - (isLarge(own) ? own : 0));
    }

    /** Changes a run's grant, unless that would overfill the heap or pass a run that waits. */
    boolean tryGrant(MemoryBudget run, long bytes) {
        if (bytes <= run.granted || isTiny(bytes)) {
            return grantIfAllowed(run, bytes);
        }
        synchronized (this) {
            return grantIfAllowed(run, bytes);
        }
    }

    private boolean grantIfAllowed(MemoryBudget run, long bytes) {
        long own = run.granted;
        boolean admitted = own > 0 && classOf(bytes) == classOf(own);
        boolean allowed =
                bytes <= own || ((admitted || queues.get(classOf(bytes)).isEmpty()) && fitsNow(run, bytes));
        if (allowed) {
            grant(run, bytes);
        }
        return allowed;
    }

    /** The same for rows that could as well go to disk, which leave the rest of the heap for working on them. */
    boolean hasRoom(MemoryBudget run, long bytes) {
        return queues.get(classOf(bytes)).isEmpty() && granted() - run.granted + bytes <= limit / 8 * 5;
    }

    private void grant(MemoryBudget run, long bytes) {
        long before;
        synchronized (run.grantLock) {
            before = run.granted;
            run.granted = bytes;
            count(bytes, 1);
            count(before, -1);
            if (bytes == 0) {
                holders.remove(run);
            } else if (before == 0) {
                holders.add(run);
            }
        }
        if (bytes < before && !isTiny(before)) {
            wakeFirsts();
        }
    }

    private void count(long bytes, int sign) {
        (isLarge(bytes) ? large : small).addAndGet(sign * bytes);
        crowd.addAndGet(isLarge(bytes) ? sign : 0);
    }

    private void wakeFirsts() {
        for (Deque<Thread> queue : queues) {
            LockSupport.unpark(queue.peek());
        }
    }

    /**
     * Waits until a run can be granted some bytes, and has idle results spill meanwhile. Returns false if waiting cannot help,
     * because the rest is held by results that nobody reads or by runs that wait themselves.
     */
    boolean await(MemoryBudget run, long bytes, Request request, Runnable checkpoint) {
        Thread thread = Thread.currentThread();
        Deque<Thread> queue = queues.get(classOf(bytes));
        int inCrowd = isLarge(bytes) && !isLarge(run.granted) ? 1 : 0;
        run.waiters.incrementAndGet();
        crowd.addAndGet(inCrowd);
        try {
            if (request == Request.URGENT) {
                queue.addFirst(thread);
            } else {
                queue.addLast(thread);
            }
            while (true) {
                boolean first = request == Request.URGENT || queue.peek() == thread;
                Outcome outcome = first ? decide(run, bytes, request) : Outcome.WAIT;
                if (outcome != Outcome.WAIT) {
                    return outcome == Outcome.GRANTED;
                }
                checkpoint.run();
                LockSupport.parkNanos(this, first ? POLL_NANOS : CANCEL_POLL_NANOS);
            }
        } finally {
            run.waiters.decrementAndGet();
            crowd.addAndGet(-inCrowd);
            queue.remove(thread);
            wakeFirsts();
        }
    }

    private synchronized Outcome decide(MemoryBudget run, long bytes, Request request) {
        boolean fits = bytes <= run.granted || fitsNow(run, bytes);
        if (!fits && !isHopeless(run, bytes, request)) {
            reclaimOne();
            return Outcome.WAIT;
        }
        // A run that is under way may take the room that is kept for smaller ones.
        if (fits || (request != Request.EXPECTED && granted() - run.granted + bytes <= limit)) {
            grant(run, Math.max(bytes, run.granted));
            return Outcome.GRANTED;
        }
        return Outcome.REFUSED;
    }

    private boolean isHopeless(MemoryBudget run, long bytes, Request request) {
        long stuckSmall = 0;
        long stuckLarge = 0;
        boolean moving = false;
        for (MemoryBudget other : holders) {
            if (other != run
                    && (other.activity.isStalled() || (other.waiters.get() > 0 && request == Request.URGENT))) {
                stuckSmall += isLarge(other.granted) ? 0 : other.granted;
                stuckLarge += isLarge(other.granted) ? other.granted : 0;
            } else {
                moving |= other != run;
            }
        }
        if (request == Request.EXPECTED || !moving) {
            return !moving || !fits(bytes, stuckSmall, stuckLarge);
        }
        return !fits(bytes, stuckSmall, stuckLarge)
                && (stuckSmall + stuckLarge + bytes > limit || granted() - run.granted + bytes <= limit);
    }

    /** Asks the largest idle result to give back its memory, unless one is at it already. */
    private void reclaimOne() {
        @Nullable MemoryBudget largest = null;
        for (MemoryBudget holder : holders) {
            if (holder.activity.isSpilling() && holder.waiters.get() == 0) {
                return;
            }
            if (holder.activity.isReclaimable() && (largest == null || holder.granted > largest.granted)) {
                largest = holder;
            }
        }
        if (largest != null) {
            largest.activity.startReclaiming();
        }
    }
}
