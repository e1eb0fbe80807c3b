package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.FrameBuffers;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.spill.SpillableRows;
import org.jspecify.annotations.Nullable;

/** Rows that were stored earlier, and are read back page by page. */
public record StoredRows(SpillableRows spillable, CarriedColumns carried) implements Relation {
    private static final int PAGES = 32;

    @Override
    public int morsels() {
        return Math.ceilDiv(spillable.pages(), PAGES);
    }

    @Override
    public ValueProperties facts(int column) {
        return carried.facts(column);
    }

    @Override
    public long estimateRows() {
        return spillable.rows();
    }

    @Override
    public Reader reader() {
        return new Reading();
    }

    private final class Reading extends EvaluationFrame implements Reader {
        private final SpillableRows.Access access = new SpillableRows.Access(spillable.store());
        private final FrameBuffers texts = new FrameBuffers(_ -> new Bytes());
        private Batch page = new Batch(0, new Values[0]);
        private int next;
        private int end;

        @Override
        public void open(int morsel) {
            next = morsel * PAGES;
            end = Math.min(spillable.pages(), next + PAGES);
        }

        @Override
        public @Nullable EvaluationFrame next() {
            if (next == end) {
                return null;
            }
            page = access.read(spillable, next++);
            begin(page.rows());
            return this;
        }

        @Override
        public Values column(int index) {
            Dictionary dictionary = dictionary(index);
            if (dictionary != null && texts.claim(index, this)) {
                dictionary.lookUp(codes(index), (Bytes) texts.buffer(index));
            }
            return dictionary == null ? carried.kept(page, index) : texts.buffer(index);
        }

        @Override
        public @Nullable Dictionary dictionary(int index) {
            return carried.dictionary(index);
        }

        @Override
        public Ints codes(int index) {
            return (Ints) carried.kept(page, index);
        }
    }
}
