package dev.bitloom.query.internal.exec.group;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate.Kind;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.List;

/**
 * Aggregates that group twice: by the keys and their arguments, which brings the duplicates together, and then by the keys.
 * The first step's columns are its keys and then its calls.
 */
public record DistinctSteps(List<Expr> innerKeys, List<Expr> innerCalls, List<Expr> outerCalls) {
    /** The arguments that a call is first grouped by; none if it takes its rows as they come. */
    public static List<Expr> groupedBy(Expr call) {
        PrimitiveAggregate function = PrimitiveAggregate.in(call);
        List<Expr> arguments = call.arguments().subList(0, call.arguments().size() - (function.isOrdered() ? 1 : 0));
        boolean counted = function.kind() == Kind.MODE && arguments.stream().allMatch(arguments.getFirst()::equals);
        return function.distinct() || counted ? arguments.stream().distinct().toList() : List.of();
    }

    /** For calls that are all {@link #groupedBy} the same arguments. */
    public static DistinctSteps of(List<Expr> keys, List<Expr> calls) {
        List<Expr> arguments = groupedBy(calls.getFirst());
        DistinctSteps steps = new DistinctSteps(new ArrayList<>(keys), new ArrayList<>(), new ArrayList<>());
        steps.innerKeys.addAll(arguments);
        for (Expr call : calls) {
            PrimitiveAggregate function = PrimitiveAggregate.in(call);
            List<Expr> outer = new ArrayList<>();
            for (Expr argument : call.arguments()) {
                int index = arguments.indexOf(argument);
                outer.add(
                        index >= 0
                                ? Expr.column(keys.size() + index, argument.type())
                                : steps.inner(Kind.MIN, argument));
            }
            if (function.kind() == Kind.MODE && !function.distinct()) {
                outer.add(1, steps.inner(Kind.COUNT, call.arguments().getLast()));
                // The commonest value comes first, and the earlier keys settle ties.
                List<SortColumn> order = new ArrayList<>(List.of(new SortColumn(1, true, true)));
                function.order()
                        .forEach(key -> order.add(new SortColumn(key.index() + 1, key.descending(), key.nullsFirst())));
                function = PrimitiveAggregate.ordered(Kind.FIRST, false, order, "");
            }
            steps.outerCalls.add(Expr.aggregate(function.withDistinct(false), call.type(), outer));
        }
        return steps;
    }

    private Expr inner(Kind kind, Expr position) {
        innerCalls.add(PrimitiveAggregate.of(kind, DataType.INT64, position));
        return Expr.column(innerKeys.size() + innerCalls.size() - 1, DataType.INT64);
    }
}
