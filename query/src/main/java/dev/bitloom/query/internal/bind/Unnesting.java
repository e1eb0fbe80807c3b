package dev.bitloom.query.internal.bind;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Takes the calls of {@code unnest} out of some expressions, into a step before them. */
final class Unnesting {
    private final Plan input;
    private final List<Expr> calls = new ArrayList<>();

    Unnesting(Plan input, List<Expr> expressions) {
        this.input = input;
        Set<Expr> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        expressions.forEach(expr -> collect(expr, seen));
    }

    // A call of unnest counts as one that may fail, which spares most expressions the walk.
    private void collect(Expr expr, Set<Expr> seen) {
        if (!expr.fails() || !seen.add(expr)) {
            return;
        }
        if (!expr.isCall("unnest")) {
            expr.arguments().forEach(argument -> collect(argument, seen));
        } else if (!calls.contains(expr)) {
            calls.add(expr);
        }
    }

    Plan plan() {
        return calls.isEmpty()
                ? input
                : new Plan.Unnest(
                        input, calls.stream().map(call -> call.argument(0)).toList());
    }

    /** An expression over the columns of the {@link #plan}. */
    Expr after(Expr expr) {
        return calls.isEmpty()
                ? expr
                : expr.replace(node -> calls.contains(node)
                        ? Expr.column(input.types().size() + calls.indexOf(node), node.type())
                        : null);
    }
}
