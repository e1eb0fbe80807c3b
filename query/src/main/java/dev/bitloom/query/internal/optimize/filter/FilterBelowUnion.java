package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;

/**
 * Filters each input of a union.
 *
 * <pre>{@code
 * FROM (FROM t UNION ALL FROM u) WHERE a = 1
 *   becomes FROM t WHERE a = 1 UNION ALL FROM u WHERE a = 1
 * }</pre>
 */
public final class FilterBelowUnion {
    private FilterBelowUnion() {}

    public static Plan apply(Plan.Filter filter, Plan.Union union, Rewriter rewriter) {
        return new Plan.Union(union.inputs().stream()
                .map(input -> rewriter.filter(input, filter.condition()))
                .toList());
    }
}
