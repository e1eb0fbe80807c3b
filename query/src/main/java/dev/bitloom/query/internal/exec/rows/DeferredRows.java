package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Rows in parts, of which each is computed when a reader comes to it and freed when that moves on. So only a part for
 * each thread is in memory, and it is used while it is in the cache.
 *
 * @param sizes the rows of each part, or -1 where that is not known beforehand
 */
public record DeferredRows(
        int morsels,
        Maker maker,
        IntToLongFunction sizes,
        IntFunction<ValueProperties> columns,
        LongSupplier estimate,
        QueryRun run)
        implements Relation {
    /** Computes a part on the calling thread, and names what has to be freed once it has been read. */
    @FunctionalInterface
    public interface Maker {
        Relation make(int part, Account account, Consumer<Runnable> onDone);
    }

    /** The smaller parts of a part that was too large. Only that part's reader reads them. */
    public static DeferredRows within(int morsels, Maker maker, IntFunction<ValueProperties> columns, QueryRun run) {
        return new DeferredRows(morsels, maker, _ -> -1, columns, () -> 0, run);
    }

    @Override
    public ValueProperties facts(int column) {
        return columns.apply(column);
    }

    @Override
    public long estimateRows() {
        return estimate.getAsLong();
    }

    @Override
    public long rowsIn(int morsel) {
        return sizes.applyAsLong(morsel);
    }

    @Override
    public boolean isBuffered() {
        return true;
    }

    @Override
    public Reader reader() {
        return new Reading();
    }

    private final class Reading implements Reader {
        private final Account account = run.memory().account();
        private final List<Runnable> cleanUp = new ArrayList<>();
        private @Nullable Reader rows;
        private int pieces;
        private int piece;

        @Override
        public void open(int morsel) {
            close();
            Relation part = maker.make(morsel, account, cleanUp::add);
            pieces = part.morsels();
            piece = 0;
            if (pieces > 0) {
                rows = part.reader();
                rows.open(0);
            }
        }

        @Override
        public @Nullable EvaluationFrame next() {
            while (rows != null) {
                EvaluationFrame block = rows.next();
                if (block != null) {
                    return block;
                } else if (++piece < pieces) {
                    rows.open(piece);
                } else {
                    close();
                }
            }
            return null;
        }

        @Override
        public void close() {
            if (rows != null) {
                rows.close();
                rows = null;
            }
            cleanUp.forEach(Runnable::run);
            cleanUp.clear();
            account.hold(0);
        }
    }
}
