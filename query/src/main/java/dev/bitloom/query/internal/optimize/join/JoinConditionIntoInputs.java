package dev.bitloom.query.internal.optimize.join;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves the terms of a join's condition that read one input into that input, if its rows without a match are dropped anyway.
 * Terms that all sides of an OR share are taken out of it first, since they may be keys.
 *
 * <pre>{@code
 * FROM t LEFT JOIN u ON t.k = u.k AND u.b = 1
 *   becomes FROM t LEFT JOIN (FROM u WHERE b = 1) u ON t.k = u.k
 * }</pre>
 */
public final class JoinConditionIntoInputs {
    private JoinConditionIntoInputs() {}

    public static @Nullable Plan apply(Plan.Join join, Rewriter rewriter) {
        int width = join.left().types().size();
        List<Expr> ofLeft = new ArrayList<>();
        List<Expr> ofRight = new ArrayList<>();
        List<Expr> rest = new ArrayList<>();
        for (Expr term : Conjuncts.factored(join.condition())) {
            if (join.kind().dropsUnmatched(false) && Conjuncts.within(term, width, Integer.MAX_VALUE)) {
                ofRight.add(term);
            } else if (join.kind().dropsUnmatched(true) && Conjuncts.within(term, 0, width)) {
                ofLeft.add(term);
            } else {
                rest.add(term);
            }
        }
        Expr condition = Conjuncts.all(rest);
        if (condition.equals(join.condition())) {
            return null;
        }
        return rewriter.join(
                join.kind(),
                rewriter.filter(join.left(), Conjuncts.all(ofLeft)),
                rewriter.filter(join.right(), Conjuncts.shifted(Conjuncts.all(ofRight), -width)),
                condition);
    }
}
