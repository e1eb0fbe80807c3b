package dev.bitloom.internal.source;

import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.table.Schema;

/** One open file of some format. One thread uses it, and closes it after the sources that it gave. */
public interface DataFile extends AutoCloseable {
    /** Every column, those of unsupported types too. */
    Schema schema();

    /** The number of rows, or -1 if only reading them would tell. */
    long rowCount();

    /** The rows of some supported columns, or of none, in the order given. */
    BatchSource read(int[] columns, int threads);

    @Override
    void close();
}
