package dev.bitloom.query.internal.optimize;

import dev.bitloom.query.internal.plan.Inlining;
import dev.bitloom.query.internal.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * Makes one projection of two, so that columns which nothing reads are never computed.
 *
 * <pre>{@code
 * SELECT b * 2 FROM (SELECT a + 1 AS b, f(c) FROM t)
 *   becomes SELECT (a + 1) * 2 FROM t
 * }</pre>
 */
final class MergeProjections {
    private MergeProjections() {}

    static @Nullable Plan apply(Plan.Project project, Plan.Project below) {
        return Inlining.fits(project.columns(), below.columns())
                ? new Plan.Project(below.input(), Inlining.apply(project.columns(), below.columns()))
                : null;
    }
}
