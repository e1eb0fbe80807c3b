package dev.bitloom.query.internal.function.cast;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.number.ExactArithmetic;
import dev.bitloom.query.internal.function.text.BlobFunctions;
import dev.bitloom.query.internal.function.time.CalendarStepKernel;
import dev.bitloom.query.internal.value.CalendarUnit;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.Intervals;
import dev.bitloom.query.internal.value.Numbers;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.query.internal.value.ValueFormatter;
import dev.bitloom.query.internal.value.ValueParser;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import dev.bitloom.table.Interval;
import dev.bitloom.table.Resolution;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;

/** CAST and TRY_CAST. */
public final class Casts {
    private final DataType from;
    private final DataType to;
    private final boolean lenient;

    @FunctionalInterface
    private interface Attempt {
        boolean convert(Values in, int row, Values out);
    }

    private Casts(DataType from, DataType to, boolean lenient) {
        this.from = from;
        this.to = to;
        this.lenient = lenient;
    }

    public static Expr cast(Expr operand, DataType to) {
        return cast(operand, to, false);
    }

    /** A lenient cast gives null for a value that does not convert. */
    public static Expr cast(Expr operand, DataType to, boolean lenient) {
        DataType from = operand.type();
        operand.noteCast(to);
        if (operand.zoned() != operand && ZonedConstants.hasZone(to)) {
            return ZonedConstants.cast(operand, to, lenient);
        }
        if (from.equals(to)) {
            return operand.firm();
        }
        if (from.kind() == Kind.NULL) {
            return Expr.nullOf(to);
        }
        if (from.kind() == Kind.DURATION && to.kind() != Kind.INTERVAL) {
            return cast(cast(operand, DataType.INTERVAL, lenient), to, lenient);
        }
        if (from.kind() == Kind.TIMESTAMP
                && (to.kind() == Kind.DATE || to.kind() == Kind.TIME)
                && from.resolution() != Resolution.MICROS
                && !to.equals(DataType.time(Resolution.NANOS))) {
            return cast(cast(operand, DataType.TIMESTAMP, lenient), to, lenient);
        }
        if (from.kind() == Kind.TIMESTAMP
                && to.kind() == Kind.TIME
                && to.resolution().compareTo(Resolution.MICROS) < 0) {
            return cast(cast(operand, DataType.TIME, lenient), to, lenient);
        }
        if (from.kind() == Kind.STRUCT && to.kind() == Kind.MAP) {
            return NestedCasts.structToMap(operand, to, lenient);
        }
        return Expr.call(new Casts(from, to, lenient).operation(), to, List.of(operand));
    }

    /** A value in the type of its sum. A time, which is summed for its average, becomes its count of ticks. */
    public static Expr toSummand(Expr value, DataType sum) {
        return value.kind() == Kind.TIMESTAMP || value.kind() == Kind.TIME
                ? Expr.call(new Operation("ticks", relabel().kernel(), relabel().traits()), sum, List.of(value))
                : cast(value, sum);
    }

    /** Whether an explicit cast could give a function the type that it wants. Text of a nested value is never what is meant. */
    public static boolean mayHelp(DataType from, DataType to) {
        if (from.isNested() || to.isNested()) {
            return from.kind() == to.kind() || from.kind() == Kind.STRING;
        }
        boolean numbers = (exact(from) || from.isFloatingPoint()) && (exact(to) || to.isFloatingPoint());
        boolean times = (from.kind() == Kind.DATE || from.kind() == Kind.TIMESTAMP)
                && (to.kind() == Kind.DATE || to.kind() == Kind.TIMESTAMP || to.kind() == Kind.TIME);
        return numbers || times || from.kind() == Kind.STRING || to.kind() == Kind.STRING;
    }

    private static boolean exact(DataType type) {
        return type.isInteger() || type.kind() == Kind.DECIMAL || type.kind() == Kind.BOOLEAN;
    }

