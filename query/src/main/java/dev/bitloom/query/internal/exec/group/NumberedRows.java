package dev.bitloom.query.internal.exec.group;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.exec.rows.ForwardingReader;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows with one more column, whose values rise in the order of the rows, for the aggregates to which order matters. */
record NumberedRows(Relation input, int position) implements Relation {

    /** The number takes the place of a column that the keys and calls do not read. */
    static NumberedRows of(Relation input, List<Expr> keys, List<Expr> calls) {
        return new NumberedRows(
                input,
                Stream.concat(keys.stream(), calls.stream())
                        .mapToInt(expr -> expr.columns().length())
                        .max()
                        .orElse(0));
    }

    static boolean areNeededBy(List<Expr> calls) {
        for (Expr call : calls) {
            if (PrimitiveAggregate.in(call).isOrdered()) {
                return true;
            }
        }
        return false;
    }

    /** The call, with the number added to its last argument if that stands for a position. */
    Expr given(Expr call) {
        if (!PrimitiveAggregate.in(call).isOrdered()) {
            return call;
        }
        List<Expr> arguments = new ArrayList<>(call.arguments());
        Expr zero = arguments.removeLast();
        Expr number = Expr.column(position, DataType.INT64);
        arguments.add(zero.isConstant() && !zero.isNull() ? number : Functions.call("|", zero, number));
        return Expr.aggregate(call.symbol(), call.type(), arguments);
    }

    @Override
    public int morsels() {
        return input.morsels();
    }

    @Override
    public long estimateRows() {
        return input.estimateRows();
    }

    @Override
    public ValueProperties facts(int column) {
        return column == position
                ? new ValueProperties(new ValueRange(0, Long.MAX_VALUE - 1), false, null)
                : input.facts(column);
    }

    @Override
    public void mergeDictionaries(int column) {
        input.mergeDictionaries(column);
    }

    @Override
    public Reader reader() {
        return new Numbering(input.reader());
    }

    private final class Numbering extends ForwardingReader {
        private final Ints numbers = new Ints();
        private long next;

        Numbering(Reader source) {
            super(source);
        }

        @Override
        public void open(int morsel) {
            source.open(morsel);
            next = (long) morsel << Long.numberOfLeadingZeros(morsels()) - 2;
        }

        @Override
        public @Nullable EvaluationFrame next() {
            if (super.next() == null) {
                return null;
            }
            long[] values = numbers.resetWithin(rows(), next, next + rows() - 1);
            for (int row = 0; row < rows(); row++) {
                values[row] = next + row;
            }
            next += rows();
            return this;
        }

        @Override
        public Values column(int index) {
            return index == position ? numbers : block.column(index);
        }

        @Override
        public void gather(int index, int[] positions, int count, Values out) {
            if (index == position) {
                super.gather(index, positions, count, out);
            } else {
                block.gather(index, positions, count, out);
            }
        }

        @Override
        public @Nullable Dictionary dictionary(int index) {
            return index == position ? null : block.dictionary(index);
        }

        @Override
        public Ints codes(int index) {
            return block.codes(index);
        }
    }
}
