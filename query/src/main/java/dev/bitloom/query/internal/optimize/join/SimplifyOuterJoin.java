package dev.bitloom.query.internal.optimize.join;

import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.sql.JoinKind;
import org.jspecify.annotations.Nullable;

/**
 * Makes an outer join a simpler one if the filter above it drops the rows that have no match.
 *
 * <pre>{@code
 * FROM t LEFT JOIN u USING (k) WHERE u.b > 1
 *   becomes FROM t JOIN u USING (k) WHERE u.b > 1
 * }</pre>
 */
public final class SimplifyOuterJoin {
    private SimplifyOuterJoin() {}

    public static @Nullable Plan apply(Plan.Filter filter, Plan.Join join, Rewriter rewriter) {
        int width = join.left().types().size();
        boolean full = join.kind() == JoinKind.FULL;
        JoinKind simpler;
        if (join.kind().pairs()
                && Conjuncts.rejectsNulls(
                        filter.condition(), width, join.types().size())) {
            simpler = full ? JoinKind.RIGHT : JoinKind.INNER;
        } else if (full && Conjuncts.rejectsNulls(filter.condition(), 0, width)) {
            simpler = JoinKind.LEFT;
        } else {
            return null;
        }
        return rewriter.filter(rewriter.join(simpler, join.left(), join.right(), join.condition()), filter.condition());
    }
}
