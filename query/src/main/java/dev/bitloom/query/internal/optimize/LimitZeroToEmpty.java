package dev.bitloom.query.internal.optimize;

import dev.bitloom.query.internal.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * Runs nothing for a limit of no rows, with which tools ask for a query's columns.
 *
 * <pre>{@code
 * SELECT k, count(*) FROM t GROUP BY k LIMIT 0
 *   becomes no rows
 * }</pre>
 */
final class LimitZeroToEmpty {
    private LimitZeroToEmpty() {}

    static @Nullable Plan apply(Plan.Limit limit) {
        return limit.limit() == 0 ? Plan.empty(limit.types()) : null;
    }
}
