package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;

/**
 * Hands a filter to the scan below it, which tests it on statistics and on packed values.
 *
 * <pre>{@code
 * FROM t WHERE a > 1
 *   becomes a scan of t where a > 1
 * }</pre>
 */
public final class FilterIntoScan {
    private FilterIntoScan() {}

    public static Plan apply(Plan.Filter filter, Plan.Scan scan) {
        return scan.withFilter(Conjuncts.both(scan.filter(), filter.condition()));
    }
}
