package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import java.util.ArrayList;
import java.util.List;

/**
 * Tests the terms that read no element before the lists are spread.
 *
 * <pre>{@code
 * FROM t, unnest(t.tags) u(tag) WHERE a = 1 AND tag = 'x'
 *   becomes FROM (FROM t WHERE a = 1) t, unnest(t.tags) u(tag) WHERE tag = 'x'
 * }</pre>
 */
public final class FilterBelowUnnest {
    private FilterBelowUnnest() {}

    public static Plan apply(Plan.Filter filter, Plan.Unnest unnest, Rewriter rewriter) {
        int width = unnest.input().types().size();
        List<Expr> before = new ArrayList<>();
        List<Expr> after = new ArrayList<>();
        for (Expr term : Conjuncts.of(filter.condition())) {
            (term.columns().length() <= width ? before : after).add(term);
        }
        Plan spread = new Plan.Unnest(rewriter.filter(unnest.input(), Conjuncts.all(before)), unnest.lists());
        return Plan.filter(spread, Conjuncts.all(after));
    }
}
