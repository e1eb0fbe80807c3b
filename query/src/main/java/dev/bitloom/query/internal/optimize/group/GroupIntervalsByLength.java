package dev.bitloom.query.internal.optimize.group;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Groups intervals by their length, as SQL compares them, and lets one of each group stand for it.
 *
 * <pre>{@code
 * SELECT DISTINCT span FROM t
 *   gives one row for '1 day' and '24 hours'
 * }</pre>
 */
public final class GroupIntervalsByLength {
    private GroupIntervalsByLength() {}

    public static @Nullable Plan apply(Plan.Group group) {
        List<Expr> lengths = new ArrayList<>();
        for (Expr key : group.keys()) {
            lengths.add(Comparisons.key(key));
        }
        if (lengths.equals(group.keys())) {
            return null;
        }
        List<Expr> calls = new ArrayList<>();
        group.keys().forEach(key -> calls.add(PrimitiveAggregate.of(PrimitiveAggregate.Kind.MIN, key.type(), key)));
        calls.addAll(group.calls());
        Plan groups = new Plan.Group(group.input(), lengths, calls);
        return new Plan.Project(groups, PlanTree.columns(groups, lengths.size(), lengths.size() + calls.size()));
    }
}
