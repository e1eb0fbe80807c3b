package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.query.internal.exec.scan.SharedScan;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.optimize.runtime.PlanEstimates;
import dev.bitloom.query.internal.optimize.runtime.PlanFacts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.table.DataType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** About how long a grouping takes, in nanoseconds of one thread. The figures follow the ways in which groups are found. */
final class GroupingCost {
    private static final double ARRAY_BYTES = 16 << 20;
    private static final double CACHED_GROUPS = 1 << 16;

    private final int keys;
    private final int states;
    private double values = 1;
    private double slots = 1;
    private int unpacked;
    private final boolean sorted;

    /** {@code most} gives, for a key, a further bound on how many values it has. */
    GroupingCost(Plan input, List<Expr> keys, int states, PlanEstimates estimates, ToDoubleFunction<Expr> most) {
        this.keys = keys.size();
        this.states = states;
        Map<Double, Double> byTable = new HashMap<>();
        for (Expr key : keys) {
            PlanEstimates.Spread spread = estimates.spread(input, key);
            // Keys from one table have no more combinations than it has rows. Its size stands for the table.
            byTable.merge(
                    spread.rows(),
                    Math.min(spread.values(), most.applyAsDouble(key)),
                    (a, b) -> Math.min(a * b, spread.rows()));
            double codes = codes(input, key, estimates.facts());
            if (codes < 0x1p63) {
                slots *= Math.scalb(2.0, Math.getExponent(codes));
            } else {
                unpacked++;
            }
        }
        byTable.values().forEach(count -> values *= count);
        sorted = keys.size() == 1 && isSorted(input, keys.getFirst(), estimates.facts());
    }

    GroupingCost(Plan input, List<Expr> keys, int states, PlanEstimates estimates) {
        this(input, keys, states, estimates, _ -> Double.POSITIVE_INFINITY);
    }

    /** A function of one column with a dictionary has codes too. */
    private static double codes(Plan input, Expr key, PlanFacts facts) {
        double codes = PlanEstimates.values(facts.of(input, key));
        return key.kind() == DataType.Kind.STRING && key.columns().cardinality() == 1 && !key.isColumn()
                ? codes(
                        input,
                        Expr.column(
                                key.columns().length() - 1,
                                input.types().get(key.columns().length() - 1)),
                        facts)
                : codes;
    }

    /** Whether the row groups of a key's table follow each other in the key's order. */
    private static boolean isSorted(Plan plan, Expr key, PlanFacts facts) {
        if (!key.isColumn()) {
            return false;
        }
        if (!(plan instanceof Plan.Scan table)) {
            return PlanTree.origin(plan, key) instanceof PlanTree.Origin(Plan input, Expr own)
                    && isSorted(input, own, facts);
        }
        SharedScan scan = facts.column(table.source(), key.index());
        boolean sorted = scan.morsels() > 1;
        for (int i = 1; sorted && i < scan.morsels(); i++) {
            ChunkStatistics before = scan.statistics(i - 1, key.index());
            ChunkStatistics next = scan.statistics(i, key.index());
            sorted = before.bounded() && next.bounded() && before.max() <= next.min();
        }
        return sorted;
    }

    /** How many groups so many rows fall into, if each takes any combination of the keys' values. */
    double groups(double rows) {
        return -values * Math.expm1(-rows / values);
    }

    double of(double rows) {
        double groups = groups(rows);
        boolean cached = groups < CACHED_GROUPS;
        double each;
        if (unpacked > 0 || slots > 0x1p63) {
            each = cached ? 12 + 10 * unpacked + states : 40 + 30 * unpacked + 4 * states;
        } else if (8 * slots * Math.max(1.0 / 64, states) <= ARRAY_BYTES) {
            each = 1 + states * (cached || sorted ? 1 : 2.5);
        } else {
            each = sorted ? 4 + states : cached ? 8 + states : 30 + 4 * states;
        }
        return rows * (each + keys) + groups * (10 + 3 * (keys + states));
    }
}
