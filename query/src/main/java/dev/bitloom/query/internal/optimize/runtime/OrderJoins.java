package dev.bitloom.query.internal.optimize.runtime;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.optimize.runtime.PlanEstimates.Spread;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.EqualColumns;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Orders an inner join greedily: of the parts that a condition ties together, the two with the smallest result come next.
 * The smaller of the two is the build side.
 *
 * <pre>{@code
 * FROM facts, large, tiny WHERE facts.a = large.a AND facts.b = tiny.b AND tiny.c = 1
 *   becomes FROM (facts JOIN tiny ON ...) JOIN large ON ...
 * }</pre>
 */
final class OrderJoins {
    private final Plan.Product product;
    private final PlanEstimates estimates;
    private final List<Part> parts = new ArrayList<>();
    private final List<List<Expr>> equalSets;
    private final List<Term> terms = new ArrayList<>();

    private record Term(Expr expr, BitSet columns) {}

    /** Some of the inputs, joined. */
    private static final class Part {
        final Plan plan;
        final double rows;
        // The product's columns that it has, in its own order and as a set.
        final List<Integer> order = new ArrayList<>();
        final BitSet columns = new BitSet();
        // Of each set of equal columns in which it has some, the least spread.
        final Map<Integer, Spread> spreads = new HashMap<>();
        final Map<Part, Double> results = new IdentityHashMap<>();

        Part(Plan plan, double rows) {
            this.plan = plan;
            this.rows = rows;
        }
    }

    OrderJoins(Plan.Product product, PlanEstimates estimates, QueryRun run) {
        this.product = product;
        this.estimates = estimates;
        equalSets = new EqualColumns(product.condition()).sets();
        Conjuncts.of(product.condition()).stream()
                .filter(term -> !EqualColumns.links(term))
                .forEach(term -> terms.add(new Term(term, term.columns())));
        int from = 0;
        for (Plan input : product.inputs()) {
            parts.add(leaf(input, from));
            from += parts.getLast().order.size();
        }
        while (parts.size() > 1) {
            run.checkpoint();
            joinBest();
        }
    }

    private Part leaf(Plan input, int from) {
        int to = from + input.types().size();
        List<Expr> own = new ArrayList<>();
        Map<Integer, Spread> spreads = new HashMap<>();
        for (int set = 0; set < equalSets.size(); set++) {
            List<Expr> members = equalSets.get(set).stream()
                    .filter(member -> member.index() >= from && member.index() < to)
                    .map(member -> Conjuncts.shifted(member, -from))
                    .toList();
            for (Expr member : members) {
                own.add(
                        member == members.getFirst()
                                ? Expr.TRUE
                                : Comparisons.compare(Comparisons.EQUAL, members.getFirst(), member));
                spreads.merge(set, estimates.spread(input, member), OrderJoins::lesser);
            }
        }
        Plan plan = estimates.rewriter.filter(input, Conjuncts.all(own));
        Part part = new Part(plan, estimates.rows(plan));
        IntStream.range(from, to).forEach(part.order::add);
        part.columns.set(from, to);
        part.spreads.putAll(spreads);
        return part;
    }

    private static Spread lesser(Spread first, Spread second) {
        return first.values() <= second.values() ? first : second;
    }

    private void joinBest() {
        Part first = parts.get(0);
        Part second = parts.get(1);
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < parts.size(); i++) {
            for (int j = i + 1; j < parts.size(); j++) {
                Part a = parts.get(i);
                double result = a.results.computeIfAbsent(parts.get(j), b -> result(a, b));
                // A pair without a key comes after all others, and of equal results the one with less to read first.
                double cost = (result < 0 ? -result * 1e101 : result) + (a.rows + parts.get(j).rows) / 1000;
                if (cost < least) {
                    least = cost;
                    first = a;
                    second = parts.get(j);
                }
            }
        }
        parts.remove(first);
        parts.remove(second);
        parts.add(weight(first) >= weight(second) ? join(first, second) : join(second, first));
    }

    /** Of two sides of about the same size, groups are the better build side: a scan that probes reads its columns late. */
    private static double weight(Part part) {
        return part.plan instanceof Plan.Group ? part.rows / 1.5 : part.rows;
    }

    private static boolean covers(Part a, Part b, BitSet columns) {
        for (int column = columns.nextSetBit(0); column >= 0; column = columns.nextSetBit(column + 1)) {
            if (!a.columns.get(column) && !b.columns.get(column)) {
                return false;
            }
        }
        return true;
    }

    /** The rows of a join, negated if it has no key. */
    private double result(Part a, Part b) {
        List<Spread> left = new ArrayList<>();
        List<Spread> right = new ArrayList<>();
        a.spreads.forEach((set, spread) -> {
            if (b.spreads.containsKey(set)) {
                left.add(spread);
                right.add(b.spreads.get(set));
            }
        });
        double rows = a.rows * b.rows;
        for (Term term : terms) {
            if (!covers(a, b, term.columns)) {
                continue;
            }
            if (Conjuncts.isEquality(term.expr)
                    && term.expr.arguments().stream()
                            .map(Expr::columns)
                            .allMatch(side -> !side.isEmpty() && (covers(a, a, side) || covers(b, b, side)))) {
                int ofA = covers(a, a, term.expr.argument(0).columns()) ? 0 : 1;
                left.add(estimates.spread(product, term.expr.argument(ofA), a.rows));
                right.add(estimates.spread(product, term.expr.argument(1 - ofA), b.rows));
            } else {
                rows /= 3;
            }
        }
        return Math.clamp(rows / PlanEstimates.combinations(left, right), 1, 1e100) * (left.isEmpty() ? -1 : 1);
    }

    private Part join(Part probe, Part build) {
        List<Expr> condition = new ArrayList<>();
        for (int set : new TreeSet<>(probe.spreads.keySet())) {
            if (build.spreads.containsKey(set)) {
                condition.add(Comparisons.compare(Comparisons.EQUAL, member(set, probe), member(set, build)));
            }
        }
        double rows = Math.abs(result(probe, build));
        terms.removeIf(term -> covers(probe, build, term.columns) && condition.add(term.expr));
        List<Integer> order =
                Stream.concat(probe.order.stream(), build.order.stream()).toList();
        Part part = new Part(
                new Plan.Join(
                        JoinKind.INNER,
                        probe.plan,
                        build.plan,
                        Conjuncts.renumbered(Conjuncts.all(condition), order::indexOf)),
                rows);
        part.order.addAll(order);
        order.forEach(part.columns::set);
        part.spreads.putAll(probe.spreads);
        build.spreads.forEach((set, spread) -> part.spreads.merge(set, spread, OrderJoins::lesser));
        return part;
    }

    private Expr member(int set, Part part) {
        return equalSets.get(set).stream()
                .filter(member -> part.columns.get(member.index()))
                .findFirst()
                .orElseThrow();
    }

    double rows() {
        return parts.getFirst().rows;
    }

    /** The joins, with the columns in the product's order. */
    Plan plan() {
        Part all = parts.getFirst();
        List<Expr> joined = PlanTree.columns(all.plan);
        Expr[] columns = new Expr[joined.size()];
        for (int i = 0; i < columns.length; i++) {
            columns[all.order.get(i)] = joined.get(i);
        }
        return new Plan.Project(all.plan, List.of(columns));
    }
}
