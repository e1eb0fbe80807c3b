package dev.bitloom.query.internal.optimize.runtime;

import dev.bitloom.internal.rowgroup.ScanCounters;
import dev.bitloom.query.internal.exec.scan.SharedScan;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.JoinKeys;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Guesses, in one run, how many rows and values the steps of a plan have. Scans are sampled. */
public final class PlanEstimates {
    private static final double KEPT_BY_TERM = 1.0 / 3;

    final Rewriter rewriter;
    private final QueryRun run;
    private final Map<Plan, Double> rows = new IdentityHashMap<>();
    private final Map<Plan, Plan> orders = new IdentityHashMap<>();
    private final Map<PlanSource, Map<Sample, Spread>> sampled = new IdentityHashMap<>();

    /** Before any filter: how many values a column has at most, and how many rows the table that it comes from. */
    public record Spread(double values, double rows) {}

    /** A boolean column may be sampled both for its values and as a filter. */
    private record Sample(Expr expr, boolean column) {}

    public PlanEstimates(Rewriter rewriter, QueryRun run) {
        this.rewriter = rewriter;
        this.run = run;
    }

    /** The product as joins of two sides each. */
    public Plan ordered(Plan.Product product) {
        Plan known = orders.get(product);
        if (known == null) {
            OrderJoins order = new OrderJoins(product, this, run);
            known = order.plan();
            orders.put(product, known);
            rows.put(product, order.rows());
        }
        return known;
    }

    /** An inner join has been ordered to build on its right side. Probing is cheaper than marking, so others lean to that. */
    public boolean buildsLeft(Plan.Join join) {
        return join.kind() != JoinKind.INNER && 1.5 * rows(join.left()) < rows(join.right());
    }

    double rows(Plan plan) {
        Double known = rows.get(plan);
        if (known == null) {
            known = Math.clamp(guess(plan), 1, 1e100);
            rows.put(plan, known);
        }
        return known;
    }

    private double guess(Plan plan) {
        return switch (plan) {
            case Plan.Scan scan -> {
                // Parameters are known only once the query runs.
                List<Expr> terms = Conjuncts.of(scan.filter());
                List<Expr> known =
                        terms.stream().filter(term -> !term.hasDeferred()).toList();
                yield sample(scan.source(), Conjuncts.all(known), false).rows
                        * Math.pow(KEPT_BY_TERM, terms.size() - known.size());
            }
            case Plan.Constant step -> step.rows().rows();
            case Plan.Series step -> step.count();
            case Plan.Filter step -> rows(step.input()) * KEPT_BY_TERM;
            case Plan.Group step -> {
                double groups = 1;
                for (Expr key : step.keys()) {
                    groups *= spread(step.input(), key).values;
                }
                yield step.keys().isEmpty() ? 1 : Math.min(groups, rows(step.input()));
            }
            case Plan.Sort step -> Math.min((double) step.keep(), rows(step.input()));
            case Plan.Limit step -> Math.min((double) step.limit(), rows(step.input()));
            case Plan.Union step ->
                step.inputs().stream().mapToDouble(this::rows).sum();
            case Plan.Product step -> {
                ordered(step);
                yield rows(step);
            }
            case Plan.Join step -> ofJoin(step);
            case Plan.Project _, Plan.Unnest _, Plan.Window _, Plan.Shared _, Plan.Let _ ->
                rows(PlanTree.inputs(plan).getLast());
        };
    }

    private double ofJoin(Plan.Join join) {
        JoinKeys keys = JoinKeys.of(join.condition(), join.left().types().size());
        double left = rows(join.left());
        double right = rows(join.right());
        double matches = right
                / combinations(
                        keys.left().stream()
                                .map(key -> spread(join.left(), key))
                                .toList(),
                        keys.right().stream()
                                .map(key -> spread(join.right(), key))
                                .toList());
        return switch (join.kind()) {
            case SEMI -> left * Math.min(1, matches);
            case ANTI -> left / 2;
            case MARK -> left;
            case FULL -> Math.max(left * Math.max(1, matches), right);
            case INNER, LEFT, RIGHT -> left * Math.max(1, matches);
        };
    }

    /** How many values the keys of a join can take together. The side with fewer is taken to list them all. */
    static double combinations(List<Spread> left, List<Spread> right) {
        double product = 1;
        double leftRows = 1;
        double rightRows = 1;
        for (int i = 0; i < left.size(); i++) {
            product *= Math.min(left.get(i).values, right.get(i).values);
            leftRows = Math.max(leftRows, left.get(i).rows);
            rightRows = Math.max(rightRows, right.get(i).rows);
        }
        return Math.max(1, Math.min(product, Math.min(leftRows, rightRows)));
    }

    /** For a step that is still being ordered: a value of several columns may differ in each of so many rows. */
    Spread spread(Plan.Product product, Expr value, double count) {
        return value.columns().cardinality() == 1 ? spread(product, value) : new Spread(count, count);
    }

    public Spread spread(Plan plan, Expr value) {
        BitSet columns = value.columns();
        if (columns.cardinality() != 1) {
            return columns.isEmpty() ? new Spread(1, 1) : unknown(plan);
        }
        int column = columns.nextSetBit(0);
        Expr bare = Expr.column(column, plan.types().get(column));
        return switch (plan) {
            case Plan.Scan scan -> sample(scan.source(), bare, true);
            case Plan.Project step -> spread(step.input(), step.columns().get(column));
            case Plan.Group step ->
                column < step.keys().size() ? spread(step.input(), step.keys().get(column)) : unknown(plan);
            case Plan.Union step -> {
                Spread first = spread(step.inputs().getFirst(), bare);
                yield new Spread(
                        Math.max(first.values, step.inputs().size()),
                        first.rows * step.inputs().size());
            }
            case Plan.Constant _, Plan.Series _, Plan.Let _ -> unknown(plan);
            case Plan.Filter _,
                    Plan.Unnest _,
                    Plan.Sort _,
                    Plan.Limit _,
                    Plan.Product _,
                    Plan.Join _,
                    Plan.Window _,
                    Plan.Shared _ -> {
                int from = 0;
                for (Plan input : PlanTree.inputs(plan)) {
                    if (column - from < input.types().size()) {
                        yield spread(
                                input, Expr.column(column - from, input.types().get(column - from)));
                    }
                    from += input.types().size();
                }
                yield unknown(plan);
            }
        };
    }

    private Spread unknown(Plan plan) {
        return new Spread(rows(plan), rows(plan));
    }

    /** The spread of a column, or the rows that a filter keeps. */
    private Spread sample(PlanSource source, Expr expr, boolean column) {
        Map<Sample, Spread> known = sampled.computeIfAbsent(source, _ -> new HashMap<>());
        return known.computeIfAbsent(new Sample(expr, column), _ -> {
            SharedScan scan = SharedScan.open(
                    source, column ? Expr.TRUE : expr, expr.columns(), Long.MAX_VALUE, new ScanCounters(), run);
            double count = Math.max(1, (double) scan.estimateRows());
            ValueProperties facts = column ? scan.facts(expr.index()) : new ValueProperties(null, true, null);
            double values = facts.dictionary() != null
                    ? facts.dictionary().size()
                    : facts.range() != null
                            ? (double) facts.range().max() - facts.range().min() + 1
                            : count;
            return new Spread(Math.min(values, count), count);
        });
    }
}
