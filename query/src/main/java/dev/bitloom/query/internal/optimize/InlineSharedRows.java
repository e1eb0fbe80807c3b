package dev.bitloom.query.internal.optimize;

import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import org.jspecify.annotations.Nullable;

/**
 * Writes a WITH query into its readers, where their filters reach it, if it is read once or is no more than a scan.
 *
 * <pre>{@code
 * WITH w AS (SELECT k, sum(a) FROM t GROUP BY k) FROM w WHERE k = 1
 *   becomes FROM (SELECT k, sum(a) FROM t GROUP BY k) WHERE k = 1
 * }</pre>
 */
final class InlineSharedRows {
    private InlineSharedRows() {}

    static @Nullable Plan apply(Plan.Shared shared, PlanCensus census) {
        return census.readers(shared.name()) == 1 || PlanTree.isCheap(shared.input()) ? shared.input() : null;
    }
}
