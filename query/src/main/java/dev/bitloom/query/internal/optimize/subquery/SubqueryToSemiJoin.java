package dev.bitloom.query.internal.optimize.subquery;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Deferred;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Subquery;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes semi and anti joins of the terms of a filter that are an EXISTS or an IN. The terms without a subquery come first, so
 * that fewer rows are joined.
 *
 * <pre>{@code
 * FROM t WHERE NOT EXISTS (FROM u WHERE u.k = t.k) AND a > 1
 *   becomes FROM (FROM t WHERE a > 1) t ANTI JOIN u ON u.k = t.k
 * }</pre>
 */
public final class SubqueryToSemiJoin {
    private SubqueryToSemiJoin() {}

    public static @Nullable Plan apply(Plan.Filter filter, SubqueryPlanner planner) {
        if (!SubqueryJoins.anyIn(List.of(filter.condition()))) {
            return null;
        }
        List<Expr> plain = new ArrayList<>();
        List<Expr> joined = new ArrayList<>();
        for (Expr term : Conjuncts.factored(filter.condition())) {
            (SubqueryJoins.anyIn(List.of(term)) ? joined : plain).add(term);
        }
        SubqueryJoins joins = new SubqueryJoins(planner.rewriter.filter(filter.input(), Conjuncts.all(plain)), planner);
        for (Expr term : joined) {
            boolean negated = term.isCall("not");
            Expr test = negated ? term.argument(0) : term;
            if (Deferred.in(test) instanceof Subquery subquery && subquery.kind() != Subquery.Kind.SCALAR) {
                joins.semiJoin(test, negated);
            } else {
                joins.filter(term);
            }
        }
        return SubqueryJoins.without(joins.plan(), filter.types().size(), joins.width(), planner.rewriter);
    }
}
