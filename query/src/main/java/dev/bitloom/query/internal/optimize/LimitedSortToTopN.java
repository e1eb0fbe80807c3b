package dev.bitloom.query.internal.optimize;

import dev.bitloom.query.internal.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * Tells a sort how many rows will be read, so that it keeps no others.
 *
 * <pre>{@code
 * FROM t ORDER BY a LIMIT 5 OFFSET 2
 *   becomes the top 7 rows by a, without the first 2
 * }</pre>
 */
final class LimitedSortToTopN {
    private LimitedSortToTopN() {}

    static @Nullable Plan apply(Plan.Limit limit, Plan.Sort sort) {
        long end = limit.offset() + limit.limit();
        if (end < 0) {
            return null;
        }
        Plan top = new Plan.Sort(sort.input(), sort.keys(), Math.min(sort.keep(), end));
        return limit.offset() == 0 ? top : new Plan.Limit(top, limit.offset(), limit.limit());
    }
}
