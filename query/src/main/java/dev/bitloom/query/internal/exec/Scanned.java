package dev.bitloom.query.internal.exec;

import dev.bitloom.query.internal.expr.Facts;
import dev.bitloom.query.internal.expr.Frame;
import dev.bitloom.query.internal.expr.Range;
import dev.bitloom.query.internal.scan.Cursor;
import dev.bitloom.query.internal.scan.TableSource;
import org.jspecify.annotations.Nullable;

/** The rows of a table that pass a filter. A morsel is a row group. */
record Scanned(TableSource table) implements Relation {
    @Override
    public int morsels() {
        return table.rowGroups();
    }

    @Override
    public Reading reader() {
        return new Reading(new Cursor(table));
    }

    @Override
    public Facts facts(int column) {
        return table.facts(column);
    }

    @Override
    public int[] bestFirst(int column, boolean descending) {
        return table.bestFirst(column, descending);
    }

    record Reading(Cursor cursor) implements Reader {
        @Override
        public void open(int morsel) {
            cursor.open(morsel);
        }

        @Override
        public @Nullable Frame next() {
            return cursor.next();
        }

        @Override
        public void narrow(int column, Range range, boolean nulls) {
            cursor.narrow(column, range, nulls);
        }
    }
}
