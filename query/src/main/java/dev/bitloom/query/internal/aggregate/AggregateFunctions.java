package dev.bitloom.query.internal.aggregate;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate.Kind;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.value.CalendarUnit;
import dev.bitloom.query.internal.value.Intervals;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Interval;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** SQL's aggregate functions, each written as an expression over primitive aggregates. */
public final class AggregateFunctions {
    /** Their names. */
    public static final Set<String> NAMES = Set.of(
            "count",
            "count_star",
            "count_if",
            "countif",
            "sum",
            "avg",
            "mean",
            "min",
            "max",
            "any_value",
            "bool_and",
            "bool_or",
            "arg_min",
            "argmin",
            "min_by",
            "arg_max",
            "argmax",
            "max_by",
            "var_pop",
            "var_samp",
            "variance",
            "stddev_pop",
            "stddev_samp",
            "stddev",
            "median",
            "quantile",
            "quantile_disc",
            "quantile_cont",
            "first",
            "arbitrary",
            "last",
            "string_agg",
            "group_concat",
            "listagg",
            "list",
            "array_agg",
            "mode",
            "corr",
            "covar_pop",
            "covar_samp",
            "approx_count_distinct");

    private final FunctionCall call;
    private final boolean distinct;
    private final @Nullable Expr filter;
    private final List<OrderKey> order;

    /** A key of the ORDER BY inside a call. */
    public record OrderKey(Expr key, boolean descending, boolean nullsFirst) {}

    private AggregateFunctions(FunctionCall call, boolean distinct, @Nullable Expr filter, List<OrderKey> order) {
        this.call = call;
        this.distinct = distinct;
        this.filter = filter;
        this.order = order;
    }

    public static Expr call(String name, List<Expr> arguments, boolean distinct, @Nullable Expr filter) {
        return call(name, arguments, distinct, filter, List.of());
    }

    public static Expr call(
            String name, List<Expr> arguments, boolean distinct, @Nullable Expr filter, List<OrderKey> order) {
        for (OrderKey each : order) {
            if (each.key.flexible() && each.key.kind() == DataType.Kind.STRING) {
                throw QueryErrors.invalid(
                        "ORDER BY a string inside " + name + " has no effect. It belongs after the last argument.");
            }
            if (distinct && !dependsOnlyOn(each.key, arguments)) {
                throw QueryErrors.invalid("With DISTINCT, " + name + " can be ordered only by its arguments.");
            }
        }
        return new AggregateFunctions(new FunctionCall(name, arguments), distinct, filter, order).resolve();
    }

    private static boolean dependsOnlyOn(Expr key, List<Expr> arguments) {
        return arguments.contains(key)
                || (!key.isColumn() && key.arguments().stream().allMatch(part -> dependsOnlyOn(part, arguments)));
    }

    private Expr resolve() {
        return switch (call.name()) {
            case "count", "count_star" -> count(call.takes(0, call.name().equals("count") ? 1 : 0));
            case "count_if", "countif" -> sum(call.takes(1).as(0, DataType.BOOLEAN));
            case "sum" -> sum(call.takes(1).get(0));
            case "avg", "mean" -> average(call.takes(1).get(0));
            case "min" -> extreme(Kind.MIN, call.takes(1).get(0));
            case "any_value" ->
                order.isEmpty()
                        ? extreme(Kind.MIN, call.takes(1).get(0))
                        : first(call.takes(1).get(0), order, call.get(0));
            case "first", "arbitrary" -> first(call.takes(1).get(0), order);
            case "last" -> last(call.takes(1).get(0));
            case "list", "array_agg" -> list(call.takes(1).get(0));
            case "string_agg", "group_concat", "listagg" ->
                joined(Casts.cast(call.takes(1, 2).get(0), DataType.STRING));
            case "mode" -> collected(Kind.MODE, call.takes(1).type(0), call.get(0), "");
            case "corr" -> covariance(Kind.CORR);
            case "covar_pop" -> covariance(Kind.COVAR_POP);
            case "covar_samp" -> covariance(Kind.COVAR_SAMP);
            case "approx_count_distinct" ->
                PrimitiveAggregate.of(
                        Kind.APPROX_DISTINCT,
                        DataType.INT64,
                        filtered(Comparisons.key(call.takes(1).get(0))));
            case "max" -> extreme(Kind.MAX, call.takes(1).get(0));
            case "bool_and" -> extreme(Kind.MIN, call.takes(1).as(0, DataType.BOOLEAN));
            case "bool_or" -> extreme(Kind.MAX, call.takes(1).as(0, DataType.BOOLEAN));
            case "arg_min", "argmin", "min_by" -> argument(Kind.ARG_MIN);
            case "arg_max", "argmax", "max_by" -> argument(Kind.ARG_MAX);
            case "var_pop" -> variance(Kind.VAR_POP);
            case "var_samp", "variance" -> variance(Kind.VAR_SAMP);
            case "stddev_pop" -> Functions.call("sqrt", variance(Kind.VAR_POP));
            case "stddev_samp", "stddev" -> Functions.call("sqrt", variance(Kind.VAR_SAMP));
            case "median" -> quantile(continuous(call.takes(1).type(0)), new BigDecimal("0.5"));
            case "quantile_cont" -> quantile(true, fraction());
            default -> quantile(false, fraction());
        };
    }

