package dev.bitloom.query.internal.expr;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What holds for all values of a column or an expression in one run, known before any is read.
 *
 * @param range bounds on the values of an integer type, when they all fit a long
 * @param dictionary the dictionary that every block of a string column has
 */
public record ValueProperties(
        @Nullable ValueRange range,
        boolean nullable,
        @Nullable Dictionary dictionary) {
    public static ValueProperties unknown(DataType type) {
        return new ValueProperties(rangeOf(type), true, null);
    }

    /** What holds for the values of both. */
    public ValueProperties union(ValueProperties other) {
        return new ValueProperties(
                range == null || other.range == null ? null : range.union(other.range),
                nullable || other.nullable,
                null);
    }

    public ValueProperties with(@Nullable Dictionary other) {
        return new ValueProperties(range, nullable, other);
    }

    private static @Nullable ValueRange rangeOf(DataType type) {
        // Stored dates and timestamps may use the extremes that SQL's own arithmetic avoids.
        return switch (type.kind()) {
            case DATE -> new ValueRange(Integer.MIN_VALUE, Integer.MAX_VALUE);
            case TIMESTAMP -> ValueRange.ALL;
            default -> {
                IntDomain domain = IntDomain.of(type);
                yield domain.wide() ? null : new ValueRange(domain.lowest(), domain.highest());
            }
        };
    }

    /** The facts of an expression, from those of its columns. */
    public static ValueProperties of(Expr expr, IntFunction<ValueProperties> columns) {
        return of(expr, columns, new IdentityHashMap<>());
    }

    private static ValueProperties of(
            Expr expr, IntFunction<ValueProperties> columns, Map<Expr, ValueProperties> known) {
        ValueProperties facts = known.get(expr);
        if (facts != null) {
            return facts;
        }
        List<ValueProperties> arguments = new ArrayList<>();
        for (Expr argument : expr.arguments()) {
            arguments.add(of(argument, columns, known));
        }
        facts = expr.isColumn() ? columns.apply(expr.index()) : from(expr, arguments);
        known.put(expr, facts);
        return facts;
    }

    /** The facts of one node, from those of its arguments. */
    public static ValueProperties from(Expr expr, List<ValueProperties> arguments) {
        boolean nullable = false;
        for (ValueProperties argument : arguments) {
            nullable |= argument.nullable;
        }
        ValueRange range = rangeOf(expr.type());
        return switch (expr.form()) {
            case CONSTANT ->
                new ValueProperties(
                        expr.value() instanceof Ints ints && !ints.wide
                                ? new ValueRange(ints.values[0], ints.values[0])
                                : range,
                        expr.isNull(),
                        null);
            case CALL -> {
                ValueRange narrower = ofCall(expr, arguments);
                yield new ValueProperties(
                        narrower == null ? range : narrower,
                        nullable || expr.operation().has(Operation.MAKES_NULLS),
                        null);
            }
            case CASE -> ofChoice(arguments);
            case COLUMN, DEFERRED -> unknown(expr.type());
            case AND, OR, AGGREGATE -> new ValueProperties(range, nullable, null);
        };
    }

    private static ValueProperties ofChoice(List<ValueProperties> parts) {
        ValueProperties all = parts.getLast();
        for (int i = 1; i < parts.size(); i += 2) {
            all = all.union(parts.get(i));
        }
        return all;
    }

    private static @Nullable ValueRange ofCall(Expr call, List<ValueProperties> arguments) {
        Operation operation = call.operation();
        if (operation.has(Operation.RELABELS)) {
            return arguments.getFirst().range;
        }
        ValueRange computed = atCorners(call, arguments);
        return computed == null ? operation.range() : computed;
    }

    /** The range of a call from its results at the ends of its arguments' ranges. If there is one, the call cannot fail. */
    public static @Nullable ValueRange atCorners(Expr call, List<ValueProperties> arguments) {
        Operation operation = call.operation();
        if (!operation.has(Operation.RISING | Operation.CORNERS) || !(Values.of(call.type()) instanceof Ints out)) {
            return null;
        }
        int corners = 1 << arguments.size();
        Values[] in = new Values[arguments.size()];
        for (int i = 0; i < in.length; i++) {
            Expr argument = call.argument(i);
            ValueRange range = arguments.get(i).range;
            if (!argument.isConstant() && (range == null || (i > 0 && !operation.has(Operation.CORNERS)))) {
                return null;
            }
            in[i] = Values.of(argument.type());
            for (int corner = 0; corner < corners; corner++) {
                if (argument.isConstant() || range == null) {
                    in[i].append(argument.value(), 0, 1);
                } else {
                    ((Ints) in[i]).append((corner >> i & 1) == 0 ? range.min() : range.max());
                }
            }
        }
        try {
            out.reset(corners);
            operation.kernel().forThread().apply(in, out);
        } catch (BitloomException beyondTheType) {
            QueryErrors.rethrowUnlessOfValue(beyondTheType);
            return null;
        }
        out.narrow();
        out.measure();
        return out.wide || out.hasNulls ? null : new ValueRange(out.min, out.max);
    }
}
