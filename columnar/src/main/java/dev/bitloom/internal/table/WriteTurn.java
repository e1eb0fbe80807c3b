package dev.bitloom.internal.table;

import dev.bitloom.error.BitloomException;
import dev.bitloom.table.Table;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** The sole right to add to a table, or to replace or drop it. Its thread closes it. Readers never need one. */
public final class WriteTurn implements AutoCloseable {
    private static final int CHECK_MILLIS = 20;

    private final Lock lock;

    private WriteTurn(Lock lock) {
        this.lock = lock;
    }

    /** Waits for the writers before this one. The checkpoint ends the wait by throwing. */
    public static WriteTurn await(Table table, Runnable checkpoint) {
        ReentrantLock lock = StoredTable.of(table).writing;
        // An interrupt ends only a wait, so that a thread can still drop its tables as it stops.
        if (!lock.hasQueuedThreads() && lock.tryLock()) {
            return new WriteTurn(lock);
        }
        try {
            while (!lock.tryLock(CHECK_MILLIS, TimeUnit.MILLISECONDS)) {
                checkpoint.run();
            }
            return new WriteTurn(lock);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new BitloomException(BitloomException.Kind.CANCELLED, "The write was interrupted.", e);
        }
    }

    @Override
    public void close() {
        lock.unlock();
    }
}
