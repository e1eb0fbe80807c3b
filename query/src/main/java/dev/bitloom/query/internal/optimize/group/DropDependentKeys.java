package dev.bitloom.query.internal.optimize.group;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Leaves out the keys that cannot split a group: constants, and functions of columns that are keys themselves. They are
 * computed once for each group instead.
 *
 * <pre>{@code
 * SELECT a, a + 1, count(*) FROM t GROUP BY a, a + 1
 *   becomes SELECT a, a + 1, count(*) FROM t GROUP BY a
 * }</pre>
 */
public final class DropDependentKeys {
    private DropDependentKeys() {}

    public static @Nullable Plan apply(Plan.Group group, Rewriter rewriter) {
        BitSet plain = new BitSet();
        for (Expr key : group.keys()) {
            if (key.isColumn() && Comparisons.equalMeansSame(key.type())) {
                plain.set(key.index());
            }
        }
        List<Expr> needed = new ArrayList<>();
        for (Expr key : group.keys()) {
            BitSet others = key.columns();
            others.andNot(plain);
            if (key.isColumn() || !others.isEmpty()) {
                needed.add(key);
            }
        }
        if (plain.isEmpty() || needed.size() == group.keys().size()) {
            return null;
        }
        Plan groups = rewriter.group(group.input(), needed, group.calls());
        List<Expr> results = PlanTree.columns(groups);
        List<Expr> columns = new ArrayList<>();
        for (Expr key : group.keys()) {
            columns.add(key.replace(node -> needed.contains(node) ? results.get(needed.indexOf(node)) : null));
        }
        columns.addAll(results.subList(needed.size(), results.size()));
        return rewriter.project(groups, columns);
    }
}
