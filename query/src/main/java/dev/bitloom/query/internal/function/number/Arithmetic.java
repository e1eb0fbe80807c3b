package dev.bitloom.query.internal.function.number;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.function.time.DateArithmetic;
import dev.bitloom.query.internal.value.CommonType;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.Numbers;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/** The operators on numbers. */
public final class Arithmetic {
    // An operator of its own, since calls with the same name and arguments are taken to be the same function.
    private static final String CHECKED_REMAINDER = "%%";

    // A quotient of integers up to this size is never rounded up to the next whole number.
    private static final long EXACT = 1L << 52;

    private Arithmetic() {}

    public static void define() {
        Functions.define("+,-,*,/,//,%", Arithmetic::operator);
        Functions.define(
                "mod", call -> operator(new FunctionCall("%", call.takes(2).arguments())));
        Bitwise.define();
    }

    private static Expr operator(FunctionCall call) {
        char operator = call.name().charAt(0);
        if (call.count() == 1 && (operator == '+' || operator == '-')) {
            return signed(call);
        }
        call.takes(2);
        boolean decimal = false;
        boolean floating = call.name().equals("/");
        for (Expr operand : call.arguments()) {
            if (!operand.type().isNumeric() && !TypeCoercion.open(operand)) {
                return DateArithmetic.operator(call);
            }
            decimal |= operand.kind() == Kind.DECIMAL;
            floating |= operand.type().isFloatingPoint();
        }
        if (floating || (decimal && operator == '/')) {
            return floating(call);
        }
        if (decimal) {
            return decimal(call, operator);
        }
        DataType type = TypeCoercion.integers(call);
        return exact(call, type, Operation.FAILS, call.as(0, type), call.as(1, type));
    }

    private static Expr signed(FunctionCall call) {
        DataType type = call.is(0, Kind.NULL) ? DataType.INT64 : call.type(0);
        if (type.kind() == Kind.INTERVAL && call.name().equals("-")) {
            return Functions.call("*", call.get(0), Expr.of(DataType.INT64, -1));
        }
        if (!type.isNumeric()) {
            throw call.mismatch();
        }
        Expr operand = call.as(0, type);
        if (call.name().equals("+")) {
            return operand;
        }
        return type.isFloatingPoint()
                ? call.make(type, 0, Arithmetic::negate, operand)
                : exact(call, type, type.isInteger() ? Operation.FAILS : 0, Expr.of(type, 0), operand);
    }

    private static void negate(Values[] in, Values out) {
        double[] values = ((Doubles) in[0]).values;
        double[] results = ((Doubles) out).values;
        for (int row = 0; row < out.size; row++) {
            results[row] = -values[row];
        }
    }

    private static Expr exact(FunctionCall call, DataType type, int traits, Expr left, Expr right) {
        char operator = call.name().charAt(0);
        if (operator == '/' || operator == '%') {
            return quotient(call, type, left, right);
        }
        boolean rising =
                operator != '*' || (right.isConstant() && !right.isNull() && ((Ints) right.value()).high(0) >= 0);
        return call.make(
                type,
                traits | Operation.CORNERS | (rising ? Operation.RISING : 0),
                new ExactArithmetic(operator, type),
                left,
                right);
    }

    private static Expr decimal(FunctionCall call, char operator) {
        if (TypeCoercion.open(call.get(0)) || TypeCoercion.open(call.get(1))) {
            if (call.is(0, Kind.NULL) || call.is(1, Kind.NULL)) {
                return Expr.nullOf(DataType.NULL);
            }
            return floating(call);
        }
        DataType a = CommonType.asDecimal(call.type(0));
        DataType b = CommonType.asDecimal(call.type(1));
        int scale = operator == '*' ? a.scale() + b.scale() : Math.max(a.scale(), b.scale());
        int whole = Math.max(a.precision() - a.scale(), b.precision() - b.scale());
        int needed = operator == '*' ? a.precision() + b.precision() : whole + scale + (operator == '%' ? 0 : 1);
        if (scale > DataType.MAX_PRECISION) {
            throw QueryErrors.invalid(
                    "A product of " + a + " and " + b + " needs more than 38 digits after the point.");
        }
        if (operator == '%' && needed > DataType.MAX_PRECISION) {
            // The remainder is computed in doubles, but a divisor of zero stays an error.
            return floating(new FunctionCall(CHECKED_REMAINDER, call.arguments()));
        }
        boolean staysLong = operator == '*'
                && Math.max(a.precision(), b.precision()) <= Numbers.LONG_DIGITS
                && scale < Numbers.LONG_DIGITS;
        DataType type =
                DataType.decimal(Math.min(needed, staysLong ? Numbers.LONG_DIGITS : DataType.MAX_PRECISION), scale);
        int traits = needed > type.precision() ? Operation.FAILS : 0;
        return operator == '*'
                ? exact(call, type, traits, unscaled(call, 0, a), unscaled(call, 1, b))
                : exact(call, type, traits, unscaled(call, 0, type), unscaled(call, 1, type));
    }

    /** An operand as a decimal. As in DuckDB, a HUGEINT that needs no scaling may have 39 digits: only the result must fit. */
    private static Expr unscaled(FunctionCall call, int index, DataType type) {
        return call.is(index, Kind.INT128) && type.scale() == 0 ? call.get(index) : call.as(index, type);
    }

