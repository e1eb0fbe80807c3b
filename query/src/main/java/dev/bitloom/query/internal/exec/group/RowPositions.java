package dev.bitloom.query.internal.exec.group;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.exec.rows.NumberedRows;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Gives each row's position in the input to the aggregates to which order matters. */
final class RowPositions {
    private RowPositions() {}

    static boolean areNeededBy(List<Expr> calls) {
        for (Expr call : calls) {
            if (PrimitiveAggregate.in(call).isOrdered()) {
                return true;
            }
        }
        return false;
    }

    /** The position takes the place of a column that the keys and calls do not read. */
    static NumberedRows addTo(Relation input, List<Expr> keys, List<Expr> calls) {
        int column = Stream.concat(keys.stream(), calls.stream())
                .mapToInt(expr -> expr.columns().length())
                .max()
                .orElse(0);
        int shift = Long.numberOfLeadingZeros(input.morsels()) - 2;
        return new NumberedRows(input, column, morsel -> (long) morsel << shift);
    }

    /** The call, with the number added to its last argument if that stands for a position. */
    static Expr given(Expr call, NumberedRows rows) {
        if (!PrimitiveAggregate.in(call).isOrdered()) {
            return call;
        }
        List<Expr> arguments = new ArrayList<>(call.arguments());
        Expr zero = arguments.removeLast();
        Expr number = Expr.column(rows.position(), DataType.INT64);
        arguments.add(zero.isConstant() && !zero.isNull() ? number : Functions.call("|", zero, number));
        return Expr.aggregate(call.symbol(), call.type(), arguments);
    }
}
