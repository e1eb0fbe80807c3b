package dev.bitloom.query.internal.optimize;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Deferred;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.SharedName;
import dev.bitloom.query.internal.plan.Subquery;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What the rules need to know of a whole plain plan, subqueries included, before they start on its steps. */
final class PlanCensus {
    private final Map<SharedName, Integer> readers = new HashMap<>();
    private final Set<Subquery> subqueries = new HashSet<>();

    PlanCensus(Plan plan) {
        visit(plan);
    }

    private void visit(Plan step) {
        if (step instanceof Plan.Shared shared && readers.put(shared.name(), readers(shared.name()) + 1) != null) {
            return;
        }
        for (Plan input : PlanTree.inputs(step)) {
            visit(input);
        }
        for (Expr node : Deferred.find(PlanTree.expressions(step), Subquery.class)) {
            if (node.symbol() instanceof Subquery subquery && subqueries.add(subquery)) {
                visit(subquery.plan());
            }
        }
    }

    int readers(SharedName name) {
        return readers.getOrDefault(name, 0);
    }

    boolean hasSubqueries() {
        return !subqueries.isEmpty();
    }
}
