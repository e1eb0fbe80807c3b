package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives one thread the blocks of a relation in order. Morsels are opened in parallel waves, which start small so that a query that
 * needs few rows reads few. Opening a morsel is what filters it. If there is more to do than that, its blocks are computed in the
 * wave too.
 */
public final class OrderedBlockReader {
    private static final int MAX_WAVE = 64;
    private static final long READER_BYTES = 1 << 20;

    private final Relation relation;
    private final QueryRun run;
    private final List<ReadAhead> readers = new ArrayList<>();
    private final BitSet ahead;
    private final long rowsAhead;
    private int size;
    private int opened;
    private int skipped;
    private int current;

    public OrderedBlockReader(Relation relation, QueryRun run) {
        this(relation, new BitSet(), 0, run);
    }

    /** Computes some columns of up to so many rows of each morsel ahead. No other columns may be asked for, nor codes. */
    public OrderedBlockReader(Relation relation, BitSet ahead, long rowsAhead, QueryRun run) {
        this.ahead = ahead;
        this.rowsAhead = rowsAhead;
        this.relation = relation;
        this.run = run;
    }

    /** Before the first block, passes over the morsels that are known to hold no more than so many rows together. */
    long skip(long rows) {
        long left = rows;
        while (opened < relation.morsels()
                && left > 0
                && relation.rowsIn(opened) >= 0
                && relation.rowsIn(opened) <= left) {
            left -= relation.rowsIn(opened++);
        }
        skipped = opened;
        return rows - left;
    }

    public @Nullable EvaluationFrame next() {
        return read(true);
    }

    /** The same, but after the morsels that are open it closes their readers and returns null. {@link #next} then goes on. */
    public @Nullable EvaluationFrame nextOfOpenMorsels() {
        EvaluationFrame block = read(false);
        if (block == null) {
            close();
        }
        return block;
    }

    private @Nullable EvaluationFrame read(boolean opensMore) {
        while (current < size || (opensMore && openWave())) {
            EvaluationFrame block = readers.get(current).next();
            if (block != null) {
                return block;
            }
            current++;
        }
        return null;
    }

    private boolean openWave() {
        int widest = run.threads() == 1 || rowsAhead > 0 || relation.isBuffered()
                ? run.threads()
                : Math.clamp(
                        run.allowance(Allowance.OPEN_MORSELS) / READER_BYTES,
                        run.threads(),
                        Math.max(run.threads(), Math.min(MAX_WAVE, 4 * run.threads())));
        int first = opened;
        size = Math.min(relation.morsels() - first, Math.clamp(first - skipped, 1, widest));
        while (readers.size() < size) {
            readers.add(new ReadAhead(relation.reader(), ahead, run));
        }
        current = 0;
        opened += size;
        run.forEach(size, i -> readers.get(i).open(first + i, size > 1 ? rowsAhead : 0));
        if (size == 0) {
            close();
        }
        return size > 0;
    }

    public void close() {
        readers.forEach(ReadAhead::close);
        readers.clear();
    }
}
