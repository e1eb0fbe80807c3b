package dev.bitloom.query.internal.optimize.group;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import org.jspecify.annotations.Nullable;

/**
 * Does not sort rows for aggregates to which their order makes no difference.
 *
 * <pre>{@code
 * SELECT sum(a) FROM (FROM t ORDER BY b)
 *   becomes SELECT sum(a) FROM t
 * }</pre>
 */
public final class DropSortBelowGroup {
    private DropSortBelowGroup() {}

    public static @Nullable Plan apply(Plan.Group group, Plan.Sort sort, Rewriter rewriter) {
        return sort.keep() == Long.MAX_VALUE
                        && group.calls().stream()
                                .noneMatch(call -> PrimitiveAggregate.in(call).isOrdered())
                ? rewriter.group(sort.input(), group.keys(), group.calls())
                : null;
    }
}
