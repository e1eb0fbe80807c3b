package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Rows with one more column, whose values rise by one from row to row of a morsel.
 *
 * @param position the index of that column
 * @param firsts the number of each morsel's first row
 */
public record NumberedRows(Relation input, int position, IntToLongFunction firsts) implements Relation {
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
    public boolean isBuffered() {
        return input.isBuffered();
    }

    @Override
    public void mergeDictionaries(int column) {
        if (column != position) {
            input.mergeDictionaries(column);
        }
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
            next = firsts.applyAsLong(morsel);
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
