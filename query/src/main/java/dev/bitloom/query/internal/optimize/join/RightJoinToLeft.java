package dev.bitloom.query.internal.optimize.join;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Swaps the inputs of a right join, so that nothing else has to know that kind.
 *
 * <pre>{@code
 * SELECT t.*, u.* FROM t RIGHT JOIN u ON t.k = u.k
 *   becomes SELECT t.*, u.* FROM u LEFT JOIN t ON t.k = u.k
 * }</pre>
 */
public final class RightJoinToLeft {
    private RightJoinToLeft() {}

    public static @Nullable Plan apply(Plan.Join join, Rewriter rewriter) {
        if (join.kind() != JoinKind.RIGHT) {
            return null;
        }
        int left = join.left().types().size();
        int right = join.right().types().size();
        Expr condition =
                Conjuncts.renumbered(join.condition(), column -> column < left ? column + right : column - left);
        Plan swapped = rewriter.join(JoinKind.LEFT, join.right(), join.left(), condition);
        List<Expr> columns = PlanTree.columns(swapped);
        Collections.rotate(columns, left);
        return rewriter.project(swapped, columns);
    }
}
