package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.query.internal.exec.scan.ScanCursor;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one step of a running query, in ordered pieces called morsels. They may be read any number of times and
 * by several threads at once. A step that needs all of its input, such as a sort, has done that work already.
 */
public interface Relation {
    int morsels();

    Reader reader();

    ValueProperties facts(int column);

    /** About how many rows there are. Finding out may read a little. */
    long estimateRows();

    /** The rows of a morsel, or -1 if only reading it would tell. */
    default long rowsIn(int morsel) {
        return -1;
    }

    /**
     * The morsels that may hold the first {@code count} rows of a sort by a column, the likeliest first. Null if
     * nothing is known.
     */
    default int @Nullable [] bestFirst(int column, boolean descending, boolean nullsFirst, long count) {
        return null;
    }

    /** What is known of a column in a morsel without reading it, if anything. */
    default @Nullable ChunkStatistics statistics(int morsel, int column) {
        return null;
    }

    /** A range that is known to hold the first values of a sort, as {@link Reader#narrow} takes it, or null. */
    default @Nullable ValueRange rangeOfFirst(int column, boolean descending, long count) {
        return null;
    }

    /** Whether a reader holds large buffers, and does most of its work as its blocks are read. */
    default boolean isBuffered() {
        return false;
    }

    /** Asks for a dictionary in the facts of a string column that is about to be grouped. */
    default void mergeDictionaries(int column) {}

    /** One thread's way through morsels. */
    interface Reader {
        Reader EMPTY = new Reader() {
            @Override
            public void open(int morsel) {
                // It has no rows in any morsel.
            }

            @Override
            public @Nullable EvaluationFrame next() {
                return null;
            }
        };

        void open(int morsel);

        /** The morsel's next block, which is never empty, or null. */
        @Nullable
        EvaluationFrame next();

        /** Allows the reader to leave out rows, as {@link ScanCursor#narrow} describes. */
        default void narrow(int column, ValueRange range, boolean nulls) {}

        /** Frees its buffers before the run ends. */
        default void close() {}
    }

    /** What one thread does with the morsels that it takes. */
    interface Worker {
        void take(int morsel);

        void close();
    }

    /** Hands each morsel, or each of the given ones in their order, to one of the run's threads. A failure stops them all. */
    default void share(QueryRun run, int @Nullable [] order, Supplier<Worker> workers) {
        int count = order == null ? morsels() : order.length;
        AtomicInteger next = new AtomicInteger();
        run.inParallel(count, () -> {
            try {
                int taken = next.getAndIncrement();
                if (taken < count) {
                    Worker worker = workers.get();
                    for (; taken < count; taken = next.getAndIncrement()) {
                        worker.take(order == null ? taken : order[taken]);
                    }
                    worker.close();
                }
            } finally {
                next.set(count);
            }
        });
    }
}
