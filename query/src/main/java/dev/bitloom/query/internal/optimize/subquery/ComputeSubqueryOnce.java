package dev.bitloom.query.internal.optimize.subquery;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Deferred;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Subquery;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Computes a scalar subquery or an EXISTS that reads nothing of outer queries before the rest. Its value is then a constant,
 * by which scans can skip rows.
 *
 * <pre>{@code
 * FROM t WHERE a > (SELECT avg(b) FROM u)
 *   becomes FROM t WHERE a > subquery_1
 * }</pre>
 */
public final class ComputeSubqueryOnce {
    private ComputeSubqueryOnce() {}

    public static @Nullable Plan apply(Plan step, SubqueryPlanner planner) {
        Map<Expr, Expr> results = new HashMap<>();
        for (Expr node : Deferred.find(PlanTree.expressions(step), Subquery.class)) {
            Subquery subquery = (Subquery) node.symbol();
            if (subquery.kind() != Subquery.Kind.ANY && !subquery.isCorrelated()) {
                results.put(node, planner.computedFirst(subquery));
            }
        }
        if (results.isEmpty()) {
            return null;
        }
        return planner.rewriter.rewrite(PlanTree.rebuild(
                step, input -> input, expr -> expr.replace(node -> node.hasDeferred() ? results.get(node) : node)));
    }
}
