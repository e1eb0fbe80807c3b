package dev.bitloom.query.internal.exec.join;

import dev.bitloom.query.internal.run.QueryRun;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/** Which build rows have a match, for a join that gives build rows by themselves. That is known once every morsel has been probed. */
final class MatchedRows {
    // A morsel on which no reader has worked for this long may never be finished.
    private static final long STALLED_NANOS = 20_000_000;
    private static final long WAIT_NANOS = 20_000;
    private static final long PROBED = Long.MAX_VALUE;

    /** Threads only ever set these flags, and do so before their morsel counts as probed. */
    final boolean[] flags;

    // For each morsel of the probe side: 0, when it was last worked on, or PROBED.
    private final AtomicLongArray states;

    MatchedRows(int buildRows, int probeMorsels) {
        flags = new boolean[buildRows];
        states = new AtomicLongArray(probeMorsels);
    }

    void noteProgress(int morsel) {
        long before = flags.length == 0 ? PROBED : states.get(morsel);
        if (before != PROBED) {
            states.compareAndSet(morsel, before, System.nanoTime() | 1);
        }
    }

    void noteProbed(int morsel) {
        states.set(morsel, PROBED);
    }

    /** Waits for the morsels that other threads are probing, and hands those that nobody is to the prober. */
    void complete(IntConsumer prober, QueryRun run) {
        for (int morsel = 0; morsel < states.length(); morsel++) {
            for (long state; (state = states.get(morsel)) != PROBED; ) {
                if (state != 0 && System.nanoTime() - state < STALLED_NANOS) {
                    run.checkpoint();
                    LockSupport.parkNanos(WAIT_NANOS);
                } else if (states.compareAndSet(morsel, state, System.nanoTime() | 1)) {
                    prober.accept(morsel);
                }
            }
        }
    }
}
