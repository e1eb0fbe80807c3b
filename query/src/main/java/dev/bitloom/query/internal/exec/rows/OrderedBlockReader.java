package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.error.BitloomException;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Gives one thread the blocks of a relation in order. Opening a morsel is what filters it, so morsels are opened in
 * parallel waves, which start small so that a query that needs few rows reads few.
 */
public final class OrderedBlockReader {
    private static final int MAX_WAVE = 64;
    private static final long READER_BYTES = 1 << 20;

    private final Relation relation;
    private final QueryRun run;
    private final List<Relation.Reader> readers = new ArrayList<>();
    private @Nullable BitloomException[] failures = {};
    private int opened;
    private int skipped;
    private int current;

    public OrderedBlockReader(Relation relation, QueryRun run) {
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
        while (current < failures.length || (opensMore && openWave())) {
            // A morsel's failure counts only once its rows are asked for.
            BitloomException failure = failures[current];
            if (failure != null) {
                throw failure;
            }
            EvaluationFrame block = readers.get(current).next();
            if (block != null) {
                return block;
            }
            current++;
        }
        return null;
    }

    private boolean openWave() {
        int widest = run.threads() == 1 || relation.isBuffered()
                ? run.threads()
                : Math.clamp(
                        run.allowance(Allowance.OPEN_MORSELS) / READER_BYTES,
                        run.threads(),
                        Math.max(run.threads(), Math.min(MAX_WAVE, 4 * run.threads())));
        int first = opened;
        int size = Math.min(relation.morsels() - first, Math.clamp(first - skipped, 1, widest));
        while (readers.size() < size) {
            readers.add(relation.reader());
        }
        failures = new BitloomException[size];
        current = 0;
        opened += size;
        AtomicInteger next = new AtomicInteger();
        run.inParallel(size, () -> {
            for (int i = next.getAndIncrement(); i < size; i = next.getAndIncrement()) {
                try {
                    readers.get(i).open(first + i);
                    if (size > 1 && relation.isBuffered()) {
                        readers.get(i).readAhead();
                    }
                } catch (BitloomException failure) {
                    failures[i] = failure;
                }
            }
        });
        if (size == 0) {
            close();
        }
        return size > 0;
    }

    public void close() {
        readers.forEach(Relation.Reader::close);
        readers.clear();
    }
}