    /** A row that FILTER rejects becomes a null, which every primitive skips. */
    private Expr filtered(Expr value) {
        return filter == null ? value.firm() : Expr.choice(List.of(filter, value.firm(), Expr.nullOf(value.type())));
    }

    private Expr primitive(Kind kind, DataType type, Expr value) {
        return Expr.aggregate(new PrimitiveAggregate(kind, distinct, BigDecimal.ZERO), type, List.of(filtered(value)));
    }

    private Expr count(FunctionCall given) {
        if (given.count() == 0 && distinct) {
            throw given.mismatch();
        }
        return primitive(Kind.COUNT, DataType.INT64, given.count() == 0 ? Expr.TRUE : Comparisons.key(given.get(0)));
    }

    private Expr total(Expr value) {
        DataType type = value.type();
        if (type.isFloatingPoint()) {
            return primitive(Kind.SUM, DataType.DOUBLE, Casts.cast(value, DataType.DOUBLE));
        }
        return primitive(
                Kind.SUM,
                type.kind() == DataType.Kind.DECIMAL
                        ? DataType.decimal(DataType.MAX_PRECISION, type.scale())
                        : DataType.INT128,
                value);
    }

    private Expr sum(Expr value) {
        if (!value.type().isNumeric() && value.kind() != DataType.Kind.BOOLEAN && value.kind() != DataType.Kind.NULL) {
            throw call.mismatch();
        }
        if (value.type().isFloatingPoint() && !order.isEmpty()) {
            return collected(Kind.ORDERED_SUM, DataType.DOUBLE, Casts.cast(value, DataType.DOUBLE), "");
        }
        Expr total = total(value);
        Expr any = primitive(Kind.ANY, DataType.INT64, value);
        FunctionKernel kernel = (in, out) -> {
            out.clear();
            out.append(in[0], 0, in[0].size);
            nullWhereZero((Ints) in[1], out);
        };
        return Expr.call(
                new Operation("null_if_none", kernel, Operation.MAKES_NULLS), total.type(), List.of(total, any));
    }

    private static void nullWhereZero(Ints counts, Values out) {
        for (int row = 0; counts.min <= 0 && row < out.size; row++) {
            if (counts.values[row] == 0) {
                out.setNull(row);
            }
        }
    }

    private Expr average(Expr given) {
        if (given.kind() == DataType.Kind.INTERVAL) {
            return averageInterval(given);
        }
        if (given.type().isNumeric() || given.kind() == DataType.Kind.NULL) {
            return Functions.call("/", sum(given), primitive(Kind.COUNT, DataType.INT64, given));
        }
        if (given.kind() == DataType.Kind.STRING) {
            throw call.mismatch();
        }
        DataType type = given.kind() == DataType.Kind.TIME
                ? DataType.TIME
                : given.type().zone().isPresent() ? TypeCoercion.ZONED : DataType.TIMESTAMP;
        Expr value = call.as(0, type);
        FunctionKernel.Row mean = (in, row, out) -> {
            long count = ((Ints) in[1]).values[row];
            if (count == 0) {
                FunctionKernel.setNull(out, row);
            } else {
                BigDecimal sum = new BigDecimal(((Ints) in[0]).bigInteger(row));
                RoundingMode rounding = sum.signum() < 0 ? RoundingMode.DOWN : RoundingMode.HALF_DOWN;
                ((Ints) out)
                        .set(
                                row,
                                sum.divide(BigDecimal.valueOf(count), rounding).toBigInteger());
            }
        };
        return Expr.call(
                new Operation("mean", FunctionKernel.byRow(mean), Operation.MAKES_NULLS),
                type,
                List.of(total(value), primitive(Kind.COUNT, DataType.INT64, value)));
    }

