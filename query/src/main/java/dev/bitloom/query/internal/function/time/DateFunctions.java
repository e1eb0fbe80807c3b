package dev.bitloom.query.internal.function.time;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.function.text.StringFunctions;
import dev.bitloom.query.internal.value.CalendarUnit;
import dev.bitloom.query.internal.value.Intervals;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import dev.bitloom.table.Interval;
import dev.bitloom.table.Resolution;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The functions that make, round and measure dates, timestamps and intervals. */
public final class DateFunctions {
    // Monday 2000-01-03, from which DuckDB counts weeks and buckets.
    private static final long ORIGIN_DAY = 10_959;

    private DateFunctions() {}

    public static void define() {
        Functions.define("strptime,try_strptime", TimeParsing::call);
        for (CalendarUnit unit : CalendarUnit.values()) {
            String plural = unit == CalendarUnit.CENTURY
                    ? "centuries"
                    : unit == CalendarUnit.MILLENNIUM
                            ? "millennia"
                            : unit.name().toLowerCase(Locale.ROOT) + "s";
            Functions.define("to_" + plural, call -> interval(call.takes(1), unit));
        }
        Functions.define("date_trunc,datetrunc", call -> truncate(call.takes(2)));
        Functions.define("date_diff,datediff", call -> difference(call.takes(3)));
        Functions.define("date_add", call -> Functions.call("+", call.takes(2).arguments()));
        Functions.define("time_bucket", call -> bucket(call.takes(2)));
        Functions.define("epoch_ms", call -> epoch(call.takes(1), Resolution.MILLIS));
        Functions.define("epoch_us", call -> epoch(call.takes(1), Resolution.MICROS));
        Functions.define("epoch_ns", call -> epoch(call.takes(1), Resolution.NANOS));
        Functions.define(
                "to_timestamp",
                call -> DateArithmetic.checked(
                        call.takes(1),
                        TypeCoercion.ZONED,
                        0,
                        (in, row, out) -> FunctionCall.put(
                                out, row, Intervals.whole(Math.rint(FunctionCall.real(in[0], row) * 1e6))),
                        call.as(DataType.DOUBLE)));
        Functions.define(
                "make_date",
                call -> DateArithmetic.checked(
                        call.takes(3),
                        DataType.DATE,
                        0,
                        DateFunctions::makeDate,
                        call.as(DataType.INT64, DataType.INT64, DataType.INT64)));
        Functions.define(
                "last_day",
                call -> DateArithmetic.checked(
                        call.takes(1),
                        DataType.DATE,
                        Operation.RISING,
                        (in, row, out) -> {
                            LocalDate date = DateParts.dateOf(FunctionCall.integer(in[0], row));
                            FunctionCall.put(
                                    out,
                                    row,
                                    date.withDayOfMonth(date.lengthOfMonth()).toEpochDay());
                        },
                        date(call, 0)));
        Functions.define("strftime", call -> DateFormat.call(call.takes(2)));
        Functions.define(
                "dayname", call -> Functions.call("strftime", date(call.takes(1), 0), StringFunctions.constant("%A")));
        Functions.define(
                "monthname",
                call -> Functions.call("strftime", date(call.takes(1), 0), StringFunctions.constant("%B")));
    }

    static Expr timestamp(FunctionCall call, int index) {
        if (call.is(index, Kind.STRING)) {
            throw call.mismatch();
        }
        return call.as(index, DateArithmetic.timestampLike(call.type(index)));
    }

    private static Expr date(FunctionCall call, int index) {
        return call.is(index, Kind.DATE) ? call.get(index) : Casts.cast(timestamp(call, index), DataType.DATE);
    }

    private static @Nullable CalendarUnit unit(FunctionCall call) {
        String name = call.word(0);
        CalendarUnit unit = name == null ? null : CalendarUnit.named(name);
        if (unit == null && name != null) {
            throw QueryErrors.unsupported("The unit '" + QueryErrors.excerpt(name) + "' in " + call.name());
        }
        return unit;
    }

