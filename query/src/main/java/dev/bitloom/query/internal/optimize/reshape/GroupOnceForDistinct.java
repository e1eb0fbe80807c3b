package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Plan;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the input once for aggregates that would each take a pass of their own: DISTINCT ones of different arguments, and
 * the others. It is first grouped by the keys and all those arguments.
 *
 * <pre>{@code
 * SELECT k, count(DISTINCT a), sum(b) FROM t GROUP BY k
 *   becomes SELECT k, count(DISTINCT a), sum(s) FROM (SELECT k, a, sum(b) AS s FROM t GROUP BY k, a) GROUP BY k
 * }</pre>
 */
public final class GroupOnceForDistinct {
    private static final double SCAN_NANOS = 1;
    private static final double JOIN_NANOS = 6;

    private GroupOnceForDistinct() {}

    /** The arguments by which each pass groups, beside the keys. */
    private static Set<List<Expr>> passes(Plan.Group group) {
        Set<List<Expr>> passes = new LinkedHashSet<>();
        for (Expr call : group.calls()) {
            passes.add(PrimitiveAggregate.in(call).distinct() ? call.arguments() : List.of());
        }
        return passes;
    }

    /** {@code again} puts the first grouping through the rules. */
    public static @Nullable Plan apply(Plan.Group group, RunKnowledge run, UnaryOperator<Plan> again) {
        Set<List<Expr>> passes = passes(group);
        if (passes.size() < 2) {
            return null;
        }
        Plan input = group.input();
        PartialAggregation split = new PartialAggregation(input, null, run.facts());
        Plan.Group merging = split.split(group);
        if (!split.isPossible()) {
            return null;
        }
        double rows = run.estimates().rows(input);
        GroupingCost first = new GroupingCost(input, split.keys(), split.calls().size(), run.estimates());
        // With one set of arguments, the first grouping has made them distinct.
        boolean settled = passes.stream().filter(pass -> !pass.isEmpty()).count() == 1
                && group.calls().stream()
                        .filter(call -> PrimitiveAggregate.in(call).distinct())
                        .allMatch(call -> call.arguments().stream()
                                .noneMatch(argument -> argument.columns().isEmpty()));
        double before = 0;
        double after = first.of(rows) + reading(input, run);
        for (List<Expr> pass : passes) {
            List<Expr> keys =
                    Stream.concat(group.keys().stream(), pass.stream()).toList();
            GroupingCost own =
                    new GroupingCost(input, keys, pass.isEmpty() ? split.calls().size() : 0, run.estimates());
            before += own.of(rows) + reading(input, run);
            after += settled && !pass.isEmpty() ? 0 : own.of(first.groups(rows));
        }
        if (!run.pays(before, after)) {
            return null;
        }
        Plan.Group top = split.over(again.apply(new Plan.Group(input, split.keys(), split.calls())), merging);
        return settled
                ? new Plan.Group(
                        top.input(),
                        top.keys(),
                        top.calls().stream()
                                .map(GroupOnceForDistinct::ofAllRows)
                                .toList())
                : top;
    }

    private static Expr ofAllRows(Expr call) {
        return Expr.aggregate(PrimitiveAggregate.in(call).withDistinct(false), call.type(), call.arguments());
    }

    /** What each pass spends before it has the rows. The groups and the build sides below it are made only once. */
    private static double reading(Plan plan, RunKnowledge run) {
        double rows = run.estimates().rows(plan);
        if (plan instanceof Plan.Product || plan instanceof Plan.Join) {
            JoinInputs inputs = JoinInputs.of(plan);
            return reading(inputs.get(inputs.largest(run.estimates())), run) + JOIN_NANOS * (inputs.size() - 1) * rows;
        }
        return SCAN_NANOS * rows;
    }
}
