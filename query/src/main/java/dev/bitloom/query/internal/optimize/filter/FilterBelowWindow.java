package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Tests the terms that read only partition keys before a window, since they keep or drop whole partitions.
 *
 * <pre>{@code
 * FROM (SELECT k, sum(a) OVER (PARTITION BY k) FROM t) WHERE k = 1
 *   becomes SELECT k, sum(a) OVER (PARTITION BY k) FROM t WHERE k = 1
 * }</pre>
 */
public final class FilterBelowWindow {
    private FilterBelowWindow() {}

    public static Plan apply(Plan.Filter filter, Plan.Window window, Rewriter rewriter) {
        BitSet keys = new BitSet();
        for (Expr key : window.partition()) {
            // 0.0 and -0.0 share a partition, but a term can tell them apart.
            if (key.isColumn() && !key.type().isFloatingPoint()) {
                keys.set(key.index());
            }
        }
        List<Expr> before = new ArrayList<>();
        List<Expr> after = new ArrayList<>();
        for (Expr term : Conjuncts.of(filter.condition())) {
            BitSet others = term.columns();
            others.andNot(keys);
            (others.isEmpty() && !term.fails() ? before : after).add(term);
        }
        Plan rows = rewriter.filter(window.input(), Conjuncts.all(before));
        return Plan.filter(PlanTree.rebuild(window, _ -> rows, expr -> expr), Conjuncts.all(after));
    }
}
