package dev.bitloom.query.internal.optimize.subquery;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Deferred;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.plan.Subquery;
import dev.bitloom.query.internal.sql.JoinKind;
import dev.bitloom.table.DataType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Joins a plan with the subqueries of some expressions over it. Their results become further columns. */
final class SubqueryJoins {
    private final SubqueryPlanner planner;
    private final Rewriter rewriter;
    private Plan plan;

    SubqueryJoins(Plan plan, SubqueryPlanner planner) {
        this.plan = plan;
        this.planner = planner;
        rewriter = planner.rewriter;
    }

    static boolean anyIn(List<Expr> expressions) {
        return !Deferred.find(expressions, Subquery.class).isEmpty();
    }

    /** A plan without the columns from one up to another, which joins have added. */
    static Plan without(Plan plan, int from, int to, Rewriter rewriter) {
        if (from == to) {
            return plan;
        }
        List<Expr> columns = PlanTree.columns(plan);
        columns.subList(from, to).clear();
        return rewriter.project(plan, columns);
    }

    Plan plan() {
        return plan;
    }

    int width() {
        return plan.types().size();
    }

    /** The expressions, with columns of the plan in place of their subqueries. */
    List<Expr> resolve(List<Expr> expressions) {
        List<Expr> open = expressions;
        while (anyIn(open)) {
            Map<Expr, Expr> results = new HashMap<>();
            for (Expr node : Deferred.find(open, Subquery.class)) {
                // A subquery among the arguments of another is joined first.
                if (!anyIn(node.arguments())) {
                    results.put(node, new SubqueryJoin((Subquery) node.symbol(), node.arguments()).value());
                }
            }
            open = open.stream()
                    .map(expr -> expr.replace(node -> node.hasDeferred() ? results.get(node) : node))
                    .toList();
        }
        return open;
    }

    /** Drops the rows that fail a term. */
    void filter(Expr term) {
        Expr resolved = resolve(List.of(term)).getFirst();
        plan = rewriter.filter(plan, resolved);
    }

    /** Drops the rows for which an EXISTS or an ANY is not true, or not false, by a semi or an anti join. */
    void semiJoin(Expr node, boolean negated) {
        filter(new SubqueryJoin((Subquery) node.symbol(), resolve(node.arguments())).filter(negated));
    }

    /** One subquery on its way into the plan. */
    private final class SubqueryJoin {
        private final Subquery subquery;
        private final List<Expr> operands;
        private final Decorrelation decorrelation;

        SubqueryJoin(Subquery subquery, List<Expr> arguments) {
            this.subquery = subquery;
            int count = subquery.parameters().size();
            operands = arguments.subList(count, arguments.size());
            decorrelation = new Decorrelation(subquery.parameters(), arguments.subList(0, count), plan, rewriter);
        }

        Expr value() {
            if (subquery.kind() == Subquery.Kind.SCALAR) {
                return scalar();
            }
            Decorrelation.Lifted rows = rows(!operands.isEmpty());
            Expr found = join(JoinKind.MARK, rows, this::comparison);
            return operands.isEmpty()
                    ? found
                    : Expr.choice(List.of(found, Expr.TRUE, unknown(rows), Expr.nullOf(DataType.BOOLEAN), Expr.FALSE));
        }

        /** Drops the rows for which it is not true, or not false, and returns what is left to be tested. */
        Expr filter(boolean negated) {
            boolean withNulls = negated && !operands.isEmpty();
            Decorrelation.Lifted rows = rows(withNulls);
            join(negated ? JoinKind.ANTI : JoinKind.SEMI, rows, this::comparison);
            return withNulls ? Comparisons.not(unknown(rows)) : Expr.TRUE;
        }

        private Decorrelation.Lifted rows(boolean again) {
            Plan query = planner.plan(subquery);
            // Only whether there is a row matters to EXISTS.
            while (operands.isEmpty()
                    && (query instanceof Plan.Project
                            || (query instanceof Plan.Sort sort && sort.keep() > 0)
                            || (query instanceof Plan.Limit limit && limit.offset() == 0 && limit.limit() > 0))) {
                query = PlanTree.inputs(query).getFirst();
            }
            Decorrelation.Lifted rows = decorrelation.rows(query);
            plan = decorrelation.outer();
            return again ? new Decorrelation.Lifted(PlanTree.reusable(rows.plan()), rows.terms()) : rows;
        }

        /** Joins on the subquery's own terms and a further one, about its first columns. Returns the mark. */
        private Expr join(JoinKind kind, Decorrelation.Lifted rows, Function<List<Expr>, Expr> further) {
            int width = plan.types().size();
            List<Expr> columns = PlanTree.columns(rows.plan(), 0, operands.size()).stream()
                    .map(column -> Conjuncts.shifted(column, width))
                    .toList();
            plan = rewriter.join(
                    kind,
                    plan,
                    rows.plan(),
                    Conjuncts.both(decorrelation.joined(Conjuncts.all(rows.terms()), width), further.apply(columns)));
            return Expr.column(width, DataType.BOOLEAN);
        }

        private Expr comparison(List<Expr> columns) {
            return Conjuncts.all(IntStream.range(0, columns.size())
                    .mapToObj(i -> Functions.call(subquery.comparison(), operands.get(i), columns.get(i)))
                    .toList());
        }

        /** Whether the comparison with some row is null, which takes a null on one side or the other. */
        private Expr unknown(Decorrelation.Lifted rows) {
            Function<List<Expr>, Expr> undecided =
                    columns -> columns.size() == 1 ? Expr.TRUE : Comparisons.isNull(comparison(columns));
            Expr theirs =
                    join(JoinKind.MARK, rows, columns -> Conjuncts.both(anyNull(columns), undecided.apply(columns)));
            Expr ours = operands.size() == 1
                    ? Conjuncts.both(anyNull(operands), join(JoinKind.MARK, rows, undecided))
                    : join(JoinKind.MARK, rows, columns -> Conjuncts.both(anyNull(operands), undecided.apply(columns)));
            return Expr.junction(Expr.Form.OR, List.of(theirs, ours));
        }

        private static Expr anyNull(List<Expr> values) {
            return Expr.junction(
                    Expr.Form.OR, values.stream().map(Comparisons::isNull).toList());
        }

        /** The projections above the one row are computed after the join, where the outer values are at hand. */
        private Expr scalar() {
            Plan query = planner.plan(subquery);
            Expr value = Expr.column(0, query.types().getFirst());
            for (; query instanceof Plan.Project step; query = step.input()) {
                value = value.over(step.columns()::get);
            }
            if (!(query instanceof Plan.Group group)) {
                Batch row = ((Plan.Constant) query).rows();
                List<DataType> types = query.types();
                return decorrelation.joined(
                        value.over(column -> Expr.constant(types.get(column), row.column(column), false)), 0);
            }
            Decorrelation.Lifted groups = decorrelation.groups(group);
            plan = decorrelation.outer();
            int width = plan.types().size();
            join(JoinKind.LEFT, groups, _ -> Expr.TRUE);
            return decorrelation.joined(value.over(Decorrelation.results(group, 0)::get), width);
        }
    }
}
