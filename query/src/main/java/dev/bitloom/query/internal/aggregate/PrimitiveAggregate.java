package dev.bitloom.query.internal.aggregate;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.Symbol;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;

/**
 * One of the few primitive aggregates that SQL's aggregates are written in terms of.
 *
 * @param fraction the position of a quantile, negative to count from the top
 * @param order empty if the order of the rows does not matter. Otherwise the arguments are the value, the keys of ORDER BY
 *     and last the row's position in the input, which settles ties. A null position leaves the row out.
 * @param separator what stands between the parts of a text
 */
public record PrimitiveAggregate(
        Kind kind, boolean distinct, BigDecimal fraction, List<SortColumn> order, String separator) implements Symbol {
    /** The primitives. All but the last five, which are ordered, skip rows with a null argument. */
    public enum Kind {
        COUNT,
        /** Not zero if there is some value. Often known without looking. */
        ANY,
        /** Zero without values. */
        SUM,
        MIN,
        MAX,
        ARG_MIN,
        ARG_MAX,
        VAR_POP,
        VAR_SAMP,
        QUANTILE_CONT,
        QUANTILE_DISC,
        COVAR_POP,
        COVAR_SAMP,
        CORR,
        APPROX_DISTINCT,
        FIRST,
        LIST,
        STRING_AGG,
        /** A sum of doubles, whose rounding depends on the order. Null without values. */
        ORDERED_SUM,
        MODE
    }

    public PrimitiveAggregate(Kind kind, boolean distinct, BigDecimal fraction) {
        this(kind, distinct, fraction, List.of(), "");
    }

    public static PrimitiveAggregate ordered(Kind kind, boolean distinct, List<SortColumn> order, String separator) {
        return new PrimitiveAggregate(kind, distinct, BigDecimal.ZERO, order, separator);
    }

    /**
     * Whether the last argument is the row's position. Binding makes that argument 0, or null for a row that is left
     * out. The operator that runs the aggregate adds each row's number to it.
     */
    public boolean isOrdered() {
        return !order.isEmpty();
    }

    public static Expr of(Kind kind, DataType type, Expr... arguments) {
        return Expr.aggregate(new PrimitiveAggregate(kind, false, BigDecimal.ZERO), type, List.of(arguments));
    }

    public static PrimitiveAggregate in(Expr call) {
        return (PrimitiveAggregate) call.symbol();
    }

    /** Whether its result for no rows is zero. Otherwise that is null, or made so by the expression around it. */
    public boolean isZeroWithoutRows() {
        return kind == Kind.COUNT || kind == Kind.APPROX_DISTINCT;
    }

    /** Whether its result is a total over the rows, and so never null. */
    public boolean adds() {
        return kind == Kind.COUNT || kind == Kind.ANY || kind == Kind.SUM;
    }

    /** Whether its state holds every value of a group. */
    public boolean keepsValues() {
        return kind == Kind.QUANTILE_CONT || kind == Kind.QUANTILE_DISC || (isOrdered() && kind != Kind.FIRST);
    }

    public PrimitiveAggregate withDistinct(boolean value) {
        return new PrimitiveAggregate(kind, value, fraction, order, separator);
    }

    /** Whether it only tells the sum beside it when to be null, so that plans need not list it. */
    public boolean isAuxiliary() {
        return kind == Kind.ANY;
    }

    @Override
    public String text(List<Expr> arguments, Function<Expr, String> writer) {
        String name = switch (kind) {
            case ANY -> "count";
            case ORDERED_SUM -> "sum";
            case APPROX_DISTINCT -> "approx_count_distinct";
            default -> kind.name().toLowerCase(Locale.ROOT);
        };
        if (name.equals("count")
                && !distinct
                && (arguments.isEmpty() || arguments.getFirst().equals(Expr.TRUE))) {
            return "count(*)";
        }
        StringJoiner values = new StringJoiner(", ");
        (isOrdered() ? arguments.subList(0, 1) : arguments).forEach(argument -> values.add(writer.apply(argument)));
        if (kind == Kind.STRING_AGG) {
            values.add("'" + separator.replace("'", "''") + "'");
        } else if (kind == Kind.QUANTILE_CONT || kind == Kind.QUANTILE_DISC) {
            values.add(fraction.toPlainString());
        }
        StringJoiner keys = new StringJoiner(", ", " ORDER BY ", "").setEmptyValue("");
        for (int key = 0; key + 1 < order.size(); key++) {
            keys.add(writer.apply(arguments.get(key + 1)) + order.get(key).direction());
        }
        // The last value is the first in the reverse of the input's order.
        boolean last = kind == Kind.FIRST && order.getLast().descending();
        return (last ? "last" : name) + "(" + (distinct ? "DISTINCT " : "") + values + keys + ")";
    }
}
