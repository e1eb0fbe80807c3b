package dev.bitloom.query.internal.bind;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.WindowCall;
import dev.bitloom.query.internal.plan.WindowFunction;
import dev.bitloom.query.internal.plan.WindowFunction.Kind;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.sql.WindowFrame;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the types of one call with OVER. */
final class WindowBinder {
    private static final Map<String, Kind> NAMES =
            new HashMap<>(Map.of("rank_dense", Kind.DENSE_RANK, "first", Kind.FIRST_VALUE, "last", Kind.LAST_VALUE));

    static {
        EnumSet.range(Kind.ROW_NUMBER, Kind.NTH_VALUE)
                .forEach(kind -> NAMES.put(kind.name().toLowerCase(Locale.ROOT), kind));
    }

    private final WindowFrame frame;
    private final WindowCall window;
    private final List<Expr> keys = new ArrayList<>();
    private final List<Expr> bounds;

    WindowBinder(SyntaxNode.Window syntax, Function<SyntaxNode, Expr> bind) {
        frame = Objects.requireNonNullElse(syntax.frame(), WindowFrame.DEFAULT);
        syntax.partition()
                .forEach(key -> keys.add(Comparisons.key(bind.apply(key).firm())));
        List<Expr> order = syntax.order().stream()
                .map(key -> bind.apply(key.node()).firm())
                .toList();
        order.forEach(key -> keys.add(Comparisons.key(key)));
        window = new WindowCall(
                syntax.partition().size(),
                syntax.order().stream()
                        .map(key -> new SortColumn(0, key.descending(), key.nullsFirst()))
                        .toList());
        Expr start = bind.apply(syntax.start());
        Expr end = bind.apply(syntax.end());
        if (frame.unit() == WindowFrame.Unit.RANGE
                && (frame.start().hasOffset() || frame.end().hasOffset())) {
            bounds = rangeBounds(order, start, end);
        } else {
            bounds = List.of(
                    Casts.cast(start, DataType.INT64), Casts.cast(end, DataType.INT64), Expr.nullOf(DataType.INT64));
        }
    }

    static boolean isWindowFunction(String name) {
        return NAMES.containsKey(name);
    }

    private List<Expr> rangeBounds(List<Expr> order, Expr start, Expr end) {
        if (order.size() != 1) {
            throw QueryErrors.invalid("A RANGE frame with an offset needs exactly one ORDER BY key.");
        }
        List<Expr> values = List.of(
                moved(order.getFirst(), frame.start(), start),
                moved(order.getFirst(), frame.end(), end),
                TypeCoercion.operand(order.getFirst()));
        DataType type = TypeCoercion.common("A RANGE frame", values);
        return values.stream()
                .map(value -> Comparisons.key(Casts.cast(value, type)))
                .toList();
    }

    private Expr moved(Expr key, WindowFrame.Bound bound, Expr offset) {
        boolean down = (bound == WindowFrame.Bound.PRECEDING)
                != window.directions().getFirst().descending();
        return bound.hasOffset() ? Functions.call(down ? "-" : "+", key, offset) : Expr.nullOf(DataType.NULL);
    }

    private Expr over(Expr function) {
        List<Expr> arguments = new ArrayList<>(keys);
        arguments.add(function);
        return Expr.deferred(window, function.type(), arguments);
    }

    private Expr framed(
            Kind kind, @Nullable PrimitiveAggregate aggregate, boolean ignoreNulls, DataType type, List<Expr> own) {
        List<Expr> arguments = Stream.concat(bounds.stream(), own.stream()).toList();
        return over(Expr.deferred(new WindowFunction(kind, aggregate, frame, ignoreNulls), type, arguments));
    }

    /** An aggregate of SQL, with each of its primitives computed over the frame. */
    Expr aggregate(Expr call) {
        return call.replace(node -> {
            if (node.form() != Expr.Form.AGGREGATE) {
                return null;
            }
            PrimitiveAggregate primitive = PrimitiveAggregate.in(node);
            if (primitive.distinct() && frame.start() != WindowFrame.Bound.UNBOUNDED_PRECEDING) {
                throw QueryErrors.unsupported("DISTINCT over a frame whose start moves");
            }
            return framed(Kind.AGGREGATE, primitive, false, node.type(), node.arguments());
        });
    }

    Expr function(FunctionCall call, boolean ignoreNulls) {
        Kind kind = Objects.requireNonNull(NAMES.get(call.name()));
        if (ignoreNulls && kind.compareTo(Kind.LAG) < 0) {
            throw QueryErrors.invalid(call.name() + " does not take IGNORE NULLS.");
        }
        return switch (kind) {
            case NTILE ->
                over(WindowFunction.of(kind, DataType.INT64, call.takes(1).as(0, DataType.INT64)));
            case LAG, LEAD -> {
                Expr value = call.takes(1, 3).get(0).firm();
                Expr distance = call.count() > 1 ? call.as(1, DataType.INT64) : Expr.of(DataType.INT64, 1);
                Expr otherwise = call.count() > 2 ? Casts.cast(call.get(2), value.type()) : Expr.nullOf(value.type());
                yield framed(kind, null, ignoreNulls, value.type(), List.of(value, distance, otherwise));
            }
            case FIRST_VALUE, LAST_VALUE, NTH_VALUE -> {
                Expr value = call.takes(kind == Kind.NTH_VALUE ? 2 : 1).get(0).firm();
                Expr place = kind == Kind.NTH_VALUE ? call.as(1, DataType.INT64) : Expr.of(DataType.INT64, 1);
                yield framed(kind, null, ignoreNulls, value.type(), List.of(value, place));
            }
            default -> {
                call.takes(0);
                yield over(WindowFunction.of(
                        kind, kind == Kind.PERCENT_RANK || kind == Kind.CUME_DIST ? DataType.DOUBLE : DataType.INT64));
            }
        };
    }
}
