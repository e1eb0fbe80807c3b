package dev.bitloom.query.internal.optimize;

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
import org.jspecify.annotations.Nullable;

/**
 * Puts a plan through the {@link Rule}s in one pass, from the tables up. The first rule that applies to a step replaces it,
 * and the steps that the rule builds go through the list in turn. So a filter sinks as far as it can before the next step
 * is looked at.
 */
public final class Optimizer implements Rewriter {
    private final Set<Rule> rules;
    private final PlanCensus census;
    private final Map<SharedName, Plan> shared = new HashMap<>();
    private @Nullable SubqueryPlanner subqueries;

    private Optimizer(Plan plan, RuleSet enabled) {
        census = new PlanCensus(plan);
        rules = EnumSet.copyOf(enabled.planning());
        if (!census.hasSubqueries()) {
            rules.removeAll(Rule.OF_SUBQUERIES);
        }
    }

    public static BoundQuery optimize(BoundQuery query, RuleSet rules) {
        Optimizer optimizer = new Optimizer(query.plan(), rules);
        Plan plan = optimizer.whole(query.plan());
        return new BoundQuery(
                optimizer.subqueries == null ? plan : optimizer.subqueries.withValues(plan), query.schema());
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
