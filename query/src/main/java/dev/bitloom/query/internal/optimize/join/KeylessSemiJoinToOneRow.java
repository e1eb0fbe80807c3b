package dev.bitloom.query.internal.optimize.join;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import org.jspecify.annotations.Nullable;

/**
 * Reads one row of the right input of a semi, anti or mark join without a condition, since any row is a match.
 *
 * <pre>{@code
 * FROM t SEMI JOIN u ON true
 *   becomes FROM t SEMI JOIN (FROM u LIMIT 1) ON true
 * }</pre>
 */
public final class KeylessSemiJoinToOneRow {
    private KeylessSemiJoinToOneRow() {}

    public static @Nullable Plan apply(Plan.Join join, Rewriter rewriter) {
        return !join.kind().pairs() && join.condition().equals(Expr.TRUE)
                ? new Plan.Join(join.kind(), join.left(), rewriter.limit(join.right(), 0, 1), Expr.TRUE)
                : null;
    }
}
