package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate.Kind;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a projection of a grouping whose keys already tell the rows apart.
 *
 * <pre>{@code
 * SELECT id, name, sum(total) FROM parts JOIN (SELECT id, sum(a) AS total FROM sales GROUP BY id) USING (id) GROUP BY id, name
 *   becomes SELECT id, name, total FROM ..., if no two parts have the same id
 * }</pre>
 */
public final class DropGroupOfUniqueRows {
    private DropGroupOfUniqueRows() {}

    public static @Nullable Plan apply(Plan.Group group, RunKnowledge run) {
        List<UniqueKeys.Claim> claims = claims(group, run);
        if (claims == null || canFail(group, run)) {
            return null;
        }
        double grouping = new GroupingCost(
                        group.input(), group.keys(), group.calls().size(), run.estimates())
                .of(run.estimates().rows(group.input()));
        return (run.keys().cost(claims) == 0 || run.pays(grouping, run.keys().cost(claims)))
                        && run.keys().hold(claims)
                ? projection(group, run)
                : null;
    }

    /** A grouping fails for any of its rows, but a projection only for those that are read. */
    static boolean canFail(Plan.Group group, RunKnowledge run) {
        return PlanTree.expressions(group).stream()
                .anyMatch(expr -> expr.fails() && run.facts().canFail(group.input(), expr));
    }

    /** What must hold for the rule to apply, or null if it cannot. */
    static @Nullable List<UniqueKeys.Claim> claims(Plan.Group group, RunKnowledge run) {
        for (Expr call : group.calls()) {
            PrimitiveAggregate function = PrimitiveAggregate.in(call);
            if (!function.adds() && function.kind() != Kind.MIN && function.kind() != Kind.MAX) {
                return null;
            }
        }
        return group.keys().isEmpty() ? null : run.keys().claims(group.input(), UniqueKeys.plain(group.keys()));
    }

    static Plan projection(Plan.Group group, RunKnowledge run) {
        List<Expr> columns = new ArrayList<>(group.keys());
        for (Expr call : group.calls()) {
            PrimitiveAggregate function = PrimitiveAggregate.in(call);
            Expr value = call.argument(0);
            if (function.adds()) {
                Expr zero = Casts.cast(Expr.of(DataType.INT32, 0), call.type());
                Expr total =
                        function.kind() == Kind.SUM ? Casts.toSummand(value, call.type()) : Expr.of(call.type(), 1);
                // A sum starts from 0.0, which takes the sign from -0.0.
                total = call.type().isFloatingPoint() ? Functions.call("+", total, zero) : total;
                value = run.facts().of(group.input(), value).nullable()
                        ? Expr.choice(List.of(Comparisons.isNull(value), zero, total))
                        : total;
            }
            columns.add(value);
        }
        return run.rewriter().project(group.input(), columns);
    }
}
