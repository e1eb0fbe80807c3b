package dev.bitloom.query.internal.run;

import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;

/** The half of the heap that all running queries share, and the queue of those that wait for some of it. */
final class SharedMemory {
    static final long LIMIT = Runtime.getRuntime().maxMemory() / 2;

    // Scans are let in up to here, which leaves the rest for groups and sorts, whose size is not known beforehand.
    private static final long ADMITTED = LIMIT / 2;
    // Waiting for less than this to be freed would not help.
    private static final long NEGLIGIBLE = LIMIT / 16;
    private static final long POLL_NANOS = 1_000_000;

    private static final AtomicLong TAKEN = new AtomicLong();
    private static final Set<QueryRun> HOLDERS = ConcurrentHashMap.newKeySet();
    private static final Queue<QueryRun> WAITING = new ConcurrentLinkedQueue<>();

    private SharedMemory() {}

    static long taken() {
        return TAKEN.get();
    }

    /** Notes that a run's share has changed, and returns what all runs now have. */
    static long change(QueryRun run, long before, long after) {
        long all = TAKEN.addAndGet(after - before);
        if (after == 0) {
            HOLDERS.remove(run);
        } else if (before == 0) {
            HOLDERS.add(run);
        }
        return all;
    }

    /**
     * What other runs hold that are at work, and so will free it. A result that nobody reads does not count: its
     * reader may be the very thread that asks.
     */
    static long heldByBusyOthers(QueryRun run) {
        long bytes = 0;
        for (QueryRun other : HOLDERS) {
            bytes += other != run && other.isBusy() ? other.share() : 0;
        }
        return bytes;
    }

    /**
     * Waits, in the order of arrival, until there is room for {@code least} bytes or waiting can bring no more.
     *
     * @param taker takes its part of the room that it is told of, before the next run is let in
     */
    static void awaitTurn(QueryRun run, long least, LongConsumer taker) {
        WAITING.add(run);
        try {
            while (WAITING.peek() != run || (least > room() && heldByBusyOthers(run) > NEGLIGIBLE)) {
                run.checkpoint();
                LockSupport.parkNanos(POLL_NANOS);
            }
            taker.accept(room());
        } finally {
            WAITING.remove(run);
            QueryRun next = WAITING.peek();
            if (next != null) {
                next.wake();
            }
        }
    }

    private static long room() {
        return ADMITTED - TAKEN.get();
    }
}