    private static Expr interval(FunctionCall call, CalendarUnit unit) {
        boolean fractional = unit == CalendarUnit.SECOND || unit == CalendarUnit.MILLISECOND;
        FunctionKernel.Row function = (in, row, out) -> Intervals.set(
                (Ints) out,
                row,
                fractional
                        ? new Interval(0, 0, Intervals.whole(Math.rint(FunctionCall.real(in[0], row) * unit.micros)))
                        : Intervals.of(unit, FunctionCall.integer(in[0], row)));
        return DateArithmetic.checked(
                call, DataType.INTERVAL, 0, function, call.as(fractional ? DataType.DOUBLE : DataType.INT64));
    }

    private static void makeDate(Values[] in, int row, Values out) {
        int[] parts = new int[3];
        Arrays.setAll(parts, i -> Math.toIntExact(FunctionCall.integer(in[i], row)));
        FunctionCall.put(out, row, LocalDate.of(parts[0], parts[1], parts[2]).toEpochDay());
    }

    private static Expr truncate(FunctionCall call) {
        CalendarUnit unit = unit(call);
        Expr operand = timestamp(call, 1);
        if (unit == null) {
            return Expr.nullOf(operand.type());
        }
        Expr name = StringFunctions.constant(unit.name().toLowerCase(Locale.ROOT));
        if (call.is(1, Kind.DATE) && unit.micros == 0) {
            FunctionKernel days = new CalendarStepKernel(1, day -> firstDay(unit, day));
            return Casts.cast(call.make(DataType.DATE, Operation.RISING, days, call.get(1), name), DataType.TIMESTAMP);
        }
        long length = unit.micros > 0 ? unit.micros : CalendarUnit.DAY_MICROS;
        FunctionKernel kernel =
                new CalendarStepKernel(length, step -> length * (unit.micros > 0 ? step : firstDay(unit, step)));
        return nearEnds(call, kernel, operand, name);
    }

    // Rounding down can pass the least timestamp, which shows as a result that has wrapped around.
    private static Expr nearEnds(FunctionCall call, FunctionKernel kernel, Expr operand, Expr step) {
        record Guarded(FunctionKernel steps, String name) implements FunctionKernel {
            @Override
            public FunctionKernel forThread() {
                return new Guarded(steps.forThread(), name);
            }

            @Override
            public void apply(Values[] in, Values out) {
                steps.apply(in, out);
                for (int row = 0; ((Ints) out).max > Long.MAX_VALUE / 2 && row < out.size; row++) {
                    if (FunctionCall.integer(in[0], row) < 0
                            && FunctionCall.integer(out, row) > Long.MAX_VALUE / 2
                            && !out.isNull(row)) {
                        throw QueryErrors.overflow(name, DataType.TIMESTAMP);
                    }
                }
            }
        }
        return call.make(
                operand.type(), Operation.RISING | Operation.FAILS, new Guarded(kernel, call.name()), operand, step);
    }

    private static long firstDay(CalendarUnit unit, long day) {
        if (unit.months == 0) {
            return day - Math.floorMod(day - ORIGIN_DAY, unit.days);
        }
        LocalDate date = DateParts.dateOf(day);
        int years = Math.max(1, unit.months / 12);
        int months = Math.min(12, unit.months);
        return LocalDate.of(date.getYear() / years * years, (date.getMonthValue() - 1) / months * months + 1, 1)
                .toEpochDay();
    }

    private static long monthOf(long day) {
        LocalDate date = DateParts.dateOf(day);
        return date.getYear() * 12L + date.getMonthValue() - 1;
    }

