package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Leaves out a left join of which nothing reads the right side, if no row can have two matches.
 *
 * <pre>{@code
 * SELECT sum(a) FROM sales LEFT JOIN parts USING (id)
 *   becomes SELECT sum(a) FROM sales, if no two parts have the same id
 * }</pre>
 */
public final class DropUnreadLeftJoin {
    private DropUnreadLeftJoin() {}

    public static @Nullable Plan apply(Plan.Join join, BitSet needed, RunKnowledge run) {
        if (join.kind() != JoinKind.LEFT
                || needed.length() > join.left().types().size()
                || !(run.keys().ofMatches(join) instanceof List<UniqueKeys.Claim> claims)
                || !run.pays(run.joining(join.left(), join.right()), run.keys().cost(claims))
                || !run.keys().hold(claims)) {
            return null;
        }
        List<Expr> columns = PlanTree.columns(join.left());
        join.right().types().forEach(type -> columns.add(Expr.nullOf(type)));
        return run.rewriter().project(join.left(), columns);
    }
}