    private Operation operation() {
        if (to.kind() == Kind.STRING) {
            return safe(
                    0,
                    Values.of(from) instanceof Ints
                            ? NumberText.of(from)
                            : FunctionKernel.byRow(
                                    (in, row, out) -> FunctionCall.put(out, row, ValueFormatter.of(from, in[0], row))));
        }
        if (from.kind() == Kind.STRING) {
            PlainTextReader plain = new PlainTextReader(to);
            FunctionKernel kernel = kernel((in, row, out) -> plain.read((Bytes) in, row, out)
                    || ValueParser.cast(FunctionCall.text(in, row), to, lenient, out, row));
            return lenient && ValueParser.hasDates(to)
                    ? new Operation("try_cast", kernel, Operation.MAKES_NULLS | Operation.FAILS)
                    : risky(0, kernel);
        }
        if ((exact(from) || from.isFloatingPoint()) && (exact(to) || to.isFloatingPoint())) {
            return number();
        }
        if (from.isNested() && from.kind() == to.kind()) {
            return NestedCasts.cast(from, to, lenient);
        }
        if (from.kind() == Kind.UUID && to.kind() == Kind.BINARY) {
            return safe(0, FunctionKernel.byRow(BlobFunctions::fromUuid));
        }
        if (from.kind() == Kind.BINARY && to.kind() == Kind.UUID) {
            return attempting(0, BlobFunctions::toUuid);
        }
        return time();
    }

    private Operation number() {
        if (to.kind() == Kind.BOOLEAN) {
            return safe(
                    0,
                    FunctionKernel.byRow((in, row, out) -> FunctionCall.put(
                            out,
                            row,
                            in[0] instanceof Ints ints
                                    ? (ints.values[row] | ints.high(row)) != 0
                                    : FunctionCall.real(in[0], row) != 0)));
        }
        if (exact(from) && exact(to)) {
            return rescale(to.scale() - from.scale());
        }
        if (exact(from)) {
            return safe(Operation.RISING, (in, out) -> toFloating((Ints) in[0], (Doubles) out));
        }
        if (to.isFloatingPoint()) {
            if (from.kind() != Kind.DOUBLE) {
                return relabel();
            }
            return attempting(0, (in, row, out) -> {
                double value = FunctionCall.real(in, row);
                FunctionCall.putReal(out, row, (float) value);
                return Float.isFinite((float) value) || !Double.isFinite(value);
            });
        }
        FunctionKernel general = kernel(this::fromFloating);
        IntDomain target = IntDomain.of(to);
        return risky(0, (in, out) -> {
            if (!fromFloating((Doubles) in[0], target, (Ints) out)) {
                general.apply(in, out);
            }
        });
    }

    /** Converts a whole block, unless some value is not well within a long and the type. */
    private boolean fromFloating(Doubles in, IntDomain target, Ints out) {
        double factor = Numbers.doublePower(to.scale());
        boolean integer = to.isInteger();
        for (int row = 0; row < out.size; row++) {
            double value = in.values[row];
            if (!(Math.abs(value * factor) < 0x1p62)) {
                return false;
            }
            out.values[row] = (long) (integer ? Math.rint(value) : Numbers.round(value * factor));
        }
        out.measure();
        if (target.contains(out.min) && target.contains(out.max)) {
            return true;
        }
        out.bound(Long.MIN_VALUE, Long.MAX_VALUE);
        return false;
    }

    private void toFloating(Ints in, Doubles out) {
        boolean single = to.kind() != Kind.DOUBLE;
        // One division rounds rightly if both of its operands are exact.
        if (!single && !in.wide && from.scale() <= 22 && in.min >= -(1L << 53) && in.max <= 1L << 53) {
            double divisor = Numbers.doublePower(from.scale());
            for (int row = 0; row < out.size; row++) {
                out.values[row] = (double) in.values[row];
            }
            for (int row = 0; divisor != 1 && row < out.size; row++) {
                out.values[row] /= divisor;
            }
            return;
        }
        for (int row = 0; row < out.size; row++) {
            out.values[row] = Numbers.toFloating(in, row, from, single);
        }
    }

    private boolean fromFloating(Values in, int row, Values out) {
        double value = FunctionCall.real(in, row);
        double whole = to.isInteger() ? Math.rint(value) : Numbers.round(value * Numbers.doublePower(to.scale()));
        if (!(Math.abs(whole) < 0x1p127)) {
            return false;
        }
        Ints ints = (Ints) out;
        if (Math.abs(whole) < 0x1p63) {
            ints.set(row, (long) whole >> 63, (long) whole);
        } else {
            ints.set(row, new BigDecimal(whole).toBigInteger());
        }
        return IntDomain.of(to).contains(ints, row);
    }

    private Operation rescale(int digits) {
        BigInteger factor = Numbers.bigPower(Math.abs(digits));
        return digits >= 0 ? multiplying(factor) : dividing(factor);
    }

