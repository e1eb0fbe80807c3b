package dev.bitloom.query.internal.optimize;

import dev.bitloom.query.internal.optimize.filter.FilterIntoSharedRows;
import dev.bitloom.query.internal.optimize.subquery.SubqueryPlanner;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.plan.SharedName;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts a plan through the {@link Rule}s in one pass, from the tables up. The first rule that applies to a step replaces it,
 * and the steps that the rule builds go through the list in turn. So a filter sinks as far as it can before the next step
 * is looked at.
 */
public final class Optimizer implements Rewriter {
    private final Set<Rule> rules;
    private final Consumer<Enum<?>> applied;
    private final PlanCensus census;
    private final Map<SharedName, Plan> shared = new HashMap<>();
    private @Nullable SubqueryPlanner subqueries;

    private Optimizer(Plan plan, RuleSet enabled) {
        applied = enabled.applied();
        census = new PlanCensus(plan);
        rules = EnumSet.copyOf(enabled.planning());
        if (!census.hasSubqueries()) {
            rules.removeAll(Rule.OF_SUBQUERIES);
        }
    }

    public static BoundQuery optimize(BoundQuery query, RuleSet rules) {
        Optimizer optimizer = new Optimizer(query.plan(), rules);
        Plan plan = optimizer.whole(query.plan());
        plan = optimizer.subqueries == null ? plan : optimizer.subqueries.withValues(plan);
        if (!optimizer.shared.isEmpty()
                && optimizer.rules.contains(Rule.FILTER_INTO_SHARED_ROWS)
                && FilterIntoSharedRows.apply(plan, optimizer) instanceof Plan filtered) {
            rules.applied().accept(Rule.FILTER_INTO_SHARED_ROWS);
            plan = filtered;
        }
        return new BoundQuery(plan, query.schema());
    }

    /** Rewrites the steps that a run adds to an optimised plan. */
    static Rewriter forRun(RuleSet rules) {
        return new Optimizer(Plan.ONE_ROW, rules);
    }

    private Plan whole(Plan plan) {
        if (plan instanceof Plan.Shared step && shared.get(step.name()) instanceof Plan known) {
            return known;
        }
        Plan optimized = rewrite(PlanTree.rebuild(plan, this::whole, expr -> expr));
        if (plan instanceof Plan.Shared step) {
            shared.put(step.name(), optimized);
        }
        return optimized;
    }

    @Override
    public Plan rewrite(Plan step) {
        List<Plan> inputs = PlanTree.inputs(step);
        if (inputs.isEmpty()) {
            return step;
        }
        QueryRun.checkpointCurrent();
        for (Rule rule : rules) {
            if (rule.apply(step, inputs.getFirst(), this) instanceof Plan rewritten) {
                applied.accept(rule);
                return rewritten;
            }
        }
        return step;
    }

    PlanCensus census() {
        return census;
    }

    SubqueryPlanner subqueries() {
        if (subqueries == null) {
            subqueries = new SubqueryPlanner(this, this::whole);
        }
        return subqueries;
    }
}
