package dev.bitloom.query.internal.optimize.subquery;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.plan.Parameter;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.plan.Subquery;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** What the rules for subqueries share in one statement: the subqueries' optimised plans, and the values to compute first. */
public final class SubqueryPlanner {
    final Rewriter rewriter;
    private final UnaryOperator<Plan> optimizer;
    private final Map<Subquery, Plan> plans = new HashMap<>();
    private final Map<Subquery, Expr> results = new HashMap<>();
    private final List<Plan> lets = new ArrayList<>();

    /** The function optimises a whole plain plan. */
    public SubqueryPlanner(Rewriter rewriter, UnaryOperator<Plan> optimizer) {
        this.rewriter = rewriter;
        this.optimizer = optimizer;
    }

    /** A subquery's optimised plan. That of a scalar subquery always has one row, and is projections of a grouping or a constant. */
    Plan plan(Subquery subquery) {
        Plan plan = plans.get(subquery);
        if (plan == null) {
            plan = optimizer.apply(subquery.plan());
            plan = subquery.kind() == Subquery.Kind.SCALAR ? single(plan) : plan;
            plans.put(subquery, plan);
        }
        return plan;
    }

    /** The parameter that will hold the result of a scalar subquery or an EXISTS that is not correlated. */
    Expr computedFirst(Subquery subquery) {
        Expr result = results.get(subquery);
        if (result == null) {
            Plan value = subquery.kind() == Subquery.Kind.EXISTS ? exists(plan(subquery)) : plan(subquery);
            lets.add(value);
            result = new Parameter(lets.size() - 1, false).read(value.types().getFirst());
            results.put(subquery, result);
        }
        return result;
    }

    /** The statement's plan, below the step that computes its parameters if it has any. */
    public Plan withValues(Plan body) {
        return lets.isEmpty() ? body : new Plan.Let(List.copyOf(lets), body);
    }

    /** A plan with one row: the value of a query that has a row at most. */
    private Plan single(Plan query) {
        Plan bare = query;
        while (bare instanceof Plan.Project step) {
            bare = step.input();
        }
        if ((bare instanceof Plan.Group group && group.keys().isEmpty())
                || (bare instanceof Plan.Constant rows && rows.rows().rows() == 1)) {
            return query;
        }
        DataType type = query.types().getFirst();
        FunctionKernel only = (in, out) -> {
            for (int row = 0; row < out.size; row++) {
                if (((Ints) in[1]).values[row] > 1) {
                    throw QueryErrors.conversion("A subquery that stands for a value has more than one row.");
                }
            }
            out.clear();
            out.append(in[0], 0, in[0].size);
        };
        Plan counted = rewriter.group(
                query,
                List.of(),
                List.of(PrimitiveAggregate.of(PrimitiveAggregate.Kind.MIN, type, Expr.column(0, type)), count()));
        return rewriter.project(
                counted,
                List.of(Expr.call(
                        new Operation(
                                "single_value", only, Operation.FAILS | Operation.SEES_NULLS | Operation.MAKES_NULLS),
                        type,
                        PlanTree.columns(counted))));
    }

    /** A plan with one row: whether a query has any. */
    private Plan exists(Plan query) {
        Plan counted = rewriter.group(rewriter.limit(query, 0, 1), List.of(), List.of(count()));
        return rewriter.project(
                counted, List.of(Functions.call(">", Expr.column(0, DataType.INT64), Expr.of(DataType.INT64, 0))));
    }

    private static Expr count() {
        return PrimitiveAggregate.of(PrimitiveAggregate.Kind.COUNT, DataType.INT64, Expr.TRUE);
    }
}
