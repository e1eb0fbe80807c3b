package dev.bitloom.query.internal.optimize.join;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a left join an inner one if the inner join above it drops the rows that have no match. A run can then order all
 * their inputs together.
 *
 * <pre>{@code
 * FROM t LEFT JOIN u USING (k) JOIN v ON u.b = v.j
 *   becomes FROM t JOIN u USING (k) JOIN v ON u.b = v.j
 * }</pre>
 */
public final class OuterJoinBelowInnerJoin {
    private OuterJoinBelowInnerJoin() {}

    public static @Nullable Plan apply(Plan.Product product, Rewriter rewriter) {
        List<Plan> inputs = new ArrayList<>();
        boolean changed = false;
        int from = 0;
        for (Plan input : product.inputs()) {
            inputs.add(withoutPadding(input, product.condition(), from, rewriter));
            changed |= inputs.getLast() != input;
            from += input.types().size();
        }
        return changed ? rewriter.rewrite(new Plan.Product(inputs, product.condition())) : null;
    }

    /** The input's columns start at {@code from}. A chain of left joins goes on in the left input. */
    private static Plan withoutPadding(Plan input, Expr condition, int from, Rewriter rewriter) {
        if (!(input instanceof Plan.Join join) || join.kind() != JoinKind.LEFT) {
            return input;
        }
        Plan left = withoutPadding(join.left(), condition, from, rewriter);
        boolean inner = Conjuncts.rejectsNulls(
                condition, from + left.types().size(), from + join.types().size());
        return inner
                ? rewriter.join(JoinKind.INNER, left, join.right(), join.condition())
                : left == join.left() ? input : new Plan.Join(JoinKind.LEFT, left, join.right(), join.condition());
    }
}
