package dev.bitloom.query.internal.optimize.subquery;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Deferred;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.plan.Subquery;
import dev.bitloom.query.internal.value.QueryErrors;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Joins a step's input with each subquery of its expressions, and reads the result as a column: a mark join for EXISTS and
 * ANY, and a left join for a value.
 *
 * <pre>{@code
 * SELECT (SELECT max(b) FROM u WHERE u.k = t.k) FROM t
 *   becomes SELECT most FROM t LEFT JOIN (SELECT k, max(b) AS most FROM u GROUP BY k) u ON u.k = t.k
 * }</pre>
 */
public final class SubqueryToJoin {
    private SubqueryToJoin() {}

    public static @Nullable Plan apply(Plan step, SubqueryPlanner planner) {
        if (!SubqueryJoins.anyIn(PlanTree.expressions(step))) {
            return null;
        }
        Rewriter rewriter = planner.rewriter;
        return switch (step) {
            case Plan.Project _, Plan.Group _ -> joinedBelow(step, planner);
            case Plan.Filter _, Plan.Unnest _, Plan.Window _ -> {
                // These steps pass on their input's columns, among which the subqueries' results do not belong.
                int width = PlanTree.inputs(step).getFirst().types().size();
                Plan wider = joinedBelow(step, planner);
                yield SubqueryJoins.without(
                        wider,
                        width,
                        width + wider.types().size() - step.types().size(),
                        rewriter);
            }
            case Plan.Product(List<Plan> inputs, Expr condition) ->
                rewriter.filter(rewriter.rewrite(new Plan.Product(inputs, Expr.TRUE)), condition);
            case Plan.Join join -> joinedWithInputs(join, planner);
            case Plan.Scan _,
                    Plan.Constant _,
                    Plan.Series _,
                    Plan.Sort _,
                    Plan.Limit _,
                    Plan.Union _,
                    Plan.Shared _,
                    Plan.Let _ -> throw new IllegalStateException("Binding gives such a step no expression");
        };
    }

    private static Plan joinedBelow(Plan step, SubqueryPlanner planner) {
        SubqueryJoins joins = new SubqueryJoins(PlanTree.inputs(step).getFirst(), planner);
        Iterator<Expr> resolved = joins.resolve(PlanTree.expressions(step)).iterator();
        return planner.rewriter.rewrite(PlanTree.rebuild(step, _ -> joins.plan(), _ -> resolved.next()));
    }

    /** Each subquery of the condition is joined with the input that it reads. */
    private static Plan joinedWithInputs(Plan.Join join, SubqueryPlanner planner) {
        int width = join.left().types().size();
        SubqueryJoins left = new SubqueryJoins(join.left(), planner);
        SubqueryJoins right = new SubqueryJoins(join.right(), planner);
        Map<Expr, Expr> ofLeft = new HashMap<>();
        Map<Expr, Expr> ofRight = new HashMap<>();
        join.condition().replace(node -> {
            if (!(Deferred.in(node) instanceof Subquery)) {
                return node.hasDeferred() ? null : node;
            } else if (Conjuncts.within(node, 0, width)) {
                ofLeft.put(node, left.resolve(List.of(node)).getFirst());
            } else if (Conjuncts.within(node, width, Integer.MAX_VALUE)) {
                ofRight.put(
                        node,
                        right.resolve(List.of(Conjuncts.shifted(node, -width))).getFirst());
            } else {
                throw QueryErrors.unsupported("A subquery that reads both sides of a " + join.kind() + " JOIN");
            }
            return node;
        });
        int wider = left.width();
        Expr condition = join.condition().replace(node -> {
            Expr found = ofRight.get(node);
            return found != null
                    ? Conjuncts.shifted(found, wider)
                    : node.isColumn() && node.index() >= width
                            ? Conjuncts.shifted(node, wider - width)
                            : ofLeft.get(node);
        });
        Plan joined = planner.rewriter.join(join.kind(), left.plan(), right.plan(), condition);
        Plan narrower = SubqueryJoins.without(joined, width, wider, planner.rewriter);
        return SubqueryJoins.without(
                narrower, join.types().size(), narrower.types().size(), planner.rewriter);
    }
}
