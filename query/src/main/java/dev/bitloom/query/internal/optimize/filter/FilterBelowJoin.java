package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tests the terms that read only the left input before a left, semi, anti or mark join. Terms on the right input must stay
 * above: below, a row that fails them would come back with nulls.
 *
 * <pre>{@code
 * FROM t LEFT JOIN u USING (k) WHERE t.a = 1 AND u.b IS NULL
 *   becomes FROM (FROM t WHERE a = 1) t LEFT JOIN u USING (k) WHERE u.b IS NULL
 * }</pre>
 */
public final class FilterBelowJoin {
    private FilterBelowJoin() {}

    public static @Nullable Plan apply(Plan.Filter filter, Plan.Join join, Rewriter rewriter) {
        if (join.kind() == JoinKind.FULL) {
            return null;
        }
        int width = join.left().types().size();
        boolean dropsRows = join.kind() == JoinKind.SEMI || join.kind() == JoinKind.ANTI;
        List<Expr> before = new ArrayList<>();
        List<Expr> after = new ArrayList<>();
        for (Expr term : Conjuncts.factored(filter.condition())) {
            // A term that can fail must not see rows that the join, or an earlier term, would have dropped.
            if (Conjuncts.within(term, 0, width) && !(term.fails() && (dropsRows || !after.isEmpty()))) {
                before.add(term);
            } else {
                before.add(Conjuncts.implied(term, 0, width));
                after.add(term);
            }
        }
        Plan left = rewriter.filter(join.left(), Conjuncts.all(before));
        return Plan.filter(new Plan.Join(join.kind(), left, join.right(), join.condition()), Conjuncts.all(after));
    }
}
