package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.expr.ColumnDictionary;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.FrameBuffers;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Each row once for every element of the longest of its lists, with the elements as further columns. */
public record UnnestedRows(Relation input, Plan.Unnest plan, int width) implements Relation {

    @Override
    public int morsels() {
        return input.morsels();
    }

    @Override
    public ValueProperties facts(int column) {
        return column < width
                ? input.facts(column).with(null)
                : ValueProperties.unknown(
                        plan.lists().get(column - width).type().element());
    }

    @Override
    public long estimateRows() {
        return input.estimateRows();
    }

    @Override
    public boolean isBuffered() {
        return input.isBuffered();
    }

    @Override
    public Reader reader() {
        ExprCompiler compiler = new ExprCompiler();
        return new Reading(
                BlockSplitter.around(
                        input.reader(), plan.lists(), compiler, plan.input().types()),
                compiler.compile(plan.lists()));
    }

    private final class Reading extends ForwardingReader {
        private final Evaluator[] lists;
        private final Values[] columns = new Values[width + plan.lists().size()];
        private final long[] stamps = new long[columns.length];
        private final FrameBuffers codes = new FrameBuffers(_ -> new Ints());
        private final Map<Integer, Dictionary> repeated = new HashMap<>();
        // For each row of this block, its row in the input's block and its place in that row's lists.
        private final int[] origins = new int[BLOCK + Values.SLACK];
        private final int[] places = new int[BLOCK];
        private @Nullable EvaluationFrame spreading;
        private int row;
        private int place;

        Reading(Reader source, Evaluator[] lists) {
            super(source);
            this.lists = lists;
        }

        @Override
        public void open(int morsel) {
            spreading = null;
            source.open(morsel);
        }

        @Override
        public @Nullable EvaluationFrame next() {
            int count = 0;
            while (count == 0) {
                QueryRun.checkpointCurrent();
                if (spreading == null || row == spreading.rows()) {
                    spreading = source.next();
                    repeated.clear();
                    row = 0;
                    place = 0;
                }
                if (spreading == null) {
                    return null;
                }
                count = spread(spreading);
            }
            begin(count);
            return this;
        }

        private int spread(EvaluationFrame rows) {
            int count = 0;
            for (; row < rows.rows(); row++, place = 0) {
                int longest = 0;
                for (Evaluator evaluator : lists) {
                    Lists list = (Lists) evaluator.evaluate(rows);
                    longest = Math.max(longest, list.isNull(row) ? 0 : list.length(row));
                }
                for (; place < longest; place++) {
                    if (count == BLOCK) {
                        return count;
                    }
                    origins[count] = row;
                    places[count++] = place;
                }
            }
            return count;
        }

        @Override
        public Values column(int index) {
            if (stamps[index] != stamp()) {
                stamps[index] = stamp();
                EvaluationFrame rows = Objects.requireNonNull(spreading);
                Values from = index < width ? rows.column(index) : lists[index - width].evaluate(rows);
                if (columns[index] == null) {
                    columns[index] = (index < width ? from : ((Lists) from).elements).emptyLike();
                }
                if (index < width) {
                    columns[index].pick(from, origins, rows());
                } else {
                    fill(columns[index], (Lists) from);
                }
            }
            return columns[index];
        }

        /** A string is repeated for each element, so a function of it is computed just once if it is seen as a dictionary's entry. */
        @Override
        public @Nullable Dictionary dictionary(int index) {
            if (index >= width) {
                return null;
            }
            EvaluationFrame rows = Objects.requireNonNull(spreading);
            return rows.dictionary(index) instanceof Dictionary own
                    ? own
                    : repeated.computeIfAbsent(index, _ -> new ColumnDictionary((Bytes) rows.column(index), false));
        }

        @Override
        public Ints codes(int index) {
            EvaluationFrame rows = Objects.requireNonNull(spreading);
            if (codes.claim(index, this)) {
                if (rows.dictionary(index) != null) {
                    codes.buffer(index).gather(rows.codes(index), origins, rows());
                } else {
                    ColumnDictionary.codes(rows.column(index), origins, rows(), (Ints) codes.buffer(index));
                }
            }
            return (Ints) codes.buffer(index);
        }

        private void fill(Values out, Lists list) {
            out.clear();
            for (int i = 0; i < rows(); i++) {
                if (list.isNull(origins[i]) || places[i] >= list.length(origins[i])) {
                    out.appendNull();
                } else {
                    out.set(out.addRow(), list.elements, list.starts[origins[i]] + places[i]);
                }
            }
        }
    }
}
