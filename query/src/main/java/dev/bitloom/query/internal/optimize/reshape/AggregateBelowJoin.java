package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.optimize.runtime.PlanEstimates;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.EqualColumns;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Groups some inputs of a join before the others are joined, by the join's keys and whatever else is read of them. The join
 * then sees one row for each group. Starting from the largest input, it tries ever more of them and takes the cheapest choice.
 *
 * <pre>{@code
 * SELECT name, sum(a), count(*) FROM sales JOIN parts USING (id) GROUP BY name
 *   becomes SELECT name, sum(s), sum(n) FROM (SELECT id, sum(a) AS s, count(*) AS n FROM sales GROUP BY id)
 *       JOIN parts USING (id) GROUP BY name
 * }</pre>
 */
public final class AggregateBelowJoin {
    private static final int MAX_INPUTS = 12;
    private static final double UNCACHED_PROBE_NANOS = 8;
    private static final double CACHED_ROWS = 1 << 16;

    private final Plan.Group group;
    private final Plan join;
    private final JoinInputs inputs;
    private final Expr condition;
    private final EqualColumns equal;
    private final RunKnowledge run;
    private final PlanEstimates estimates;
    private final double rows;
    private final GroupingCost whole;

    /** One way to split the grouping. With claims that hold, the merging grouping is left out. */
    private record Choice(
            Plan.Group merging, double cost, @Nullable List<UniqueKeys.Claim> claims) {}

    private AggregateBelowJoin(Plan.Group group, RunKnowledge run) {
        this.group = group;
        this.run = run;
        join = group.input();
        inputs = JoinInputs.of(join);
        condition = PlanTree.expressions(join).getFirst();
        equal = new EqualColumns(condition);
        estimates = run.estimates();
        rows = estimates.rows(join);
        whole = new GroupingCost(join, group.keys(), group.calls().size(), estimates);
    }

    /** {@code again} puts the partial grouping through the rules. */
    public static @Nullable Plan apply(Plan.Group group, RunKnowledge run, UnaryOperator<Plan> again) {
        boolean joins = group.input() instanceof Plan.Product product
                ? product.inputs().size() <= MAX_INPUTS
                : group.input() instanceof Plan.Join join
                        && join.kind() != JoinKind.FULL
                        && join.kind() != JoinKind.MARK;
        // Few rows cannot repay even the search.
        if (!joins || !run.pays(10 * run.estimates().rows(group.input()), 0)) {
            return null;
        }
        AggregateBelowJoin rule = new AggregateBelowJoin(group, run);
        double plain = rule.whole.of(rule.rows) + rule.rows * rule.probes(new BitSet());
        Choice best = rule.best();
        // A claim that has failed is not made again.
        while (best != null
                && run.pays(plain, best.cost)
                && best.claims != null
                && !run.keys().hold(best.claims)) {
            best = rule.best();
        }
        if (best == null || !run.pays(plain, best.cost)) {
            return null;
        }
        Plan joined = best.merging.input();
        Plan partial = PlanTree.inputs(joined).get(rule.place());
        Plan.Group merging = new Plan.Group(
                PlanTree.rebuild(joined, input -> input == partial ? again.apply(input) : input, expr -> expr),
                best.merging.keys(),
                best.merging.calls());
        return best.claims == null ? merging : DropGroupOfUniqueRows.projection(merging, run);
    }

    /** Which input of the new join the partial grouping is. */
    private int place() {
        return join instanceof Plan.Join step && step.kind() == JoinKind.LEFT ? inputs.largest(estimates) : 0;
    }

    private @Nullable Choice best() {
        BitSet chosen = new BitSet();
        chosen.set(join instanceof Plan.Product ? inputs.largest(estimates) : place());
        Choice best = inputs.get(chosen.nextSetBit(0)) instanceof Plan.Group ? null : choice(chosen);
        while (chosen.cardinality() + 1 < inputs.size()) {
            BitSet next = null;
            Choice cheapest = null;
            for (BitSet more : neighbours(chosen)) {
                Choice choice = choice(more);
                if (next == null || isCheaper(choice, cheapest)) {
                    next = more;
                    cheapest = choice;
                }
            }
            if (next == null) {
                break;
            }
            chosen = next;
            best = isCheaper(cheapest, best) ? cheapest : best;
        }
        return best;
    }

    private static boolean isCheaper(@Nullable Choice choice, @Nullable Choice other) {
        return choice != null && (other == null || choice.cost < other.cost);
    }

    /** The chosen inputs with one more that a key ties to them. */
    private Set<BitSet> neighbours(BitSet chosen) {
        Set<BitSet> neighbours = new LinkedHashSet<>();
        for (Expr term : Conjuncts.of(condition)) {
            BitSet more = inputs.owners(term);
            if (Conjuncts.isEquality(term) && more.intersects(chosen)) {
                more.or(chosen);
                if (more.cardinality() == chosen.cardinality() + 1) {
                    neighbours.add(more);
                }
            }
        }
        return neighbours;
    }

