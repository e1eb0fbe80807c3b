package dev.bitloom.query.internal.optimize;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.optimize.runtime.DropUnusedAggregates;
import dev.bitloom.query.internal.optimize.runtime.FilterByJoinKeys;
import dev.bitloom.query.internal.optimize.runtime.PlanEstimates;
import dev.bitloom.query.internal.optimize.runtime.ReadFieldsAsColumns;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Applies the {@link RunRule}s in one run of a plan. */
public final class RunOptimizer {
    private final RuleSet rules;
    private final QueryRun run;
    private @Nullable PlanEstimates estimates;

    public RunOptimizer(RuleSet rules, QueryRun run) {
        this.rules = rules;
        this.run = run;
    }

    /** The plan to open in the place of a whole query's. */
    public Plan reshape(Plan plan) {
        return readsSeveralInputs(plan) ? new Reshaper(plan, rules, estimates(), run).plan() : plan;
    }

    /** Whether some step has several inputs, or reads one several times. Other queries load none of the rules. */
    private static boolean readsSeveralInputs(Plan plan) {
        if (plan instanceof Plan.Group group && group.calls().size() > 1) {
            for (Expr call : group.calls()) {
                if (PrimitiveAggregate.in(call).distinct()) {
                    return true;
                }
            }
        }
        List<Plan> inputs = PlanTree.inputs(plan);
        return inputs.size() == 1 ? readsSeveralInputs(inputs.getFirst()) : !inputs.isEmpty();
    }

    /** The step to open in the place of one of which only some columns will be read. */
    public Plan rewrite(Plan step, BitSet needed) {
        Plan plan = step;
        for (RunRule rule : rules.running()) {
            plan = switch (rule) {
                case ORDER_JOINS ->
                    plan instanceof Plan.Product product ? estimates().ordered(product) : plan;
                case READ_FIELDS_AS_COLUMNS -> ReadFieldsAsColumns.apply(plan);
                case DROP_UNUSED_AGGREGATES ->
                    plan instanceof Plan.Group group ? DropUnusedAggregates.apply(group, needed) : plan;
                default -> plan;
            };
        }
        return plan;
    }

    /** Applies {@link FilterByJoinKeys} to a join's probe side. The function filters a scan by the column that is the key. */
    public Plan filterByJoinKey(Plan probe, Expr key, BiFunction<Plan.Scan, Expr, Plan> filter) {
        return applies(RunRule.FILTER_BY_JOIN_KEYS) ? new FilterByJoinKeys(filter).apply(probe, key) : probe;
    }

    public boolean applies(RunRule rule) {
        return rules.running().contains(rule);
    }

    public PlanEstimates estimates() {
        if (estimates == null) {
            estimates = new PlanEstimates(Optimizer.forRun(rules), run);
        }
        return estimates;
    }
}