    private static Expr quotient(FunctionCall call, DataType type, Expr left, Expr right) {
        boolean remainder = call.name().equals("%");
        long divisor = right.isConstant() && right.value() instanceof Ints ints && !ints.wide ? ints.values[0] : 0;
        FunctionKernel general = FunctionKernel.byRow((in, row, out) -> {
            Ints a = (Ints) in[0];
            Ints b = (Ints) in[1];
            if ((b.values[row] | b.high(row)) == 0) {
                throw divisionByZero();
            }
            if (!a.wide && !b.wide && b.values[row] != -1) {
                FunctionCall.put(out, row, remainder ? a.values[row] % b.values[row] : a.values[row] / b.values[row]);
                return;
            }
            BigInteger[] parts = a.bigInteger(row).divideAndRemainder(b.bigInteger(row));
            if (type.isInteger() && !IntDomain.of(type).contains(parts[0])) {
                throw QueryErrors.overflow("division", type);
            }
            ((Ints) out).set(row, parts[remainder ? 1 : 0]);
        });
        if (divisor <= 0) {
            FunctionKernel kernel = (in, out) -> {
                if (!divide((Ints) in[0], (Ints) in[1], remainder, (Ints) out)) {
                    general.apply(in, out);
                }
            };
            return call.make(type, Operation.FAILS, kernel, left, right);
        }
        FunctionKernel kernel = (in, out) -> {
            if (((Ints) in[0]).wide) {
                general.apply(in, out);
            } else {
                divide((Ints) in[0], divisor, remainder, (Ints) out);
            }
        };
        Operation operation = remainder
                ? new Operation("%", kernel, 0, new ValueRange(1 - divisor, divisor - 1))
                : new Operation("//", kernel, Operation.RISING);
        return Expr.call(operation, type, List.of(left, right));
    }

    /** Declines unless all values are exact as doubles, whose division is the quicker, and no divisor is below one. */
    private static boolean divide(Ints in, Ints by, boolean remainder, Ints out) {
        if (in.wide || by.wide || in.min < -EXACT || in.max > EXACT || by.max > EXACT) {
            return false;
        }
        long below = 0;
        for (int row = 0; by.min < 1 && row < out.size; row++) {
            below |= (by.values[row] | by.values[row] - 1) & out.validMask(row);
        }
        for (int row = 0; below >= 0 && row < out.size; row++) {
            long divisor = Math.max(1, by.values[row]);
            long quotient = (long) ((double) in.values[row] / divisor);
            out.values[row] = remainder ? in.values[row] - quotient * divisor : quotient;
        }
        if (below >= 0) {
            out.bound(Math.min(0, in.min), Math.max(0, in.max));
        }
        return below >= 0;
    }

    private static void divide(Ints in, long divisor, boolean remainder, Ints out) {
        long[] values = in.values;
        long[] results = out.values;
        if (divisor > 1 && in.min >= 0 && in.max < 1L << 32 && divisor < 1L << 32) {
            // For 32-bit operands, the upper half of a product with the reciprocal is the exact quotient.
            long reciprocal = Long.divideUnsigned(-1, divisor) + 1;
            for (int row = 0; row < out.size; row++) {
                long quotient = Math.unsignedMultiplyHigh(values[row], reciprocal);
                results[row] = remainder ? values[row] - quotient * divisor : quotient;
            }
        } else {
            for (int row = 0; row < out.size; row++) {
                results[row] = remainder ? values[row] % divisor : values[row] / divisor;
            }
        }
        if (remainder) {
            out.bound(in.min < 0 ? 1 - divisor : 0, divisor - 1);
        } else {
            out.bound(in.min / divisor, in.max / divisor);
        }
    }

    public static BitloomException divisionByZero() {
        return QueryErrors.conversion("Division by zero. nullif(divisor, 0) gives NULL instead.");
    }

    private static Expr floating(FunctionCall call) {
        boolean single = (call.is(0, Kind.FLOAT) || call.is(1, Kind.FLOAT))
                && !call.is(0, Kind.DOUBLE)
                && !call.is(1, Kind.DOUBLE);
        DataType type = single ? DataType.FLOAT : DataType.DOUBLE;
        char operator = call.name().charAt(0);
        boolean checked = call.name().equals("//") || call.name().equals(CHECKED_REMAINDER);
        FunctionKernel kernel = (in, out) -> {
            double[] divisors = ((Doubles) in[1]).values;
            double[] results = ((Doubles) out).values;
            for (int row = 0; checked && row < out.size; row++) {
                if (divisors[row] == 0 && !out.isNull(row)) {
                    throw divisionByZero();
                }
            }
            floating(operator, ((Doubles) in[0]).values, divisors, results, out.size);
            for (int row = 0; single && row < out.size; row++) {
                results[row] = (float) results[row];
            }
        };
        return call.make(type, checked ? Operation.FAILS : 0, kernel, call.as(type, type));
    }

    private static void floating(char operator, double[] a, double[] b, double[] out, int count) {
        switch (operator) {
            case '+' -> {
                for (int i = 0; i < count; i++) {
                    out[i] = a[i] + b[i];
                }
            }
            case '-' -> {
                for (int i = 0; i < count; i++) {
                    out[i] = a[i] - b[i];
                }
            }
            case '*' -> {
                for (int i = 0; i < count; i++) {
                    out[i] = a[i] * b[i];
                }
            }
            case '/' -> {
                for (int i = 0; i < count; i++) {
                    out[i] = a[i] / b[i];
                }
            }
            default -> Arrays.setAll(out, i -> i < count ? a[i] % b[i] : 0);
        }
    }
}
