package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.table.DataType;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value that is the same for all rows of a plan.
 *
 * @param outer whether it is a value of an outer query's row, which a column replaces when the subquery becomes a join.
 *     Otherwise it is the result of a subquery that a {@link Plan.Let} computes first.
 */
public record Parameter(int number, boolean outer) implements Deferred {
    public Expr read(DataType type) {
        return Expr.deferred(this, type, List.of());
    }

    /** Replaces the parameters for which the function gives something. */
    public static Expr replace(Expr expr, Function<Parameter, @Nullable Expr> values) {
        return expr.replace(node -> !node.hasDeferred()
                ? node
                : Deferred.in(node) instanceof Parameter parameter ? values.apply(parameter) : null);
    }

    /** The parameters that some expressions read, also from within their subqueries. */
    public static Set<Parameter> in(List<Expr> expressions) {
        Set<Parameter> found = new HashSet<>();
        for (Expr node : Deferred.find(expressions, Deferred.class)) {
            if (Deferred.in(node) instanceof Parameter parameter) {
                found.add(parameter);
            } else if (Deferred.in(node) instanceof Subquery subquery) {
                found.addAll(subquery.inherited());
            }
        }
        return found;
    }

    @Override
    public String text(List<Expr> arguments, Function<Expr, String> writer) {
        return toString();
    }

    @Override
    public String toString() {
        return (outer ? "outer_" : "subquery_") + (number + 1);
    }
}
