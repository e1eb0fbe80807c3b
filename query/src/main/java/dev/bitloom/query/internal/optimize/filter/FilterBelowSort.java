package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import org.jspecify.annotations.Nullable;

/**
 * Filters before a sort. A top N is left alone, since a filter would change which rows it keeps.
 *
 * <pre>{@code
 * FROM (FROM t ORDER BY a) WHERE b = 1
 *   becomes FROM t WHERE b = 1 ORDER BY a
 * }</pre>
 */
public final class FilterBelowSort {
    private FilterBelowSort() {}

    public static @Nullable Plan apply(Plan.Filter filter, Plan.Sort sort, Rewriter rewriter) {
        return sort.keep() == Long.MAX_VALUE
                ? new Plan.Sort(rewriter.filter(sort.input(), filter.condition()), sort.keys(), sort.keep())
                : null;
    }
}
