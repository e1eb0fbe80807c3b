package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.plan.WindowFunction;
import org.jspecify.annotations.Nullable;

/**
 * Tells a window that only the first rows of each partition will pass the filter, so that it can drop the others before it
 * sorts them. The filter stays.
 *
 * <pre>{@code
 * FROM t QUALIFY row_number() OVER (PARTITION BY k ORDER BY a) <= 3
 *   becomes a window over the top 3 rows of each k
 * }</pre>
 */
public final class RankFilterToTopN {
    private RankFilterToTopN() {}

    public static @Nullable Plan apply(Plan.Filter filter, Plan.Window window, Rewriter rewriter) {
        if (!window.calls().stream().allMatch(call -> WindowFunction.in(call).countsRowsBefore())) {
            return null;
        }
        int width = window.input().types().size();
        long keep = window.keep();
        for (Expr term : Conjuncts.of(filter.condition())) {
            int outcomes = Comparisons.outcomes(term);
            if (outcomes != 0
                    && (outcomes & Comparisons.GREATER) == 0
                    && term.argument(0).bare().isColumn()
                    && term.argument(0).bare().index() >= width
                    && term.argument(1).isConstant()
                    && term.argument(1).value() instanceof Ints bound
                    && !bound.wide) {
                keep = Math.clamp(bound.values[0], 0, keep);
            }
        }
        if (keep == window.keep()) {
            return null;
        }
        return rewriter.filter(
                new Plan.Window(
                        window.input(), window.partition(), window.order(), window.directions(), window.calls(), keep),
                filter.condition());
    }
}
