package dev.bitloom.query.internal.expr;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.table.DataType;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a constant, with the equality of expressions: the two zeros differ. See {@link Expr#withZoned} and
 * {@link Expr#probe}.
 */
record ConstantRows(
        Values values, @Nullable Expr zoned, @Nullable Consumer<DataType> probe) {
    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof ConstantRows(Values that, Expr _, Consumer<DataType> _))
                || values.getClass() != that.getClass()
                || values.size != that.size
                || values.isNull(0) != that.isNull(0)) {
            return false;
        }
        for (int row = 0; row < values.size && !values.isNull(0); row++) {
            if (!isSame(values, that, row, row)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isSame(Values left, Values right, int row, int otherRow) {
        if (left.getClass() != right.getClass() || left.isNull(row) || right.isNull(otherRow)) {
            return left.isNull(row) && right.isNull(otherRow);
        }
        if (!(left instanceof Lists lists && right instanceof Lists others)) {
            return left instanceof Doubles doubles
                    ? Double.compare(doubles.values[row], ((Doubles) right).values[otherRow]) == 0
                    : left.compare(row, right, otherRow) == 0;
        }
        boolean same = lists.length(row) == others.length(otherRow) && lists.children.length == others.children.length;
        for (int child = 0; same && child < lists.children.length; child++) {
            for (int i = 0; same && i < lists.length(row); i++) {
                same = isSame(
                        lists.children[child],
                        others.children[child],
                        lists.starts[row] + i,
                        others.starts[otherRow] + i);
            }
        }
        return same;
    }

    @Override
    public int hashCode() {
        return values.isNull(0) ? -1 : Long.hashCode(values.fingerprint(0)) + values.size;
    }
}
