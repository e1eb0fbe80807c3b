package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Inlining;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tests the terms that read only keys before grouping. A grouping without keys is left alone, since it gives a row even
 * for no input.
 *
 * <pre>{@code
 * SELECT k, sum(a) FROM t GROUP BY k HAVING k > 1 AND sum(a) > 9
 *   becomes SELECT k, sum(a) FROM t WHERE k > 1 GROUP BY k HAVING sum(a) > 9
 * }</pre>
 */
public final class FilterBelowGroup {
    private FilterBelowGroup() {}

    public static @Nullable Plan apply(Plan.Filter filter, Plan.Group group, Rewriter rewriter) {
        if (group.keys().isEmpty()) {
            return null;
        }
        List<Expr> before = new ArrayList<>();
        List<Expr> after = new ArrayList<>();
        for (Expr term : Conjuncts.of(filter.condition())) {
            boolean early = !term.fails()
                    && term.columns().length() <= group.keys().size()
                    && Inlining.fits(List.of(term), group.keys());
            (early ? before : after).add(term);
            Expr implied =
                    early ? Expr.TRUE : Conjuncts.implied(term, 0, group.keys().size());
            if (Inlining.fits(List.of(implied), group.keys())) {
                before.add(implied);
            }
        }
        Plan rows = rewriter.filter(group.input(), Conjuncts.all(Inlining.apply(before, group.keys())));
        return Plan.filter(new Plan.Group(rows, group.keys(), group.calls()), Conjuncts.all(after));
    }
}
