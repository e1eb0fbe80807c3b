package dev.bitloom.query.internal.engine;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.table.ZonedParameter;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.optimize.Optimizer;
import dev.bitloom.query.internal.optimize.RuleSet;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Deferred;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Subquery;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.Literals;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Decides for each parameter that is {@linkplain ZonedParameter both a local time and an instant} which of the two it is. A
 * constant decides that itself when it is cast. But a parameter that passes through a subquery or a column is no longer a
 * constant where it meets a zone. So the statement is bound again with the instant, which is taken if fewer timestamps then
 * have to gain or lose a zone.
 */
final class InstantParameters {
    // More parameters than this are tried all at once, since each try binds the whole statement.
    private static final int MOST_TRIES = 32;

    private final Function<List<SyntaxNode.Literal>, BoundQuery> binder;
    private final RuleSet rules;
    private final ToIntFunction<BoundQuery> inTargets;

    private record Attempt(BoundQuery optimized, int mismatches) {}

    private InstantParameters(
            Function<List<SyntaxNode.Literal>, BoundQuery> binder, RuleSet rules, ToIntFunction<BoundQuery> inTargets) {
        this.binder = binder;
        this.rules = rules;
        this.inTargets = inTargets;
    }

    static boolean anyIn(List<SyntaxNode.Literal> values) {
        for (SyntaxNode.Literal value : values) {
            if (value.value() instanceof ZonedParameter) {
                return true;
            }
        }
        return false;
    }

    /**
     * Binds and optimises a query.
     *
     * @param inTargets counts the mismatches between the query's result and the columns that it goes to
     */
    static BoundQuery plan(
            List<SyntaxNode.Literal> values,
            Function<List<SyntaxNode.Literal>, BoundQuery> binder,
            RuleSet rules,
            ToIntFunction<BoundQuery> inTargets) {
        return anyIn(values)
                ? new InstantParameters(binder, rules, inTargets).choose(values)
                : Optimizer.optimize(binder.apply(values), rules);
    }

    private BoundQuery choose(List<SyntaxNode.Literal> values) {
        Attempt local = attempt(values);
        if (local.mismatches == 0) {
            return local.optimized;
        }
        List<Integer> zoned = IntStream.range(0, values.size())
                .filter(i -> values.get(i).value() instanceof ZonedParameter)
                .boxed()
                .toList();
        List<Integer> instants = new ArrayList<>();
        for (List<Integer> tried : zoned.size() > MOST_TRIES
                ? List.of(zoned)
                : zoned.stream().map(List::of).toList()) {
            if (mismatchesWith(values, tried) < local.mismatches) {
                instants.addAll(tried);
            }
        }
        return instants.isEmpty() ? local.optimized : attempt(withInstants(values, instants)).optimized;
    }

    private int mismatchesWith(List<SyntaxNode.Literal> values, List<Integer> instants) {
        try {
            return attempt(withInstants(values, instants)).mismatches;
        } catch (BitloomException refused) {
            // The parameter goes to a function that takes only a local time.
            QueryRun.checkpointCurrent();
            return Integer.MAX_VALUE;
        }
    }

    private static List<SyntaxNode.Literal> withInstants(List<SyntaxNode.Literal> values, List<Integer> instants) {
        List<SyntaxNode.Literal> changed = new ArrayList<>(values);
        for (int i : instants) {
            if (values.get(i).value() instanceof ZonedParameter both) {
                changed.set(i, Literals.of(both.instant()));
            }
        }
        return changed;
    }

    private Attempt attempt(List<SyntaxNode.Literal> values) {
        BoundQuery plain = binder.apply(values);
        BoundQuery optimized = Optimizer.optimize(plain, rules);
        return new Attempt(
                optimized,
                inPlan(plain.plan(), Collections.newSetFromMap(new IdentityHashMap<>()))
                        + inTargets.applyAsInt(optimized));
    }

    private static int inPlan(Plan step, Set<Object> seen) {
        int count = 0;
        if (seen.add(step)) {
            for (Plan input : PlanTree.inputs(step)) {
                count += inPlan(input, seen);
            }
            for (Expr expr : PlanTree.expressions(step)) {
                count += inExpression(expr, seen);
            }
        }
        return count;
    }

    private static int inExpression(Expr expr, Set<Object> seen) {
        if (expr.arguments().isEmpty() ? !expr.hasDeferred() : !seen.add(expr)) {
            return 0;
        }
        int count = expr.isCall("cast") || expr.isCall("try_cast")
                ? mismatches(expr.argument(0).type(), expr.type())
                : 0;
        if (Deferred.in(expr) instanceof Subquery subquery) {
            count += inPlan(subquery.plan(), seen);
            // The operands of ANY are cast only when the subquery becomes a join.
            int first = subquery.parameters().size();
            for (int i = first; i < expr.arguments().size(); i++) {
                count += mismatches(
                        expr.argument(i).type(), subquery.plan().types().get(i - first));
            }
        }
        for (Expr argument : expr.arguments()) {
            count += inExpression(argument, seen);
        }
        return count;
    }

    /** How many timestamps of one type differ from their counterparts in another by having a zone. */
    static int mismatches(DataType from, DataType to) {
        if (from.kind() != to.kind()) {
            return 0;
        }
        int count = from.zone().isPresent() == to.zone().isPresent() ? 0 : 1;
        for (int i = 0; i < to.children().size(); i++) {
            int source = to.kind() == DataType.Kind.STRUCT
                    ? from.indexOf(to.fields().get(i).name())
                    : i;
            if (source >= 0) {
                count += mismatches(from.children().get(source), to.children().get(i));
            }
        }
        return count;
    }
}
