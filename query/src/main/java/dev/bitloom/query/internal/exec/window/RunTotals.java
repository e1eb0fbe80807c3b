package dev.bitloom.query.internal.exec.window;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate.Kind;
import dev.bitloom.query.internal.aggregate.state.AggregationLayout;
import dev.bitloom.query.internal.aggregate.state.GroupTable;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.hash.KeyLayout;
import dev.bitloom.query.internal.plan.WindowFunction;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * All that window functions need to know of some consecutive rows of a partition that lie outside the stretch at hand.
 *
 * @param peerGroups how many distinct sort keys they have
 * @param totals one value for each call that {@link #isCarried}
 */
record RunTotals(long rows, long peerGroups, Map<Expr, Values> totals) {
    static final RunTotals EMPTY = new RunTotals(0, 0, Map.of());
    /** Three sums up to this size fit a long together. */
    static final long SMALL = 1L << 60;

    /** Whether a call is an aggregate whose result over some rows can stand in for those rows. */
    static boolean isCarried(Expr call) {
        PrimitiveAggregate aggregate = WindowFunction.in(call).aggregate();
        return aggregate != null
                && !aggregate.distinct()
                && (isCount(aggregate)
                        || aggregate.kind() == Kind.SUM
                        || aggregate.kind() == Kind.MIN
                        || aggregate.kind() == Kind.MAX);
    }

    private static boolean isCount(PrimitiveAggregate aggregate) {
        return aggregate.kind() == Kind.COUNT || aggregate.kind() == Kind.ANY;
    }

    /** The aggregate that takes both {@link #terms} and totals as its only column. */
    static Expr folding(Expr call) {
        PrimitiveAggregate aggregate =
                Objects.requireNonNull(WindowFunction.in(call).aggregate());
        return PrimitiveAggregate.of(
                isCount(aggregate) ? Kind.SUM : aggregate.kind(), call.type(), Expr.column(0, call.type()));
    }

    /** Appends what some rows add to a call: their arguments or, to a count, ones and zeros. */
    static void terms(Expr call, WindowRows range, int from, int to, Values out) {
        Values argument = range.values(call.argument(WindowFunction.FRAME_ARGUMENTS));
        if (isCount(Objects.requireNonNull(WindowFunction.in(call).aggregate()))) {
            int shift = out.size - from;
            out.reserve(to + shift);
            out.size = to + shift;
            for (int row = from; row < to; row++) {
                ((Ints) out).values[row + shift] = -argument.validMask(WindowRows.at(argument, row));
                out.setValid(row + shift);
            }
            ((Ints) out).bound(Long.MIN_VALUE, Long.MAX_VALUE);
        } else if (argument.size == 1) {
            out.append(argument, new int[to - from], 0, to - from);
        } else {
            out.append(argument, from, to - from);
        }
    }

    static RunTotals of(List<Expr> calls, WindowRows range, int from, int to) {
        Map<Expr, Values> totals = new HashMap<>();
        for (Expr call : calls) {
            Values terms = Values.of(call.type());
            terms(call, range, from, to, terms);
            totals.put(call, fold(call, terms));
        }
        int[] peers = range.peers();
        return new RunTotals(to - from, Arrays.binarySearch(peers, to) - Arrays.binarySearch(peers, from), totals);
    }

    /** These rows together with adjacent ones. */
    RunTotals plus(RunTotals other, boolean sharePeers) {
        if (other.rows == 0) {
            return this;
        }
        Map<Expr, Values> sums = new HashMap<>();
        for (Expr call : totals.keySet()) {
            Values both = Values.of(call.type());
            appendTo(call, both);
            other.appendTo(call, both);
            sums.put(call, fold(call, both));
        }
        return new RunTotals(rows + other.rows, peerGroups + other.peerGroups - (sharePeers ? 1 : 0), sums);
    }

    /** Whether a call's total is a count or a {@link #SMALL} sum of integers. */
    boolean isSmallSum(Expr call) {
        return rows == 0
                || (PrimitiveAggregate.in(folding(call)).kind() == Kind.SUM
                        && totals.get(call) instanceof Ints total
                        && total.high(0) == total.values[0] >> 63
                        && total.values[0] >= -SMALL
                        && total.values[0] <= SMALL);
    }

    long sum(Expr call) {
        return totals.get(call) instanceof Ints total ? total.values[0] : 0;
    }

    /** Appends a call's total, or a null if there are no rows. */
    void appendTo(Expr call, Values out) {
        if (totals.get(call) instanceof Values total) {
            out.append(total, 0, 1);
        } else {
            out.appendNull();
        }
    }

    private static Values fold(Expr call, Values terms) {
        IntFunction<ValueProperties> facts = _ -> ValueProperties.unknown(call.type());
        GroupTable table = new AggregationLayout(
                        new KeyLayout(List.of(), facts, _ -> null), List.of(folding(call)), facts)
                .array(1);
        Values block = terms.emptyLike();
        for (int from = 0; from < terms.size; from += EvaluationFrame.BLOCK) {
            block.clear();
            block.append(terms, from, Math.min(EvaluationFrame.BLOCK, terms.size - from));
            table.add(0, block);
        }
        table.result(0, new int[1], 1, block);
        Values total = terms.emptyLike();
        total.append(block, 0, 1);
        return total;
    }
}
