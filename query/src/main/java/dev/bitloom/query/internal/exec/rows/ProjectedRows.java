package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.TextMatcher;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Expressions over other rows. Each is computed only for the blocks in which it is asked for. */
public record ProjectedRows(Relation input, List<Expr> columns) implements Relation {
    @Override
    public int morsels() {
        return input.morsels();
    }

    @Override
    public Reader reader() {
        ExprCompiler compiler = new ExprCompiler();
        return new Reading(BlockSplitter.around(input.reader(), columns, compiler), compiler);
    }

    @Override
    public ValueProperties facts(int column) {
        return ValueProperties.of(columns.get(column), input::facts);
    }

    @Override
    public long estimateRows() {
        return input.estimateRows();
    }

    @Override
    public long rowsIn(int morsel) {
        return input.rowsIn(morsel);
    }

    /** The input column that a column only repeats, or -1. */
    private int origin(int column) {
        Expr bare = columns.get(column).bare();
        return bare.isColumn() ? bare.index() : -1;
    }

    @Override
    public int @Nullable [] bestFirst(int column, boolean descending, boolean nullsFirst, long count) {
        return origin(column) < 0 ? null : input.bestFirst(origin(column), descending, nullsFirst, count);
    }

    @Override
    public @Nullable ValueRange rangeOfFirst(int column, boolean descending, long count) {
        return origin(column) < 0 ? null : input.rangeOfFirst(origin(column), descending, count);
    }

    @Override
    public @Nullable ChunkStatistics statistics(int morsel, int column) {
        return origin(column) < 0 ? null : input.statistics(morsel, origin(column));
    }

    @Override
    public boolean isBuffered() {
        return input.isBuffered();
    }

    @Override
    public void mergeDictionaries(int column) {
        if (columns.get(column).isColumn()) {
            input.mergeDictionaries(origin(column));
        }
    }

    private final class Reading extends ForwardingReader {
        private final ExprCompiler compiler;
        private final Evaluator[] evaluators = new Evaluator[columns.size()];

        Reading(Reader source, ExprCompiler compiler) {
            super(source);
            this.compiler = compiler;
        }

        @Override
        public void narrow(int column, ValueRange range, boolean nulls) {
            if (origin(column) >= 0) {
                source.narrow(origin(column), range, nulls);
            }
        }

        @Override
        public Values column(int index) {
            if (evaluators[index] == null) {
                evaluators[index] = compiler.compile(columns.get(index));
            }
            return evaluators[index].evaluate(block);
        }

        @Override
        public Values head(int index, int reach) {
            return origin(index) < 0 ? column(index) : block.head(origin(index), reach);
        }

        @Override
        public boolean match(int index, TextMatcher matcher, Ints out) {
            return origin(index) >= 0 && block.match(origin(index), matcher, out);
        }

        @Override
        public void gather(int index, int[] positions, int count, Values out) {
            if (origin(index) < 0) {
                super.gather(index, positions, count, out);
            } else {
                block.gather(origin(index), positions, count, out);
            }
        }

        @Override
        public @Nullable Dictionary dictionary(int index) {
            return origin(index) < 0 ? null : block.dictionary(origin(index));
        }

        @Override
        public Ints codes(int index) {
            return block.codes(origin(index));
        }
    }
}