    private static Expr bucket(FunctionCall call) {
        Ints given = (Ints) call.constant(0, DataType.INTERVAL);
        Expr operand = timestamp(call, 1);
        DataType type = call.is(1, Kind.DATE) ? DataType.DATE : operand.type();
        if (given.isNull(0)) {
            return Expr.nullOf(type);
        }
        Interval width = Intervals.get(given, 0);
        double length = (double) width.days() * CalendarUnit.DAY_MICROS + (double) width.micros();
        if (width.months() == 0 ? !(length > 0 && length < 0x1p62) : width.months() < 0 || length != 0) {
            throw QueryErrors.invalid("time_bucket needs a positive width, either in months or in days and less.");
        }
        long micros = width.days() * CalendarUnit.DAY_MICROS + width.micros();
        boolean inDays = call.is(1, Kind.DATE) && width.months() > 0;
        long day = inDays ? 1 : CalendarUnit.DAY_MICROS;
        Expr counted = inDays ? call.get(1) : operand;
        FunctionKernel.Row function = (in, row, out) -> {
            long value = FunctionCall.integer(in[0], row);
            if (width.months() == 0) {
                long past = Math.floorMod(Math.subtractExact(value, ORIGIN_DAY * CalendarUnit.DAY_MICROS), micros);
                FunctionCall.put(out, row, Math.subtractExact(value, past));
                return;
            }
            long month = monthOf(Math.floorDiv(value, day)) - 2000 * 12;
            LocalDate first = LocalDate.of(2000, 1, 1).plusMonths(month - Math.floorMod(month, width.months()));
            FunctionCall.put(out, row, Math.multiplyExact(first.toEpochDay(), day));
        };
        return Casts.cast(
                DateArithmetic.checked(
                        call, counted.type(), Operation.RISING, function, counted, call.as(0, DataType.INTERVAL)),
                type);
    }

    /** Counts the boundaries that are crossed; only weeks are counted as whole lengths. */
    private static Expr difference(FunctionCall call) {
        CalendarUnit unit = unit(call);
        if (unit == null) {
            return Expr.nullOf(DataType.INT64);
        }
        // Dates reach further than timestamps, so they stay in days unless the unit is too fine for that.
        boolean dates = (call.is(1, Kind.DATE) || call.is(2, Kind.DATE))
                && !call.is(1, Kind.TIMESTAMP)
                && !call.is(2, Kind.TIMESTAMP)
                && unit.compareTo(CalendarUnit.SECOND) <= 0
                && (unit.micros == 0 || call.type(1).equals(call.type(2)));
        long length = unit.micros > 0 ? unit.micros : CalendarUnit.DAY_MICROS;
        DataType type =
                dates ? DataType.DATE : call.is(1, Kind.TIME) && unit.micros > 0 ? DataType.TIME : DataType.TIMESTAMP;
        Expr[] operands = call.as(DataType.STRING, type, type);
        if (unit.months > 0) {
            LongUnaryOperator ordinal = day -> unit.months < 12
                    ? monthOf(day) / unit.months
                    : Math.floorDiv(monthOf(day), 12) / (unit.months / 12);
            Operation counting = new Operation(
                    unit.name().toLowerCase(Locale.ROOT) + "_number",
                    new CalendarStepKernel(dates ? 1 : length, ordinal),
                    Operation.RISING);
            return Functions.call(
                    "-",
                    Expr.call(counting, DataType.INT64, List.of(operands[2])),
                    Expr.call(counting, DataType.INT64, List.of(operands[1])));
        }
        LongUnaryOperator count =
                value -> dates ? value * (CalendarUnit.DAY_MICROS / length) : Math.floorDiv(value, length);
        FunctionKernel.Row function = (in, row, out) -> FunctionCall.put(
                out,
                row,
                Math.subtractExact(
                                count.applyAsLong(FunctionCall.integer(in[2], row)),
                                count.applyAsLong(FunctionCall.integer(in[1], row)))
                        / Math.max(1, unit.days));
        return DateArithmetic.checked(call, DataType.INT64, 0, function, operands);
    }

    private static Expr epoch(FunctionCall call, Resolution resolution) {
        DataType counted = DataType.timestamp(resolution);
        boolean fromNumber = resolution == Resolution.MILLIS && call.type(0).isInteger();
        Expr operand = fromNumber
                ? call.as(0, DataType.INT64)
                : Casts.cast(
                        call.type(0).equals(counted) || call.is(0, Kind.DATE) ? call.get(0) : timestamp(call, 0),
                        counted);
        FunctionKernel copy = (in, out) -> System.arraycopy(((Ints) in[0]).values, 0, ((Ints) out).values, 0, out.size);
        Expr count = call.make(fromNumber ? counted : DataType.INT64, Operation.RISING, copy, operand);
        return fromNumber ? Casts.cast(count, DataType.TIMESTAMP) : count;
    }
}
