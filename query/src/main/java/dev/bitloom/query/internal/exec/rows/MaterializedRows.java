package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.FrameBuffers;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Rows that are already computed and are known by number: the groups of a table, or the rows of a sort. */
public final class MaterializedRows implements Relation {
    private static final int MORSEL = 64 * EvaluationFrame.BLOCK;

    private final List<Piece> pieces = new ArrayList<>();
    private final List<DataType> types;
    private final IntFunction<ValueProperties> facts;
    private final QueryRun run;

    /** Replaces the content of {@code out} with a column of some rows. Given integers for a column whose facts have a dictionary, it writes codes. It may use {@code spare} as it likes. */
    @FunctionalInterface
    public interface Store {
        void read(int column, int[] rows, int count, Values out, Ints spare);
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Piece(Store store, int @Nullable [] rows, int from, int to) {}

    public MaterializedRows(List<DataType> types, IntFunction<ValueProperties> facts, QueryRun run) {
        this.types = types;
        this.facts = facts;
        this.run = run;
    }

    /** The rows of a batch in a given order, or in their own. */
    public MaterializedRows add(Batch batch, int @Nullable [] order, int count) {
        return add((column, rows, size, out, _) -> out.pick(batch.column(column), rows, size), order, 0, count);
    }

    /** Adds a stretch of the given row numbers or, without them, of the numbers themselves. */
    public MaterializedRows add(Store store, int @Nullable [] rows, int from, int to) {
        for (long at = from; at < to; at += MORSEL) {
            pieces.add(new Piece(store, rows, (int) at, (int) Math.min(to, at + MORSEL)));
        }
        return this;
    }

    @Override
    public int morsels() {
        return pieces.size();
    }

    @Override
    public ValueProperties facts(int column) {
        return facts.apply(column);
    }

    @Override
    public long estimateRows() {
        return pieces.stream().mapToLong(piece -> piece.to - piece.from).sum();
    }

    @Override
    public Reader reader() {
        return new Reading();
    }

    private final class Reading extends EvaluationFrame implements Reader {
        private final FrameBuffers columns = new FrameBuffers(index -> Values.of(types.get(index)));
        private final FrameBuffers codes = new FrameBuffers(_ -> new Ints());
        private final Ints spare = new Ints();
        private int[] numbers = {};
        private int morsel;
        private int next;

        @Override
        public void open(int index) {
            morsel = index;
            next = pieces.get(index).from;
        }

        @Override
        public @Nullable EvaluationFrame next() {
            run.checkpoint();
            Piece piece = pieces.get(morsel);
            int count = Math.min(BLOCK, piece.to - next);
            if (numbers.length < count) {
                numbers = new int[count];
            }
            if (piece.rows != null) {
                System.arraycopy(piece.rows, next, numbers, 0, count);
            } else {
                for (int i = 0; i < count; i++) {
                    numbers[i] = next + i;
                }
            }
            next += count;
            begin(count);
            return count == 0 ? null : this;
        }

        @Override
        public Values column(int index) {
            if (columns.claim(index, this)) {
                pieces.get(morsel).store.read(index, numbers, rows(), columns.buffer(index), spare);
            }
            return columns.buffer(index);
        }

        @Override
        public Ints codes(int index) {
            if (codes.claim(index, this)) {
                pieces.get(morsel).store.read(index, numbers, rows(), codes.buffer(index), spare);
            }
            return (Ints) codes.buffer(index);
        }

        @Override
        public void gather(int index, int[] positions, int count, Values out) {
            int[] wanted = new int[count];
            for (int i = 0; i < count; i++) {
                wanted[i] = numbers[positions[i]];
            }
            pieces.get(morsel).store.read(index, wanted, count, out, spare);
        }
    }
}
