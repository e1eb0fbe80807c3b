package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;

/**
 * Makes a filter part of the condition of the inner join below it, where its equalities become keys.
 *
 * <pre>{@code
 * FROM t, u WHERE t.k = u.k
 *   becomes FROM t JOIN u ON t.k = u.k
 * }</pre>
 */
public final class FilterIntoInnerJoin {
    private FilterIntoInnerJoin() {}

    public static Plan apply(Plan.Filter filter, Plan.Product product, Rewriter rewriter) {
        return rewriter.rewrite(
                new Plan.Product(product.inputs(), Conjuncts.both(product.condition(), filter.condition())));
    }
}
