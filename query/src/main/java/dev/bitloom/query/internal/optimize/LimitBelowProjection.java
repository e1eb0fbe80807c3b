package dev.bitloom.query.internal.optimize;

import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;

/**
 * Limits before a projection, so that the limit reaches a sort or a scan.
 *
 * <pre>{@code
 * FROM (SELECT f(a) FROM t) LIMIT 5
 *   becomes SELECT f(a) FROM (FROM t LIMIT 5)
 * }</pre>
 */
final class LimitBelowProjection {
    private LimitBelowProjection() {}

    static Plan apply(Plan.Limit limit, Plan.Project project, Rewriter rewriter) {
        return new Plan.Project(rewriter.limit(project.input(), limit.offset(), limit.limit()), project.columns());
    }
}
