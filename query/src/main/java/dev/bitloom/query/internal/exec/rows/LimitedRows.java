package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.SubFrame;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stretch of other rows, as one morsel. It reads no further than it must. */
public record LimitedRows(Relation input, long offset, long limit, List<DataType> types, BitSet needed, QueryRun run)
        implements Relation {
    @Override
    public int morsels() {
        return 1;
    }

    @Override
    public ValueProperties facts(int column) {
        return input.facts(column).with(null);
    }

    @Override
    public long estimateRows() {
        return Math.min(limit, input.estimateRows());
    }

    @Override
    public Reader reader() {
        return new Reader() {
            private final SubFrame kept = new SubFrame(types::get);
            private final OrderedBlockReader rows = new OrderedBlockReader(
                    input,
                    needed,
                    input.isBuffered() ? (offset + limit < 0 ? Long.MAX_VALUE : offset + limit) : 0,
                    run);
            private long skip = offset - rows.skip(offset);
            private long left = limit;

            @Override
            public void open(int morsel) {
                // There is one morsel, and a reader opens it once.
            }

            @Override
            public @Nullable EvaluationFrame next() {
                for (EvaluationFrame block = left > 0 ? rows.next() : null; block != null; block = rows.next()) {
                    int from = (int) Math.min(skip, block.rows());
                    int count = (int) Math.min(left, block.rows() - from);
                    skip -= from;
                    left -= count;
                    if (count > 0) {
                        int[] positions = new int[count == block.rows() ? 0 : count];
                        for (int i = 0; i < positions.length; i++) {
                            positions[i] = from + i;
                        }
                        return kept.select(block, positions, count);
                    }
                }
                return null;
            }

            @Override
            public void close() {
                rows.close();
            }
        };
    }
}