    private Operation multiplying(BigInteger factor) {
        IntDomain source = IntDomain.of(from);
        IntDomain target = IntDomain.of(to);
        boolean fits = target.contains(source.min().multiply(factor))
                && target.contains(source.max().multiply(factor));
        if (fits && factor.equals(BigInteger.ONE)) {
            return relabel();
        }
        long small = factor.longValue();
        boolean narrow = factor.bitLength() < 64;
        FunctionKernel checked = kernel((in, row, out) -> {
            Ints ints = (Ints) in;
            long value = ints.values[row];
            if (narrow && ints.high(row) == value >> 63) {
                ((Ints) out).set(row, Math.multiplyHigh(value, small), value * small);
                return target.contains((Ints) out, row);
            }
            return store(ints.bigInteger(row).multiply(factor), out, row);
        });
        FunctionKernel kernel = (in, out) -> {
            Ints ints = (Ints) in[0];
            if (narrow && !ints.wide && ints.min >= target.lowest() / small && ints.max <= target.highest() / small) {
                ExactArithmetic.scale(ints, small, (Ints) out);
            } else {
                checked.apply(in, out);
            }
        };
        return fits ? safe(Operation.RISING, kernel) : risky(Operation.RISING, kernel);
    }

    private Operation dividing(BigInteger divisor) {
        IntDomain target = IntDomain.of(to);
        return attempting(Operation.RISING, (in, row, out) -> {
            Ints ints = (Ints) in;
            if (ints.wide || divisor.bitLength() >= 64) {
                return store(ExactArithmetic.divide(ints.bigInteger(row), divisor, RoundingMode.HALF_UP), out, row);
            }
            long value = Numbers.divideRounding(ints.values[row], divisor.longValue());
            FunctionCall.put(out, row, value);
            return target.contains(value);
        });
    }

    private boolean store(BigInteger value, Values out, int row) {
        boolean fits = IntDomain.of(to).contains(value);
        if (fits) {
            ((Ints) out).set(row, value);
        }
        return fits;
    }

    private Operation time() {
        if (from.kind() == Kind.DATE && to.kind() == Kind.TIMESTAMP) {
            return multiplying(BigInteger.valueOf(86_400 * to.resolution().perSecond()));
        }
        if (from.kind() == to.kind() && (to.kind() == Kind.TIMESTAMP || to.kind() == Kind.TIME)) {
            return rescale(3 * (to.resolution().ordinal() - from.resolution().ordinal()));
        }
        if (from.kind() == Kind.TIMESTAMP && to.kind() == Kind.DATE) {
            return safe(Operation.RISING, new CalendarStepKernel(CalendarUnit.DAY_MICROS, day -> day));
        }
        if (from.kind() == Kind.TIMESTAMP && to.kind() == Kind.TIME) {
            long day = 86_400 * from.resolution().perSecond();
            long factor = to.resolution().perSecond() / from.resolution().perSecond();
            return safe(
                    0,
                    FunctionKernel.byRow((in, row, out) ->
                            FunctionCall.put(out, row, Math.floorMod(FunctionCall.integer(in[0], row), day) * factor)));
        }
        if (from.kind() == Kind.DURATION) {
            long perSecond = from.resolution().perSecond();
            return attempting(0, (in, row, out) -> {
                long ticks = FunctionCall.integer(in, row);
                long factor = Math.max(1, 1_000_000 / perSecond);
                long micros = ticks * factor / Math.max(1, perSecond / 1_000_000);
                Intervals.set((Ints) out, row, new Interval(0, 0, micros));
                return Math.multiplyHigh(ticks, factor) == ticks * factor >> 63;
            });
        }
        // No value converts, in DuckDB either.
        return attempting(0, (_, _, _) -> false);
    }

    private static Operation relabel() {
        return safe(Operation.RELABELS | Operation.RISING, (_, _) -> {
            throw new IllegalStateException("The compiler skips a cast that changes no bits");
        });
    }

    private static Operation safe(int traits, FunctionKernel kernel) {
        return new Operation("cast", kernel, traits);
    }

    private Operation attempting(int traits, Attempt attempt) {
        return risky(traits, kernel(attempt));
    }

    private Operation risky(int traits, FunctionKernel kernel) {
        return lenient
                ? new Operation("try_cast", kernel, Operation.MAKES_NULLS)
                : safe(traits | Operation.FAILS, kernel);
    }

    private FunctionKernel kernel(Attempt attempt) {
        return FunctionKernel.byRow((in, row, out) -> {
            if (attempt.convert(in[0], row, out)) {
                return;
            }
            if (!lenient) {
                String text = QueryErrors.excerpt(ValueFormatter.of(from, in[0], row));
                throw QueryErrors.conversion("The " + from + " value " + (from.isNumeric() ? text : "'" + text + "'")
                        + " cannot be cast to " + to + ".");
            }
            FunctionKernel.setNull(out, row);
        });
    }
}
