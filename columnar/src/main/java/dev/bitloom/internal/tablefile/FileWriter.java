package dev.bitloom.internal.tablefile;

import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.table.Policy;

/** Writes what {@code COPY} is given. Threads share it. */
public interface FileWriter {
    /**
     * Leaves the source open, holds back about {@code memory} bytes of its rows at most, and returns their number. The
     * checkpoint runs often until the target changes, and abandons the write by throwing.
     */
    long write(BatchSource rows, CopyTarget target, Policy policy, int threads, long memory, Runnable checkpoint);
}
