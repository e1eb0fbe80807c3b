package dev.bitloom.query.internal.optimize.join;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.sql.StatementLimits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes one step of nested inner joins, so that a run is free to choose their order.
 *
 * <pre>{@code
 * FROM (t JOIN u ON t.k = u.k) JOIN v ON u.j = v.j
 *   becomes FROM t, u, v WHERE t.k = u.k AND u.j = v.j
 * }</pre>
 */
public final class MergeInnerJoins {
    private MergeInnerJoins() {}

    public static @Nullable Plan apply(Plan.Product product, Rewriter rewriter) {
        List<Plan> inputs = new ArrayList<>();
        List<Expr> terms = new ArrayList<>();
        int from = 0;
        for (Plan input : product.inputs()) {
            if (input instanceof Plan.Product(List<Plan> parts, Expr own)) {
                terms.add(Conjuncts.shifted(own, from));
                inputs.addAll(parts);
            } else {
                inputs.add(input);
            }
            from += input.types().size();
        }
        if (terms.isEmpty()) {
            return null;
        }
        if (inputs.size() > 2 * StatementLimits.TABLES) {
            throw StatementLimits.tooManyTables();
        }
        terms.add(product.condition());
        return rewriter.rewrite(new Plan.Product(inputs, Conjuncts.all(terms)));
    }
}