    /** Averages months, days and microseconds apart, and passes each remainder down. */
    private Expr averageInterval(Expr value) {
        if (distinct) {
            throw QueryErrors.unsupported("avg(DISTINCT) of an INTERVAL");
        }
        List<Expr> parts = new ArrayList<>();
        for (String name : List.of("months", "days", "micros")) {
            int index = parts.size();
            FunctionKernel.Row part = (in, row, out) -> {
                Interval whole = Intervals.get((Ints) in[0], row);
                ((Ints) out).values[row] = index == 0 ? whole.months() : index == 1 ? whole.days() : whole.micros();
            };
            parts.add(total(
                    Expr.call(new Operation(name, FunctionKernel.byRow(part), 0), DataType.INT64, List.of(value))));
        }
        parts.add(primitive(Kind.COUNT, DataType.INT64, value));
        FunctionKernel.Row mean = (in, row, out) -> {
            BigInteger count = ((Ints) in[3]).bigInteger(row);
            if (count.signum() == 0) {
                FunctionKernel.setNull(out, row);
                return;
            }
            BigInteger dayMicros = BigInteger.valueOf(CalendarUnit.DAY_MICROS);
            BigInteger[] months = ((Ints) in[0]).bigInteger(row).divideAndRemainder(count);
            BigInteger[] days = ((Ints) in[1]).bigInteger(row).divideAndRemainder(count);
            BigInteger[] spare =
                    months[1].multiply(BigInteger.valueOf(Intervals.MONTH_DAYS)).divideAndRemainder(count);
            BigInteger micros = ((Ints) in[2])
                    .bigInteger(row)
                    .add(spare[1].add(days[1]).multiply(dayMicros))
                    .divide(count);
            Intervals.set(
                    (Ints) out,
                    row,
                    new Interval(months[0].intValue(), days[0].add(spare[0]).intValue(), micros.longValue()));
        };
        return Expr.call(
                new Operation("mean", FunctionKernel.byRow(mean), Operation.MAKES_NULLS), DataType.INTERVAL, parts);
    }

    private Expr extreme(Kind kind, Expr value) {
        return value.kind() == DataType.Kind.INTERVAL
                ? best(kind == Kind.MIN ? Kind.ARG_MIN : Kind.ARG_MAX, value, value)
                : PrimitiveAggregate.of(kind, value.type(), filtered(value));
    }

    private Expr best(Kind kind, Expr value, Expr key) {
        return PrimitiveAggregate.of(kind, value.type(), filtered(value), filtered(Comparisons.key(key)));
    }

    private Expr argument(Kind kind) {
        List<OrderKey> keys = new ArrayList<>(order);
        keys.addFirst(new OrderKey(call.takes(2).get(1), kind == Kind.ARG_MAX, false));
        return order.isEmpty()
                ? best(kind, call.get(0), call.get(1))
                : first(call.get(0), keys, call.get(0), call.get(1));
    }

    private Expr first(Expr value, List<OrderKey> keys, Expr... required) {
        // Duplicates do not change which value comes first.
        return ordered(Kind.FIRST, value.type(), false, "", value, keys, false, required);
    }

    /** Of rows that tie on every key, DuckDB takes the first here too. */
    private Expr last(Expr value) {
        List<OrderKey> reversed = order.stream()
                .map(each -> new OrderKey(each.key, !each.descending, !each.nullsFirst))
                .toList();
        return order.isEmpty()
                ? ordered(Kind.FIRST, value.type(), distinct, "", value, order, true)
                : first(value, reversed);
    }

