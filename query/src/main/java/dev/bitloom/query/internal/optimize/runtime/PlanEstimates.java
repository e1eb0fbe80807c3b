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
    private final PlanFacts facts;
    private final QueryRun run;
    private final Map<Plan, Double> rows = new IdentityHashMap<>();
    private final Map<Plan, Plan> orders = new IdentityHashMap<>();
    private final Map<PlanSource, Map<Expr, Double>> sampled = new IdentityHashMap<>();

    /** Before any filter: how many values a column has at most, and how many rows the table that it comes from. */
    public record Spread(double values, double rows) {}

    public PlanEstimates(Rewriter rewriter, QueryRun run) {
        this.rewriter = rewriter;
        this.run = run;
        facts = new PlanFacts(run);
    }

    public PlanFacts facts() {
        return facts;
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

    public double rows(Plan plan) {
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
                yield sample(scan.source(), Conjuncts.all(known)) * Math.pow(KEPT_BY_TERM, terms.size() - known.size());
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
        if (columns.isEmpty()) {
            return new Spread(1, 1);
        }
        int first = columns.nextSetBit(0);
        Spread most = columns.cardinality() == 1
                ? ofColumn(
                        plan,
                        value.isColumn()
                                ? value
                                : Expr.column(first, plan.types().get(first)))
                : unknown(plan);
        return value.isColumn() ? most : new Spread(Math.min(most.values, values(facts.of(plan, value))), most.rows);
    }

    /** How many values the facts leave room for. */
    public static double values(ValueProperties known) {
        return known.dictionary() != null
                ? known.dictionary().size()
                : known.range() != null
                        ? (double) known.range().max() - known.range().min() + 1
                        : Double.POSITIVE_INFINITY;
    }

    private Spread ofColumn(Plan plan, Expr column) {
        int index = column.index();
        if (plan instanceof Plan.Scan scan) {
            double count =
                    Math.max(1, (double) facts.column(scan.source(), index).estimateRows());
            return new Spread(Math.clamp(values(facts.of(plan, column)), 1, count), count);
        }
        if (plan instanceof Plan.Project step) {
            return spread(step.input(), step.columns().get(index));
        }
        if (plan instanceof Plan.Group step && index < step.keys().size()) {
            return spread(step.input(), step.keys().get(index));
        }
        if (plan instanceof Plan.Union(List<Plan> inputs)) {
            Spread first = spread(inputs.getFirst(), column);
            return new Spread(Math.max(first.values, inputs.size()), first.rows * inputs.size());
        }
        return PlanTree.origin(plan, column) instanceof PlanTree.Origin(Plan input, Expr own)
                ? ofColumn(input, own)
                : unknown(plan);
    }

    private Spread unknown(Plan plan) {
        return new Spread(rows(plan), rows(plan));
    }

    /** The rows that a filter keeps. */
    private double sample(PlanSource source, Expr filter) {
        return sampled.computeIfAbsent(source, _ -> new HashMap<>())
                .computeIfAbsent(
                        filter,
                        _ -> Math.max(1, (double) SharedScan.open(
                                        source, filter, filter.columns(), Long.MAX_VALUE, new ScanCounters(), run)
                                .estimateRows()));
    }
}
