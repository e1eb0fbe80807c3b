package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.query.internal.expr.BatchFrame;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import org.jspecify.annotations.Nullable;

/** The integers of {@code range}. */
public record SeriesRows(Plan.Series series, QueryRun run) implements Relation {
    private long morselRows() {
        return Math.max(64L * EvaluationFrame.BLOCK, series.count() >> 16);
    }

    @Override
    public int morsels() {
        return (int) Math.ceilDiv(series.count(), morselRows());
    }

    @Override
    public long estimateRows() {
        return series.count();
    }

    private ValueRange range(long from, long count) {
        long first = series.start() + from * series.step();
        long last = first + Math.max(0, count - 1) * series.step();
        return new ValueRange(Math.min(first, last), Math.max(first, last));
    }

    @Override
    public ValueProperties facts(int column) {
        return new ValueProperties(range(0, series.count()), false, null);
    }

    @Override
    public Reader reader() {
        return new Reader() {
            private final Ints numbers = new Ints();
            private final BatchFrame frame = new BatchFrame(0);
            private long next;
            private long left;

            @Override
            public void open(int morsel) {
                next = morsel * morselRows();
                left = Math.min(morselRows(), series.count() - next);
            }

            @Override
            public @Nullable EvaluationFrame next() {
                run.checkpoint();
                int count = (int) Math.min(left, EvaluationFrame.BLOCK);
                ValueRange range = range(next, count);
                long[] values = numbers.resetWithin(count, range.min(), range.max());
                for (int row = 0; row < count; row++) {
                    values[row] = series.start() + (next + row) * series.step();
                }
                next += count;
                left -= count;
                return count == 0 ? null : frame.show(count, numbers);
            }
        };
    }
}
