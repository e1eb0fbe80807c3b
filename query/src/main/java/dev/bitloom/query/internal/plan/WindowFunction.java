package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.sql.WindowFrame;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a window computes for each row. The arguments of its node are the start and the end of the frame, the key that
 * a range is measured in, and then the function's own. A bound is a count of rows or groups, the key that a range goes
 * to, or null where it has no offset.
 */
public record WindowFunction(Kind kind, @Nullable PrimitiveAggregate aggregate, WindowFrame frame, boolean ignoreNulls)
        implements Deferred {
    public static final int FRAME_ARGUMENTS = 3;

    /** SQL's functions, by their names. */
    public enum Kind {
        ROW_NUMBER,
        RANK,
        DENSE_RANK,
        PERCENT_RANK,
        CUME_DIST,
        NTILE,
        LAG,
        LEAD,
        FIRST_VALUE,
        LAST_VALUE,
        NTH_VALUE,
        AGGREGATE
    }

    /** A function that has no use for a frame. */
    public static Expr of(Kind kind, DataType type, Expr... arguments) {
        List<Expr> all = new ArrayList<>(Collections.nCopies(FRAME_ARGUMENTS, Expr.nullOf(DataType.INT64)));
        all.addAll(List.of(arguments));
        return Expr.deferred(new WindowFunction(kind, null, WindowFrame.DEFAULT, false), type, all);
    }

    public static WindowFunction in(Expr call) {
        return (WindowFunction) call.symbol();
    }

    /** The aggregate that a call computes over each frame. */
    public static Expr aggregateOf(Expr call) {
        return Expr.aggregate(
                Objects.requireNonNull(in(call).aggregate),
                call.type(),
                call.arguments().subList(FRAME_ARGUMENTS, call.arguments().size()));
    }

    /** Whether it is at least the number of rows with an earlier key, and depends on no later row. */
    public boolean countsRowsBefore() {
        return kind == Kind.ROW_NUMBER || kind == Kind.RANK;
    }

    @Override
    public String text(List<Expr> arguments, Function<Expr, String> writer) {
        List<Expr> own = arguments.subList(FRAME_ARGUMENTS, arguments.size());
        String call = aggregate != null
                ? aggregate.text(own, writer)
                : own.stream()
                        .map(writer)
                        .collect(Collectors.joining(
                                ", ",
                                kind.name().toLowerCase(Locale.ROOT) + "(",
                                ignoreNulls ? " IGNORE NULLS)" : ")"));
        return frame.equals(WindowFrame.DEFAULT)
                ? call
                : call + " OVER (" + frame.unit() + " BETWEEN " + bound(frame.start(), writer.apply(arguments.get(0)))
                        + " AND " + bound(frame.end(), writer.apply(arguments.get(1))) + ")";
    }

    private String bound(WindowFrame.Bound bound, String value) {
        if (!bound.hasOffset()) {
            return bound.toString();
        }
        return frame.unit() == WindowFrame.Unit.RANGE ? value : value + " " + bound;
    }
}
