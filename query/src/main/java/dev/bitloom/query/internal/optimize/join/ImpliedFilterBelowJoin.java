package dev.bitloom.query.internal.optimize.join;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Filters a join's right input by what an OR in the condition implies of it. The condition stays.
 *
 * <pre>{@code
 * FROM t LEFT JOIN u ON (t.a = 1 AND u.b = 1) OR (t.a = 2 AND u.b = 2)
 *   also filters u by b = 1 OR b = 2
 * }</pre>
 */
public final class ImpliedFilterBelowJoin {
    private ImpliedFilterBelowJoin() {}

    public static @Nullable Plan apply(Plan.Join join, Rewriter rewriter) {
        if (!join.kind().dropsUnmatched(false)) {
            return null;
        }
        int width = join.left().types().size();
        List<Expr> implied = new ArrayList<>();
        for (Expr term : Conjuncts.of(join.condition())) {
            implied.add(Conjuncts.implied(term, width, Integer.MAX_VALUE));
        }
        Plan right = rewriter.filter(join.right(), Conjuncts.shifted(Conjuncts.all(implied), -width));
        return right == join.right() ? null : new Plan.Join(join.kind(), join.left(), right, join.condition());
    }
}
