package dev.bitloom.query.internal.optimize.group;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Adds a constant to a total once, times the count, and not to each row. As in DuckDB, the addition then cannot overflow
 * for one row.
 *
 * <pre>{@code
 * SELECT sum(a + 5) FROM t
 *   becomes SELECT sum(a) + 5 * count(a) FROM t
 * }</pre>
 */
public final class ConstantOutOfSum {
    private ConstantOutOfSum() {}

    public static @Nullable Plan apply(Plan.Group group) {
        boolean found = false;
        for (Expr call : group.calls()) {
            found |= group.keys().isEmpty() && addend(call) >= 0;
        }
        return found ? separated(group.input(), group.calls()) : null;
    }

    /** In a sum of an integer plus a constant, or its test for values, the place of the constant; otherwise -1. */
    private static int addend(Expr call) {
        PrimitiveAggregate function = PrimitiveAggregate.in(call);
        Expr value = call.argument(0);
        boolean summing =
                function.kind() == PrimitiveAggregate.Kind.SUM || function.kind() == PrimitiveAggregate.Kind.ANY;
        if (!summing
                || function.distinct()
                || !value.isCall("+")
                || !value.type().isInteger()) {
            return -1;
        }
        return value.argument(1).isConstant() ? 1 : value.argument(0).isConstant() ? 0 : -1;
    }

    private static Plan separated(Plan input, List<Expr> calls) {
        List<Expr> simpler = new ArrayList<>();
        UnaryOperator<Expr> result = call -> {
            if (!simpler.contains(call)) {
                simpler.add(call);
            }
            return Expr.column(simpler.indexOf(call), call.type());
        };
        List<Expr> columns = new ArrayList<>();
        for (Expr call : calls) {
            int place = addend(call);
            if (place < 0) {
                columns.add(result.apply(call));
                continue;
            }
            Expr value = call.argument(0).argument(1 - place);
            Expr count = result.apply(PrimitiveAggregate.of(PrimitiveAggregate.Kind.COUNT, DataType.INT64, value));
            if (PrimitiveAggregate.in(call).kind() == PrimitiveAggregate.Kind.ANY) {
                columns.add(count);
            } else {
                Expr offsets = Functions.call("*", Casts.cast(call.argument(0).argument(place), call.type()), count);
                columns.add(Functions.call(
                        "+",
                        result.apply(PrimitiveAggregate.of(PrimitiveAggregate.Kind.SUM, call.type(), value)),
                        offsets));
            }
        }
        return new Plan.Project(new Plan.Group(input, List.of(), simpler), columns);
    }
}
