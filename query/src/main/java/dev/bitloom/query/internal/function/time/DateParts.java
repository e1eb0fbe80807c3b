package dev.bitloom.query.internal.function.time;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.value.CalendarUnit;
import dev.bitloom.query.internal.value.Intervals;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import dev.bitloom.table.Interval;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** {@code extract}, {@code date_part} and the functions named after a part. */
public final class DateParts {
    private static final String NAMES = "millennium,century,decade,year,quarter,month,week,weekofyear,day,dayofmonth,"
            + "hour,minute,second,millisecond,microsecond,dayofweek,weekday,isodow,dayofyear,isoyear,yearweek,epoch";

    private DateParts() {}

    public static void define() {
        Functions.define(NAMES, call -> part(call.takes(1), call.name(), 0));
        Functions.define("date_part,datepart", call -> {
            String name = call.takes(2).word(0);
            return name == null ? Expr.nullOf(DataType.INT64) : part(call, name.toLowerCase(Locale.ROOT), 1);
        });
    }

    private static Expr part(FunctionCall call, String given, int index) {
        Expr operand = call.get(index);
        if (operand.kind() == Kind.STRING) {
            throw call.mismatch();
        }
        CalendarUnit unit = CalendarUnit.named(given);
        String name = unit == null ? given : unit.name().toLowerCase(Locale.ROOT);
        if (name.equals("epoch")) {
            return epoch(call, index);
        }
        if (operand.kind() == Kind.INTERVAL) {
            return ofInterval(name, unit, operand);
        }
        if (unit != null && unit.micros > 0) {
            boolean asItIs = operand.kind() == Kind.TIME || operand.kind() == Kind.DATE;
            return ofClock(name, unit, call.as(index, asItIs ? operand.type() : DataType.TIMESTAMP));
        }
        Part part = calendar(name);
        boolean date = operand.kind() == Kind.DATE;
        FunctionKernel kernel = new CalendarStepKernel(
                date ? 1 : CalendarUnit.DAY_MICROS, day -> part.function.applyAsLong(dateOf(day)));
        return Expr.call(
                new Operation(name, kernel, part.range == null ? Operation.RISING : 0, part.range),
                DataType.INT64,
                List.of(date ? operand : call.as(index, DataType.TIMESTAMP)));
    }

    /** The date of a day, or some date for what the slot of a null may hold. */
    static LocalDate dateOf(long epochDay) {
        return LocalDate.ofEpochDay((int) epochDay);
    }

    /** A part without a range rises with the date. */
    private record Part(@Nullable ValueRange range, ToLongFunction<LocalDate> function) {}

