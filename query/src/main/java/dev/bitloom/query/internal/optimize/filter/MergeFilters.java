package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;

/**
 * Makes one filter of two, so that the terms of the upper one get their chance to move further down.
 *
 * <pre>{@code
 * FROM (SELECT k, count(*) AS n FROM t GROUP BY k HAVING n > 9) WHERE k = 1
 *   becomes ... HAVING n > 9 AND k = 1
 * }</pre>
 */
public final class MergeFilters {
    private MergeFilters() {}

    public static Plan apply(Plan.Filter filter, Plan.Filter below, Rewriter rewriter) {
        return rewriter.filter(below.input(), Conjuncts.both(below.condition(), filter.condition()));
    }
}