    private @Nullable Choice choice(BitSet chosen) {
        Choice merged = choice(chosen, false);
        boolean mergeable = group.calls().stream()
                .map(PrimitiveAggregate::in)
                .noneMatch(call -> call.distinct() || call.keepsValues());
        Choice complete = mergeable ? null : choice(chosen, true);
        return isCheaper(complete, merged) ? complete : merged;
    }

    private @Nullable Choice choice(BitSet chosen, boolean complete) {
        BitSet columns = inputs.columns(chosen);
        PartialAggregation split = new PartialAggregation(
                seenByCondition(), new PartialAggregation.Side(columns, place() == 1, complete), run.facts());
        List<Expr> inside = new ArrayList<>();
        List<Expr> between = new ArrayList<>();
        for (Expr term : Conjuncts.of(condition)) {
            BitSet others = term.columns();
            others.andNot(columns);
            if (others.isEmpty() && join instanceof Plan.Product) {
                inside.add(term);
            } else {
                between.add(split.keyed(term));
            }
        }
        Plan.Group top = split.split(group);
        if (!split.isPossible()) {
            return null;
        }
        IntUnaryOperator within = column -> columns.get(0, column).cardinality();
        UnaryOperator<Expr> moved = expr -> Conjuncts.renumbered(expr, within);
        List<Plan> grouped = chosen.stream().mapToObj(inputs::get).toList();
        Plan side = grouped.size() == 1
                ? Plan.filter(grouped.getFirst(), moved.apply(Conjuncts.all(inside)))
                : new Plan.Product(grouped, moved.apply(Conjuncts.all(inside)));
        Plan.Group partial = new Plan.Group(
                side,
                split.keys().stream().map(moved).toList(),
                split.calls().stream().map(moved).toList());

        int first = place() == 1 ? inputs.end(0) : 0;
        int shift = place() == 1 ? 0 : partial.types().size();
        IntUnaryOperator others = column -> shift + column - within.applyAsInt(column);
        List<Plan> parts = new ArrayList<>();
        IntStream.range(0, inputs.size()).filter(i -> !chosen.get(i)).forEach(i -> parts.add(inputs.get(i)));
        parts.add(place(), partial);
        Expr on = Conjuncts.all(split.placed(between, first, others));
        Plan joined = join instanceof Plan.Join step
                ? new Plan.Join(step.kind(), parts.get(0), parts.get(1), on)
                : new Plan.Product(parts, on);
        Plan.Group merging = new Plan.Group(
                joined, split.placed(top.keys(), first, others), split.placed(top.calls(), first, others));
        return priced(chosen, split, side, merging, complete);
    }

    /** A step with the columns of both sides, which a semi join itself does not give. */
    private Plan seenByCondition() {
        return join instanceof Plan.Join step && !step.kind().pairs()
                ? new Plan.Product(PlanTree.inputs(join), Expr.TRUE)
                : join;
    }

    private @Nullable Choice priced(
            BitSet chosen, PartialAggregation split, Plan side, Plan.Group merging, boolean complete) {
        // The keys of the other inputs filter the scans below the partial grouping, so it sees no more rows than the
        // join gave.
        double largest = estimates.rows(inputs.get(inputs.largest(estimates)));
        double seen = Math.min(rows, rows <= largest && chosen.cardinality() > 1 ? rows : estimates.rows(side));
        GroupingCost partial =
                new GroupingCost(join, split.keys(), split.calls().size(), estimates, this::mostValues);
        double groups = partial.groups(seen);
        double joined = groups * rows / seen;
        double cost = partial.of(seen)
                + seen * (probes(new BitSet()) - probes(chosen))
                + joined * probes(chosen)
                + groups * RunKnowledge.BUILD_NANOS;
        List<UniqueKeys.Claim> claims =
                DropGroupOfUniqueRows.canFail(group, run) ? null : DropGroupOfUniqueRows.claims(merging, run);
        if (claims != null && (complete || run.ignoresCost() || run.keys().cost(claims) < whole.of(joined))) {
            return new Choice(merging, cost + run.keys().cost(claims), claims);
        }
        return complete ? null : new Choice(merging, cost + whole.of(joined), null);
    }

    /** A key has no more values that matter than an input has rows whose column it must equal. */
    private double mostValues(Expr key) {
        double most = Double.POSITIVE_INFINITY;
        for (Expr other : key.bare().isColumn() && join instanceof Plan.Product
                ? equal.with(key.bare().index())
                : List.<Expr>of()) {
            most = Math.min(most, estimates.rows(inputs.get(inputs.owner(other.index()))));
        }
        return key.columns().isEmpty()
                ? 1
                : inputs.owners(key).cardinality() > 1
                        ? most
                        : Math.min(
                                most,
                                estimates.rows(inputs.get(inputs.owners(key).nextSetBit(0))));
    }

    /** What it costs one row to probe all inputs but the largest and the chosen ones. */
    private double probes(BitSet chosen) {
        int largest = inputs.largest(estimates);
        double nanos = 0;
        for (int i = chosen.nextClearBit(0); i < inputs.size(); i = chosen.nextClearBit(i + 1)) {
            nanos += i == largest
                    ? 0
                    : estimates.rows(inputs.get(i)) < CACHED_ROWS ? RunKnowledge.PROBE_NANOS : UNCACHED_PROBE_NANOS;
        }
        return nanos;
    }
}