    private static Part calendar(String name) {
        return switch (name) {
            case "millennium" -> new Part(null, date -> ordinal(date.getYear(), 1000));
            case "century" -> new Part(null, date -> ordinal(date.getYear(), 100));
            case "decade" -> new Part(null, date -> date.getYear() / 10);
            case "year" -> new Part(null, LocalDate::getYear);
            case "isoyear" -> new Part(null, date -> date.get(IsoFields.WEEK_BASED_YEAR));
            case "quarter" -> new Part(new ValueRange(1, 4), date -> (date.getMonthValue() + 2) / 3);
            case "month" -> new Part(new ValueRange(1, 12), LocalDate::getMonthValue);
            case "week" -> new Part(new ValueRange(1, 53), date -> date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
            case "day" -> new Part(new ValueRange(1, 31), LocalDate::getDayOfMonth);
            case "dow", "dayofweek", "weekday" ->
                new Part(new ValueRange(0, 6), date -> date.getDayOfWeek().getValue() % 7);
            case "isodow" ->
                new Part(new ValueRange(1, 7), date -> date.getDayOfWeek().getValue());
            case "doy", "dayofyear" -> new Part(new ValueRange(1, 366), LocalDate::getDayOfYear);
            case "yearweek" ->
                new Part(ValueRange.ALL, date -> {
                    int year = date.get(IsoFields.WEEK_BASED_YEAR);
                    return year * 100L + (year > 0 ? 1L : -1L) * date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
                });
            default -> throw QueryErrors.unsupported("The date part '" + QueryErrors.excerpt(name) + "'");
        };
    }

    private static long ordinal(int year, int years) {
        return year > 0 ? (year - 1) / years + 1 : year / years - 1;
    }

    // Milliseconds and microseconds include the seconds.
    private static long cycle(CalendarUnit unit) {
        return unit == CalendarUnit.HOUR
                ? 24
                : unit == CalendarUnit.MINUTE ? 60 : CalendarUnit.MINUTE.micros / unit.micros;
    }

    private static Expr ofClock(String name, CalendarUnit unit, Expr operand) {
        long cycle = cycle(unit);
        if (operand.kind() == Kind.TIME) {
            // A file may hold any length of time here, also a negative one, and its hours do not start again.
            long length = unit.micros * (operand.type().resolution().perSecond() / 1_000_000);
            long limit = unit == CalendarUnit.HOUR ? Long.MAX_VALUE : cycle;
            FunctionKernel kernel = (in, out) -> {
                for (int row = 0; row < out.size; row++) {
                    FunctionCall.put(out, row, FunctionCall.integer(in[0], row) / length % limit);
                }
                ((Ints) out).measure();
            };
            ValueRange range = unit == CalendarUnit.HOUR ? null : new ValueRange(1 - cycle, cycle - 1);
            return Expr.call(
                    new Operation(name, kernel, range == null ? Operation.RISING : 0, range),
                    DataType.INT64,
                    List.of(operand));
        }
        FunctionKernel kernel = operand.kind() == Kind.DATE
                ? new CalendarStepKernel(1, _ -> 0)
                : new CalendarStepKernel(unit.micros, step -> Math.floorMod(step, cycle));
        return Expr.call(
                new Operation(name, kernel, 0, new ValueRange(0, cycle - 1)), DataType.INT64, List.of(operand));
    }

    private static Expr ofInterval(String name, @Nullable CalendarUnit unit, Expr operand) {
        if (unit == null || unit == CalendarUnit.WEEK) {
            throw QueryErrors.unsupported("The part '" + QueryErrors.excerpt(name) + "' of an INTERVAL");
        }
        FunctionKernel.Row function = (in, row, out) -> {
            Interval value = Intervals.get((Ints) in[0], row);
            FunctionCall.put(
                    out,
                    row,
                    switch (unit) {
                        case MILLENNIUM, CENTURY, DECADE, YEAR -> value.months() / unit.months;
                        case QUARTER -> value.months() % 12 / 3 + 1;
                        case MONTH -> value.months() % 12;
                        case DAY -> value.days();
                        case HOUR -> value.micros() / unit.micros;
                        default -> value.micros() / unit.micros % cycle(unit);
                    });
        };
        return Expr.call(new Operation(name, FunctionKernel.byRow(function), 0), DataType.INT64, List.of(operand));
    }

    private static Expr epoch(FunctionCall call, int index) {
        Kind kind = call.get(index).kind();
        // DuckDB converts the milliseconds of an instant apart from the rest, which can change the last digit.
        boolean zoned = call.type(index).zone().isPresent();
        FunctionKernel.Row function = (in, row, out) -> {
            long value = FunctionCall.integer(in[0], row);
            long whole = zoned ? Math.floorDiv(value, 1000) : 0;
            double seconds = kind == Kind.DATE ? value * 86_400.0 : whole / 1e3 + (value - whole * 1000) / 1e6;
            if (kind == Kind.INTERVAL) {
                Interval length = Intervals.get((Ints) in[0], row);
                long days = (long) length.months() % 12 * Intervals.MONTH_DAYS + length.days();
                long years = length.months() / 12;
                seconds += (double) (years * 31_557_600 + days * 86_400);
            }
            FunctionCall.putReal(out, row, seconds);
        };
        Expr operand = kind == Kind.INTERVAL || kind == Kind.DATE
                ? call.get(index)
                : call.as(index, kind == Kind.TIME ? DataType.TIME : DateArithmetic.timestampLike(call.type(index)));
        return Expr.call(new Operation("epoch", FunctionKernel.byRow(function), 0), DataType.DOUBLE, List.of(operand));
    }
}
