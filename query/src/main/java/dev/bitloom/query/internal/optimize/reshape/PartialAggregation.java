package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate.Kind;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.optimize.runtime.PlanFacts;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Splits groupings into a partial one, by finer keys, and those that merge its groups. The partial grouping may see only some
 * of the input's columns, those of one side of a join. Each of its groups then stands for as many rows as it counts.
 *
 * <p>Expressions are given over the input's columns. In those that come back, the results of the partial grouping are further
 * columns after the input's, until {@link #placed} gives them their places.
 */
final class PartialAggregation {
    private static final Expr ZERO = Expr.of(DataType.INT64, 0);
    private static final Expr ONE = Expr.of(DataType.INT64, 1);

    private final Plan input;
    private final int width;
    private final @Nullable Side side;
    private final PlanFacts facts;
    private final List<Expr> results = new ArrayList<>();
    private boolean possible = true;

    /**
     * The side of a join that is grouped.
     *
     * @param padded whether an outer join puts nulls in its place
     * @param complete whether each partial group will be a whole group, so that nothing needs merging
     */
    record Side(BitSet columns, boolean padded, boolean complete) {}

    /** Without a side, the partial grouping sees the same rows and columns as the groupings did. */
    PartialAggregation(Plan input, @Nullable Side side, PlanFacts facts) {
        this.input = input;
        this.side = side;
        this.facts = facts;
        width = input.types().size();
    }

    /** A grouping without keys would give a row for no input, which a merge would count. */
    boolean isPossible() {
        return possible && !keys().isEmpty();
    }

    List<Expr> keys() {
        return results.stream().filter(result -> !result.hasAggregate()).toList();
    }

    List<Expr> calls() {
        return results.stream().filter(Expr::hasAggregate).toList();
    }

    /** Gives expressions their final columns: the partial grouping's start at {@code first}, and a function places the others. */
    List<Expr> placed(List<Expr> expressions, int first, IntUnaryOperator others) {
        List<Expr> order = Stream.concat(keys().stream(), calls().stream()).toList();
        IntUnaryOperator places = column ->
                column < width ? others.applyAsInt(column) : first + order.indexOf(results.get(column - width));
        return expressions.stream()
                .map(expr -> Conjuncts.renumbered(expr, places))
                .toList();
    }

    private Expr result(Expr computed) {
        if (!results.contains(computed)) {
            results.add(computed);
        }
        return Expr.column(width + results.indexOf(computed), computed.type());
    }

    private boolean reads(Expr value) {
        return side == null ? !value.columns().isEmpty() : value.columns().intersects(side.columns);
    }

    /** Below a join it is computed for rows that the join drops, and not for those that the join pads. */
    private boolean canComputeBelow(Expr value) {
        if (side == null || !reads(value)) {
            return reads(value);
        }
        BitSet others = value.columns();
        others.andNot(side.columns);
        return others.isEmpty()
                && !facts.canFail(input, value)
                && (!side.padded
                        || value.replace(node -> node.isColumn() ? Expr.nullOf(node.type()) : null)
                                .isNull());
    }

    /** The same value, with whatever it reads of the partial grouping's rows made a key of that. */
    Expr keyed(Expr value) {
        return value.replace(node -> {
            if (canComputeBelow(node) && (side == null || Comparisons.equalMeansSame(node.type()))) {
                return result(node);
            }
            possible &= !(node.isColumn() && reads(node));
            return reads(node) ? null : node;
        });
    }

    /** An aggregate over the partial groups that has the same result. */
    Expr merged(Expr call) {
        PrimitiveAggregate function = PrimitiveAggregate.in(call);
        Kind kind = function.kind();
        if (function.isOrdered()) {
            possible = false;
            return call;
        }
        Expr value = call.argument(0);
        if (kind == Kind.MIN || kind == Kind.MAX) {
            return PrimitiveAggregate.of(kind, call.type(), share(kind, call.type(), value));
        }
        if (function.adds() && !function.distinct()) {
            Expr counted = kind != Kind.SUM && !facts.of(input, value).nullable() && !facts.canFail(input, value)
                    ? Expr.TRUE
                    : value;
            // Counts that were merged once are summed below in 128 bits, where rows that a join drops cannot overflow.
            DataType type = kind == Kind.SUM && call.type().isInteger() ? DataType.INT128 : call.type();
            return kind == Kind.ANY && !reads(counted)
                    ? PrimitiveAggregate.of(kind, type, counted)
                    : PrimitiveAggregate.of(Kind.SUM, call.type(), share(kind, type, counted));
        }
        boolean neverFails = kind == Kind.COUNT || kind == Kind.QUANTILE_DISC || kind == Kind.APPROX_DISTINCT;
        if (side != null && side.complete && neverFails && canComputeBelow(value)) {
            return PrimitiveAggregate.of(function.isZeroWithoutRows() ? Kind.SUM : Kind.MAX, call.type(), result(call));
        }
        possible &= function.distinct();
        return Expr.aggregate(
                function,
                call.type(),
                call.arguments().stream().map(this::keyed).toList());
    }

    /** What one partial group adds to a total, or offers to a minimum or a maximum. */
    private Expr share(Kind kind, DataType type, Expr value) {
        // Neither a sum of 64-bit values nor such a value times a count can overflow 128 bits.
        boolean fits = kind != Kind.SUM
                || type.isFloatingPoint()
                || facts.of(input, value).range() != null;
        if (fits && canComputeBelow(value)) {
            return result(PrimitiveAggregate.of(kind, type, value));
        }
        if (side != null && value.form() == Expr.Form.CASE && reads(value)) {
            List<Expr> parts = new ArrayList<>();
            for (Expr part : value.arguments()) {
                boolean condition = parts.size() % 2 == 0
                        && parts.size() + 1 < value.arguments().size();
                parts.add(condition ? keyed(part) : share(kind, type, part));
            }
            return Expr.choice(parts);
        }
        possible &= fits;
        return switch (kind) {
            case SUM -> {
                Expr each = Casts.toSummand(keyed(value), type);
                yield each.isNull() || (!type.isFloatingPoint() && each.equals(Expr.of(type, 0)))
                        ? each
                        : Casts.cast(Functions.call("*", each, rows()), type);
            }
            case COUNT, ANY ->
                Expr.choice(List.of(Comparisons.isNull(keyed(value)), ZERO, kind == Kind.ANY ? ONE : rows()));
            default -> keyed(value);
        };
    }

    private Expr rows() {
        Expr count = result(PrimitiveAggregate.of(Kind.COUNT, DataType.INT64, Expr.TRUE));
        return side != null && side.padded ? Functions.call("coalesce", count, ONE) : count;
    }

    /** A grouping over the partial groups alone, which takes the place of one that has been through {@link #split}. */
    Plan.Group over(Plan partial, Plan.Group split) {
        return new Plan.Group(
                partial, placed(split.keys(), 0, column -> column), placed(split.calls(), 0, column -> column));
    }

    /** The grouping with its keys and calls in terms of the partial groups. */
    Plan.Group split(Plan.Group group) {
        return new Plan.Group(
                input,
                group.keys().stream().map(this::keyed).toList(),
                group.calls().stream().map(this::merged).toList());
    }
}
