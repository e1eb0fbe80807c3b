package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Inlining;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Filters before a projection, with the projection's expressions written into the condition.
 *
 * <pre>{@code
 * FROM (SELECT a + 1 AS b FROM t) WHERE b > 5
 *   becomes SELECT a + 1 FROM t WHERE a + 1 > 5
 * }</pre>
 */
public final class FilterBelowProjection {
    private FilterBelowProjection() {}

    public static @Nullable Plan apply(Plan.Filter filter, Plan.Project project, Rewriter rewriter) {
        List<Expr> condition = List.of(filter.condition());
        if (!Inlining.fits(condition, project.columns())) {
            return null;
        }
        Expr inlined = Inlining.apply(condition, project.columns()).getFirst();
        return new Plan.Project(rewriter.filter(project.input(), inlined), project.columns());
    }
}
