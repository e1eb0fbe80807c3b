package dev.bitloom.query.internal.optimize.join;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.JoinKeys;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Answers whether some match is less, greater or unequal from the least and the greatest value of each key. A semi, anti
 * or mark join then tests one row for each key, however many it has.
 *
 * <pre>{@code
 * FROM t SEMI JOIN u ON t.k = u.k AND t.a < u.b
 *   becomes FROM t SEMI JOIN (SELECT k, min(b) AS least, max(b) AS most FROM u GROUP BY k) u
 *           ON t.k = u.k AND (t.a < least OR t.a < most)
 * }</pre>
 */
public final class SemiJoinByExtremes {
    private SemiJoinByExtremes() {}

    public static @Nullable Plan apply(Plan.Join join, Rewriter rewriter) {
        if (join.kind().pairs()) {
            return null;
        }
        int width = join.left().types().size();
        JoinKeys keys = JoinKeys.of(join.condition(), width);
        Expr test = keys.rest();
        int outcomes = Comparisons.outcomes(test);
        int side = outcomes == 0 ? -1 : JoinKeys.rightSide(test, width);
        if (side < 0) {
            return null;
        }
        Expr value = Conjuncts.shifted(test.argument(side), -width);
        List<Expr> terms = new ArrayList<>();
        for (int i = 0; i < keys.left().size(); i++) {
            terms.add(
                    keys.equality(i, Expr.column(width + i, keys.right().get(i).type())));
        }
        List<Expr> calls = new ArrayList<>();
        List<Expr> tests = new ArrayList<>();
        for (PrimitiveAggregate.Kind kind : List.of(PrimitiveAggregate.Kind.MIN, PrimitiveAggregate.Kind.MAX)) {
            Expr extreme = Expr.column(width + keys.right().size() + calls.size(), value.type());
            calls.add(PrimitiveAggregate.of(kind, value.type(), value));
            tests.add(Comparisons.compare(
                    outcomes, side == 0 ? extreme : test.argument(0), side == 0 ? test.argument(1) : extreme));
        }
        terms.add(Expr.junction(Expr.Form.OR, tests));
        return new Plan.Join(
                join.kind(), join.left(), rewriter.group(join.right(), keys.right(), calls), Conjuncts.all(terms));
    }
}
