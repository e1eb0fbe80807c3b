package dev.bitloom.query.internal.optimize;

import dev.bitloom.query.internal.optimize.reshape.AggregateBelowJoin;
import dev.bitloom.query.internal.optimize.reshape.DropGroupOfUniqueRows;
import dev.bitloom.query.internal.optimize.reshape.DropUnreadLeftJoin;
import dev.bitloom.query.internal.optimize.reshape.FetchColumnsAfterTopN;
import dev.bitloom.query.internal.optimize.reshape.GroupOnceForDistinct;
import dev.bitloom.query.internal.optimize.reshape.GroupOnceForUnion;
import dev.bitloom.query.internal.optimize.reshape.JoinToKeyFilter;
import dev.bitloom.query.internal.optimize.reshape.NarrowByKeyRanges;
import dev.bitloom.query.internal.optimize.reshape.RunKnowledge;
import dev.bitloom.query.internal.optimize.reshape.UniqueKeys;
import dev.bitloom.query.internal.optimize.runtime.DropUnusedAggregates;
import dev.bitloom.query.internal.optimize.runtime.PlanEstimates;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.SharedName;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Applies the rules of {@code reshape} to a whole plan, from the tables up, at the start of a run. */
final class Reshaper {
    private final Plan root;
    private final RuleSet rules;
    private final RunKnowledge run;
    private final Map<SharedName, Plan> shared = new HashMap<>();
    private @Nullable PlanCensus census;

    Reshaper(Plan root, RuleSet rules, PlanEstimates estimates, QueryRun query) {
        this.root = root;
        this.rules = rules;
        run = new RunKnowledge(
                estimates,
                new UniqueKeys(estimates.facts(), query),
                Optimizer.forRun(rules),
                query,
                rules.ignoresCost());
    }

    private static BitSet all(Plan plan) {
        BitSet all = new BitSet();
        all.set(0, plan.types().size());
        return all;
    }

    Plan plan() {
        return visit(root, all(root));
    }

    /** What a rule makes of a step, or else the step. */
    private Plan tried(RunRule rule, Plan step, Supplier<@Nullable Plan> attempt) {
        Plan rewritten = rules.running().contains(rule) ? attempt.get() : null;
        if (rewritten == null) {
            return step;
        }
        rules.applied().accept(rule);
        return rewritten;
    }

    private Plan visit(Plan given, BitSet needed) {
        QueryRun.checkpointCurrent();
        if (given instanceof Plan.Shared step) {
            // Other readers may need other columns.
            if (!shared.containsKey(step.name())) {
                shared.put(step.name(), withInputs(step, all(step)));
            }
            return Objects.requireNonNull(shared.get(step.name()));
        }
        if (given instanceof Plan.Union union) {
            return withInputs(
                    tried(
                            RunRule.GROUP_ONCE_FOR_UNION,
                            union,
                            () -> GroupOnceForUnion.apply(union, run, this::readers)),
                    needed);
        }
        if (given instanceof Plan.Product || given instanceof Plan.Join) {
            return join(given, needed);
        }
        Plan plan = withInputs(given, needed);
        if (plan instanceof Plan.Sort sort) {
            return tried(
                    RunRule.FETCH_COLUMNS_AFTER_TOP_N,
                    sort,
                    () -> FetchColumnsAfterTopN.apply(sort, needed, run, this::visit));
        }
        return given instanceof Plan.Group ? grouping(plan, needed) : plan;
    }

    /** A join that is dropped no longer needs its key of the joins below it, so these rules come before theirs. */
    private Plan join(Plan given, BitSet needed) {
        Plan narrowed = tried(RunRule.NARROW_BY_KEY_RANGES, given, () -> NarrowByKeyRanges.apply(given, run));
        Plan fewer = narrowed;
        if (narrowed instanceof Plan.Product product) {
            fewer = tried(RunRule.JOIN_TO_KEY_FILTER, product, () -> JoinToKeyFilter.apply(product, needed, run));
        } else if (narrowed instanceof Plan.Join join) {
            fewer = join.kind() == JoinKind.LEFT
                    ? tried(RunRule.DROP_UNREAD_LEFT_JOIN, join, () -> DropUnreadLeftJoin.apply(join, needed, run))
                    : tried(RunRule.JOIN_TO_KEY_FILTER, join, () -> JoinToKeyFilter.apply(join, run));
        }
        return fewer == narrowed ? withInputs(narrowed, needed) : visit(fewer, needed);
    }

    private int readers(SharedName name) {
        if (census == null) {
            census = new PlanCensus(root);
        }
        return census.readers(name);
    }

    /** The same object if no input changes, since the estimates know steps by their identity. */
    private Plan withInputs(Plan plan, BitSet needed) {
        Iterator<BitSet> needs = PlanTree.needs(plan, needed).iterator();
        boolean[] changed = {false};
        Plan rebuilt = PlanTree.rebuild(
                plan,
                input -> {
                    Plan visited = visit(input, needs.next());
                    changed[0] |= visited != input;
                    return visited;
                },
                expr -> expr);
        // Filters stay where they are: further down, one that can fail could meet groups that a join drops.
        boolean merges = plan instanceof Plan.Project || plan instanceof Plan.Group;
        return !changed[0] ? plan : merges ? run.rewriter().rewrite(rebuilt) : rebuilt;
    }

    /** Applies the rules for a grouping, which may lie below projections. */
    private Plan grouping(Plan plan, BitSet needed) {
        if (plan instanceof Plan.Project project) {
            Plan below = grouping(project.input(), PlanTree.needs(plan, needed).getFirst());
            return below == project.input() ? plan : run.rewriter().project(below, project.columns());
        }
        if (!(plan instanceof Plan.Group group)) {
            return plan;
        }
        Plan used = DropUnusedAggregates.apply(group, needed);
        if (used != group) {
            Plan rewritten = grouping(used, needed);
            return rewritten == used ? group : rewritten;
        }
        UnaryOperator<Plan> again = partial -> grouping(run.rewriter().rewrite(partial), all(partial));
        Plan result = tried(RunRule.DROP_GROUP_OF_UNIQUE_ROWS, group, () -> DropGroupOfUniqueRows.apply(group, run));
        if (result == group) {
            result = tried(RunRule.AGGREGATE_BELOW_JOIN, group, () -> AggregateBelowJoin.apply(group, run, again));
        }
        return result instanceof Plan.Group left
                ? tried(RunRule.GROUP_ONCE_FOR_DISTINCT, left, () -> GroupOnceForDistinct.apply(left, run, again))
                : result;
    }
}
