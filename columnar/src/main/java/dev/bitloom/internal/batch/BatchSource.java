package dev.bitloom.internal.batch;

import dev.bitloom.table.Schema;
import org.jspecify.annotations.Nullable;

/** Rows that are read once, in order, by one thread: a file, a table or the result of a query. */
public interface BatchSource extends AutoCloseable {
    Schema schema();

    /** The next rows, never empty and valid until the next call, or null at the end. The caller must not change them. */
    @Nullable
    Batch next();

    @Override
    void close();
}
