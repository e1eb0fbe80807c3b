package dev.bitloom.query.internal.optimize.runtime;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Computes only the aggregates that some later step reads.
 *
 * <pre>{@code
 * SELECT k, n FROM (SELECT k, count(*) AS n, median(a) FROM t GROUP BY k)
 *   becomes SELECT k, count(*) FROM t GROUP BY k
 * }</pre>
 */
public final class DropUnusedAggregates {
    private DropUnusedAggregates() {}

    public static Plan apply(Plan.Group group, BitSet needed) {
        int keys = group.keys().size();
        if (needed.nextClearBit(keys) >= keys + group.calls().size()) {
            return group;
        }
        List<Expr> used = new ArrayList<>();
        List<Expr> columns = PlanTree.columns(group, 0, keys);
        for (Expr call : group.calls()) {
            if (needed.get(columns.size())) {
                columns.add(Expr.column(keys + used.size(), call.type()));
                used.add(call);
            } else {
                columns.add(Expr.nullOf(call.type()));
            }
        }
        return new Plan.Project(new Plan.Group(group.input(), group.keys(), used), columns);
    }
}
