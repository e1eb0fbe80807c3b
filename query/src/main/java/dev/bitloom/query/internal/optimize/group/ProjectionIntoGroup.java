package dev.bitloom.query.internal.optimize.group;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Inlining;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes a projection into the grouping above it, which can then work on a scan's packed values.
 *
 * <pre>{@code
 * SELECT k, sum(b) FROM (SELECT k, a * 2 AS b FROM t) GROUP BY k
 *   becomes SELECT k, sum(a * 2) FROM t GROUP BY k
 * }</pre>
 */
public final class ProjectionIntoGroup {
    private ProjectionIntoGroup() {}

    public static @Nullable Plan apply(Plan.Group group, Plan.Project project, Rewriter rewriter) {
        List<Expr> columns = project.columns();
        return Inlining.fits(group.keys(), columns) && Inlining.fits(group.calls(), columns)
                ? rewriter.group(
                        project.input(), Inlining.apply(group.keys(), columns), Inlining.apply(group.calls(), columns))
                : null;
    }
}
