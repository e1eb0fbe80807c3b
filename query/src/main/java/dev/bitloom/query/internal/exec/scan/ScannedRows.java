package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import org.jspecify.annotations.Nullable;

/** The rows of a source that pass a filter. */
public record ScannedRows(SharedScan scan) implements Relation {

    @Override
    public int morsels() {
        return scan.morsels();
    }

    @Override
    public Reading reader() {
        return new Reading(new ScanCursor(scan));
    }

    @Override
    public ValueProperties facts(int column) {
        return scan.facts(column);
    }

    @Override
    public long estimateRows() {
        return scan.estimateRows();
    }

    @Override
    public boolean isBuffered() {
        return scan.isBuffered();
    }

    @Override
    public void mergeDictionaries(int column) {
        scan.mergeDictionaries(column);
    }

    @Override
    public ChunkStatistics statistics(int morsel, int column) {
        return scan.statistics(morsel, column);
    }

    @Override
    public int[] bestFirst(int column, boolean descending, boolean nullsFirst, long count) {
        return scan.bestFirst(column, descending, nullsFirst, count);
    }

    @Override
    public @Nullable ValueRange rangeOfFirst(int column, boolean descending, long count) {
        return scan.rangeOfFirst(column, descending, count);
    }

    public static final class Reading implements Reader {
        public final ScanCursor cursor;

        private Reading(ScanCursor cursor) {
            this.cursor = cursor;
        }

        @Override
        public void open(int morsel) {
            if (cursor.enter(morsel)) {
                cursor.advance();
            }
        }

        @Override
        public @Nullable EvaluationFrame next() {
            EvaluationFrame block = cursor.nextInSlice();
            return block == null && cursor.advance() ? cursor.nextInSlice() : block;
        }

        @Override
        public void narrow(int column, ValueRange range, boolean nulls) {
            cursor.narrow(column, range, nulls);
        }

        @Override
        public void close() {
            cursor.confirm();
            cursor.close();
        }
    }
}
