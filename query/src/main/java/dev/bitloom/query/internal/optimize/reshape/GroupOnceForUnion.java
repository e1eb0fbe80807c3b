package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.SharedName;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads an input once for all the groupings of it in a union, as grouping sets are. It is grouped by all their keys together,
 * and each grouping merges those groups.
 *
 * <pre>{@code
 * SELECT a, b, sum(c) FROM t GROUP BY ROLLUP (a, b)
 *   becomes SELECT a, b, sum(s) FROM (SELECT a, b, sum(c) AS s FROM t GROUP BY a, b) GROUP BY ROLLUP (a, b)
 * }</pre>
 */
public final class GroupOnceForUnion {
    // Storing a column of a row, or reading it once more.
    private static final double COLUMN_NANOS = 1.5;

    private GroupOnceForUnion() {}

    /** {@code readers} counts the steps that read shared rows. */
    public static @Nullable Plan apply(Plan.Union union, RunKnowledge run, ToIntFunction<SharedName> readers) {
        List<Plan.Group> groups = new ArrayList<>();
        for (Plan branch : union.inputs()) {
            if (below(branch) instanceof Plan.Group group
                    && PlanTree.isCheap(group.input())
                    && (groups.isEmpty()
                            || group.input().equals(groups.getFirst().input()))) {
                groups.add(group);
            }
        }
        if (groups.size() < 2) {
            return null;
        }
        Plan input = groups.getFirst().input();
        PartialAggregation split = new PartialAggregation(input, null, run.facts());
        Map<Plan, Plan.Group> merging = new IdentityHashMap<>();
        groups.forEach(group -> merging.put(group, split.split(group)));
        if (!split.isPossible() || !pays(groups, split, run)) {
            return null;
        }
        Plan rows = input instanceof Plan.Shared shared && readers.applyAsInt(shared.name()) == groups.size()
                ? shared.input()
                : input;
        Plan finest = new Plan.Shared(new SharedName(""), run.rewriter().group(rows, split.keys(), split.calls()));
        return PlanTree.rebuild(
                union,
                branch -> merging.get(below(branch)) instanceof Plan.Group group
                        ? replaced(branch, split.over(finest, group))
                        : branch,
                expr -> expr);
    }

    private static boolean pays(List<Plan.Group> groups, PartialAggregation split, RunKnowledge run) {
        Plan input = groups.getFirst().input();
        double rows = run.estimates().rows(input);
        double reading = COLUMN_NANOS * (split.keys().size() + split.calls().size());
        GroupingCost finest =
                new GroupingCost(input, split.keys(), split.calls().size(), run.estimates());
        double before = input instanceof Plan.Shared ? rows * reading : 0;
        double after = finest.of(rows) + finest.groups(rows) * reading;
        for (Plan.Group group : groups) {
            GroupingCost own =
                    new GroupingCost(input, group.keys(), group.calls().size(), run.estimates());
            before += own.of(rows) + rows * reading;
            after += group.keys().containsAll(split.keys())
                    ? 0
                    : own.of(finest.groups(rows)) + finest.groups(rows) * reading;
        }
        // If one of the groupings is the finest, the others can only gain, however rough the estimates are.
        boolean includesFinest = groups.stream().anyMatch(group -> group.keys().containsAll(split.keys()));
        return run.pays(before, includesFinest ? 0 : after);
    }

    private static Plan below(Plan branch) {
        return branch instanceof Plan.Project || branch instanceof Plan.Filter
                ? below(PlanTree.inputs(branch).getFirst())
                : branch;
    }

    private static Plan replaced(Plan branch, Plan group) {
        return branch instanceof Plan.Group
                ? group
                : PlanTree.rebuild(branch, input -> replaced(input, group), expr -> expr);
    }
}