    private Expr list(Expr value) {
        return ordered(Kind.LIST, Functions.call("list_value", value).type(), distinct, "", value, order, false);
    }

    private Expr joined(Expr text) {
        String separator = call.count() == 1 ? "," : call.word(1);
        return collected(
                Kind.STRING_AGG,
                DataType.STRING,
                separator == null ? Expr.nullOf(DataType.STRING) : text,
                Objects.requireNonNullElse(separator, ""));
    }

    private Expr collected(Kind kind, DataType type, Expr value, String separator) {
        return ordered(kind, type, distinct, separator, value, order, false, value);
    }

    /** An ordered primitive, which leaves out the rows where something required is null. Ties go by position, or backwards. */
    private Expr ordered(
            Kind kind,
            DataType type,
            boolean once,
            String separator,
            Expr value,
            List<OrderKey> keys,
            boolean backwards,
            Expr... required) {
        if (value.kind() == DataType.Kind.INTERVAL && (once || kind == Kind.MODE)) {
            throw QueryErrors.unsupported(call.name() + (once ? "(DISTINCT)" : "") + " of an INTERVAL");
        }
        List<Expr> arguments = new ArrayList<>(List.of(filtered(value)));
        List<SortColumn> directions = new ArrayList<>();
        for (OrderKey each : keys) {
            arguments.add(filtered(Comparisons.key(TypeCoercion.operand(each.key))));
            directions.add(new SortColumn(arguments.size() - 1, each.descending, each.nullsFirst));
        }
        directions.add(new SortColumn(arguments.size(), backwards, backwards));
        Expr position = Expr.of(DataType.INT64, 0);
        for (Expr part : required) {
            position = Expr.choice(List.of(Comparisons.isNull(part), Expr.nullOf(DataType.INT64), position));
        }
        arguments.add(filtered(position));
        return Expr.aggregate(PrimitiveAggregate.ordered(kind, once, directions, separator), type, arguments);
    }

    private Expr covariance(Kind kind) {
        Expr[] pair = call.takes(2).as(DataType.DOUBLE, DataType.DOUBLE);
        return Expr.aggregate(
                new PrimitiveAggregate(kind, distinct, BigDecimal.ZERO),
                DataType.DOUBLE,
                List.of(filtered(pair[0]), filtered(pair[1])));
    }

    private Expr variance(Kind kind) {
        return primitive(kind, DataType.DOUBLE, call.takes(1).as(0, DataType.DOUBLE));
    }

    private static boolean continuous(DataType type) {
        return type.isNumeric()
                || List.of(DataType.Kind.DATE, DataType.Kind.TIME, DataType.Kind.TIMESTAMP, DataType.Kind.NULL)
                        .contains(type.kind());
    }

    private BigDecimal fraction() {
        Expr given = call.takes(2).get(1);
        Doubles value = (Doubles) call.constant(1, DataType.DOUBLE);
        if (value.isNull(0) || !(Math.abs(value.values[0]) <= 1)) {
            throw QueryErrors.invalid("The fraction of " + call.name() + " must be from -1 to 1.");
        }
        return given.kind() == DataType.Kind.DECIMAL
                ? new BigDecimal(
                        ((Ints) given.value()).bigInteger(0), given.type().scale())
                : BigDecimal.valueOf(value.values[0]);
    }

    private Expr quantile(boolean between, BigDecimal fraction) {
        Expr value = call.get(0);
        if (value.kind() == DataType.Kind.INTERVAL) {
            throw QueryErrors.unsupported(call.name() + " of an INTERVAL");
        }
        if (between && !continuous(value.type())) {
            throw call.mismatch();
        }
        if (between && value.kind() == DataType.Kind.DATE) {
            value = Casts.cast(value, DataType.TIMESTAMP);
        }
        boolean real = between && (value.type().isInteger() || value.kind() == DataType.Kind.NULL);
        return Expr.aggregate(
                new PrimitiveAggregate(between ? Kind.QUANTILE_CONT : Kind.QUANTILE_DISC, distinct, fraction),
                real ? DataType.DOUBLE : value.type(),
                List.of(filtered(value)));
    }
}
