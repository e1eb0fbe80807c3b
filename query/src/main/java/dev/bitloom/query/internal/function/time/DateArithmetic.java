package dev.bitloom.query.internal.function.time;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.function.number.Arithmetic;
import dev.bitloom.query.internal.function.number.ExactArithmetic;
import dev.bitloom.query.internal.value.CalendarUnit;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.Intervals;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import dev.bitloom.table.Interval;
import java.util.List;

/** The operators on dates, times, timestamps and intervals. */
public final class DateArithmetic {
    private DateArithmetic() {}

    public static Expr operator(FunctionCall call) {
        String name = call.name();
        if (name.equals("*") || name.equals("/")) {
            return scale(name.equals("*") && call.is(1, Kind.INTERVAL) ? swapped(call) : call);
        }
        boolean plus = name.equals("+");
        if (!plus && !name.equals("-")) {
            throw call.mismatch();
        }
        if (plus && rank(call.get(1)) > rank(call.get(0))) {
            return operator(swapped(call));
        }
        if (call.is(0, Kind.DATE) && (call.type(1).isInteger() || call.is(1, Kind.NULL))) {
            return exact(call, DataType.DATE, call.get(0), call.as(1, DataType.INT32));
        }
        if (!plus && call.is(0, Kind.DATE) && (call.is(1, Kind.DATE) || TypeCoercion.open(call.get(1)))) {
            return exact(call, DataType.INT64, call.as(DataType.DATE, DataType.DATE));
        }
        if (plus && call.is(0, Kind.DATE) && call.type(1).equals(DataType.TIME)) {
            return exact(call, DataType.TIMESTAMP, call.as(DataType.TIMESTAMP, DataType.TIME));
        }
        if (!plus && !call.is(1, Kind.INTERVAL) && !call.is(0, Kind.INTERVAL)) {
            return checked(
                    call,
                    DataType.INTERVAL,
                    0,
                    (in, row, out) -> {
                        long micros =
                                Math.subtractExact(FunctionCall.integer(in[0], row), FunctionCall.integer(in[1], row));
                        Intervals.set(
                                (Ints) out,
                                row,
                                new Interval(
                                        0, (int) (micros / CalendarUnit.DAY_MICROS), micros % CalendarUnit.DAY_MICROS));
                    },
                    call.as(DataType.TIMESTAMP, DataType.TIMESTAMP));
        }
        return shift(call, plus ? 1 : -1);
    }

    private static int rank(Expr operand) {
        return List.of(Kind.INTERVAL, Kind.TIME, Kind.DATE, Kind.TIMESTAMP).indexOf(operand.kind());
    }

    private static FunctionCall swapped(FunctionCall call) {
        return new FunctionCall(call.name(), call.arguments().reversed());
    }

    private static Expr exact(FunctionCall call, DataType type, Expr... operands) {
        int traits = Operation.FAILS | Operation.RISING | Operation.CORNERS;
        return call.make(type, traits, new ExactArithmetic(call.name().charAt(0), type), operands);
    }

    /** A timestamp in microseconds, with a zone if the given type has one. */
    static DataType timestampLike(DataType type) {
        return type.zone().isPresent() ? TypeCoercion.ZONED : DataType.TIMESTAMP;
    }

    private static Expr shift(FunctionCall call, int sign) {
        DataType type = call.is(0, Kind.INTERVAL) || TypeCoercion.open(call.get(0))
                ? DataType.INTERVAL
                : call.is(0, Kind.TIME) ? DataType.TIME : timestampLike(call.type(0));
        Expr[] operands = call.as(type, DataType.INTERVAL);
        FunctionKernel.Row function = (in, row, out) -> {
            Interval by = Intervals.times(Intervals.get((Ints) in[1], row), sign);
            long value = FunctionCall.integer(in[0], row);
            switch (type.kind()) {
                case INTERVAL -> Intervals.set((Ints) out, row, Intervals.plus(Intervals.get((Ints) in[0], row), by));
                case TIME ->
                    FunctionCall.put(
                            out,
                            row,
                            Math.floorMod(value + by.micros() % CalendarUnit.DAY_MICROS, CalendarUnit.DAY_MICROS));
                default -> FunctionCall.put(out, row, Intervals.shift(value, by));
            }
        };
        // Without months, which differ in length, a constant interval is a number of microseconds.
        Interval by = type.kind() == Kind.TIMESTAMP && operands[1].isConstant() && !operands[1].isNull()
                ? Intervals.get((Ints) operands[1].value(), 0)
                : null;
        if (by != null
                && by.months() == 0
                && Math.abs((double) by.days() * CalendarUnit.DAY_MICROS) + Math.abs((double) by.micros()) < 0x1p60) {
            return exact(
                    call,
                    type,
                    operands[0],
                    Expr.of(DataType.INT64, by.days() * CalendarUnit.DAY_MICROS + by.micros()));
        }
        return checked(call, type, 0, function, operands);
    }

    private static Expr scale(FunctionCall call) {
        boolean times = call.name().equals("*");
        boolean whole = times && TypeCoercion.converts(call.get(1), DataType.INT64);
        FunctionKernel.Row function = (in, row, out) -> {
            Interval value = Intervals.get((Ints) in[0], row);
            if (whole) {
                Intervals.set((Ints) out, row, Intervals.times(value, FunctionCall.integer(in[1], row)));
                return;
            }
            double number = FunctionCall.real(in[1], row);
            if (!times && number == 0) {
                throw Arithmetic.divisionByZero();
            }
            Intervals.set((Ints) out, row, Intervals.scale(value, part -> times ? part * number : part / number));
        };
        return checked(
                call,
                DataType.INTERVAL,
                0,
                function,
                call.as(DataType.INTERVAL, whole ? DataType.INT64 : DataType.DOUBLE));
    }

    /** A function whose {@link ArithmeticException}, or result beyond its type, is an overflow. */
    static Expr checked(FunctionCall call, DataType type, int traits, FunctionKernel.Row function, Expr... operands) {
        FunctionKernel rows = FunctionKernel.byRow(function);
        FunctionKernel kernel = (in, out) -> {
            try {
                rows.apply(in, out);
            } catch (ArithmeticException | java.time.DateTimeException tooLarge) {
                throw QueryErrors.overflow(call.name(), type);
            }
            if (IntDomain.of(type).firstOutside((Ints) out, 0) >= 0) {
                throw QueryErrors.overflow(call.name(), type);
            }
        };
        return call.make(type, traits | Operation.FAILS, kernel, operands);
    }
}
