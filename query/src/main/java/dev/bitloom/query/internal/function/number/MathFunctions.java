package dev.bitloom.query.internal.function.number;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.Numbers;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The functions of numbers. */
public final class MathFunctions {
    // The powers of ten, up to the first that is infinite.
    private static final double[] FACTORS = IntStream.rangeClosed(0, 309)
            .mapToDouble(power -> Math.pow(10, power))
            .toArray();

    private MathFunctions() {}

    public static void define() {
        real("sqrt", Math::sqrt);
        real("cbrt", Math::cbrt);
        real("exp", Math::exp);
        real("ln", Math::log);
        real("log10", Math::log10);
        real("log2", MathFunctions::log2);
        real("sin", Math::sin);
        real("cos", Math::cos);
        real("tan", Math::tan);
        real("asin", Math::asin);
        real("acos", Math::acos);
        real("atan", Math::atan);
        real("degrees", x -> x * (180 / Math.PI));
        real("radians", x -> x * (Math.PI / 180));
        Functions.define("pow,power,^,**", call -> real(call, MathFunctions::power));
        Functions.define("atan2", call -> real(call, Math::atan2));
        Functions.define(
                "log",
                call -> call.count() == 1
                        ? Functions.call("log10", call.arguments())
                        : real(call, (base, x) -> Math.log10(x) / Math.log10(base)));
        Functions.define(
                "pi",
                call -> call.takes(0)
                        .byRow(DataType.DOUBLE, 0, (_, row, out) -> FunctionCall.putReal(out, row, Math.PI)));
        test("isnan", Double::isNaN);
        test("isinf", Double::isInfinite);
        test("isfinite", Double::isFinite);
        Functions.define("abs", MathFunctions::absolute);
        Functions.define("sign", MathFunctions::sign);
        Functions.define("floor", call -> rounded(call.takes(1), RoundingMode.FLOOR, Math::floor));
        Functions.define("ceil,ceiling", call -> rounded(call.takes(1), RoundingMode.CEILING, Math::ceil));
        Functions.define("round", call -> rounded(call.takes(1, 2), RoundingMode.HALF_UP, Numbers::round));
        Functions.define("trunc", call -> rounded(call.takes(1, 2), RoundingMode.DOWN, Numbers::truncate));
    }

    private static double log2(double x) {
        int exponent = Math.getExponent(x);
        return x == Math.scalb(1.0, exponent) && Double.isFinite(x) ? exponent : Math.log(x) / Math.log(2);
    }

    // Where C and Java disagree, C gives one.
    private static double power(double base, double exponent) {
        return base == 1 || (base == -1 && Double.isInfinite(exponent)) ? 1 : Math.pow(base, exponent);
    }

    private static void real(String name, DoubleUnaryOperator function) {
        Functions.define(name, call -> real(call.takes(1), DataType.DOUBLE, function));
    }

    private static Expr real(FunctionCall call, DataType type, DoubleUnaryOperator function) {
        FunctionKernel kernel = (in, out) -> {
            double[] values = ((Doubles) in[0]).values;
            double[] results = ((Doubles) out).values;
            for (int row = 0; row < out.size; row++) {
                results[row] = function.applyAsDouble(values[row]);
            }
        };
        return call.make(type, 0, kernel, call.as(0, type));
    }

    private static Expr real(FunctionCall call, DoubleBinaryOperator function) {
        return call.takes(2)
                .byRow(
                        DataType.DOUBLE,
                        0,
                        (in, row, out) -> FunctionCall.putReal(
                                out,
                                row,
                                function.applyAsDouble(FunctionCall.real(in[0], row), FunctionCall.real(in[1], row))),
                        call.as(DataType.DOUBLE, DataType.DOUBLE));
    }

    private static void test(String name, java.util.function.DoublePredicate test) {
        FunctionKernel.Row function =
                (in, row, out) -> FunctionCall.put(out, row, test.test(FunctionCall.real(in[0], row)));
        Functions.define(name, call -> call.takes(1).byRow(DataType.BOOLEAN, 0, function, call.as(DataType.DOUBLE)));
    }

    private static DataType number(FunctionCall call) {
        DataType type = call.is(0, Kind.NULL) ? DataType.INT64 : call.type(0);
        if (!type.isNumeric()) {
            throw call.mismatch();
        }
        return type;
    }

    private static Expr absolute(FunctionCall call) {
        DataType type = number(call.takes(1));
        if (type.isFloatingPoint()) {
            return real(call, type, Math::abs);
        }
        IntDomain domain = IntDomain.of(type);
        FunctionKernel general = FunctionKernel.byRow((in, row, out) ->
                store(call, type, ((Ints) in[0]).bigInteger(row).abs(), out, row));
        FunctionKernel kernel = (in, out) -> {
            Ints ints = (Ints) in[0];
            Ints results = (Ints) out;
            boolean quick = !ints.wide;
            for (int row = 0; quick && row < out.size; row++) {
                results.values[row] = Math.abs(ints.values[row]);
            }
            if (quick) {
                results.measure();
            }
            if (!quick || results.min < 0 || !domain.contains(results.max)) {
                results.bound(Long.MIN_VALUE, Long.MAX_VALUE);
                general.apply(in, out);
            }
        };
        return call.make(type, type.isInteger() ? Operation.FAILS : 0, kernel, call.as(0, type));
    }

    private static void store(FunctionCall call, DataType type, BigInteger value, Values out, int row) {
        if (!IntDomain.of(type).contains(value)) {
            throw QueryErrors.overflow(call.name(), type);
        }
        ((Ints) out).set(row, value);
    }

    private static Expr sign(FunctionCall call) {
        FunctionKernel kernel = (in, out) -> {
            long[] signs = ((Ints) out).values;
            if (in[0] instanceof Ints ints) {
                for (int row = 0; row < out.size; row++) {
                    long any = ints.high(row) | ints.values[row];
                    signs[row] = ints.high(row) >> 63 | (any | -any) >>> 63;
                }
            } else {
                for (int row = 0; row < out.size; row++) {
                    signs[row] = (long) Math.signum(FunctionCall.real(in[0], row));
                }
            }
            ((Ints) out).bound(-1, 1);
        };
        return call.takes(1).make(DataType.INT8, 0, kernel, call.as(0, number(call)));
    }

    private static Expr rounded(FunctionCall call, RoundingMode mode, DoubleUnaryOperator whole) {
        DataType type = number(call);
        if (type.kind() == Kind.DECIMAL) {
            return decimal(call, mode);
        }
        if (type.isInteger() && (mode == RoundingMode.HALF_UP || mode == RoundingMode.DOWN)) {
            return integer(call, type, mode);
        }
        DataType result = type.isInteger() ? DataType.DOUBLE : type;
        if (call.count() == 1) {
            return real(call, result, whole);
        }
        FunctionKernel.Row function = (in, row, out) -> {
            double value = FunctionCall.real(in[0], row);
            long digits = FunctionCall.integer(in[1], row);
            double factor = FACTORS[(int) Math.min(Math.abs(digits), FACTORS.length - 1)];
            double rounded = digits < 0
                    ? whole.applyAsDouble(value / factor) * factor
                    : whole.applyAsDouble(value * factor) / factor;
            if (!Double.isFinite(rounded)) {
                // A unit beyond all doubles leaves nothing of a finite value. Any other overflow leaves it as it is.
                rounded = digits < 0 && Double.isInfinite(factor) && Double.isFinite(value) ? 0 : value;
            }
            FunctionCall.putReal(out, row, result.kind() == Kind.FLOAT ? (float) rounded : rounded);
        };
        return call.byRow(result, 0, function, call.as(result, DataType.INT32));
    }

    private static Expr integer(FunctionCall call, DataType given, RoundingMode mode) {
        DataType type = mode == RoundingMode.DOWN || IntDomain.of(given).min().signum() < 0
                ? given
                : given.kind() == Kind.UINT64 ? DataType.INT128 : DataType.INT64;
        if (call.count() == 1) {
            return call.as(0, type);
        }
        FunctionKernel.Row function = (in, row, out) -> {
            BigInteger unit =
                    Numbers.bigPower(Math.clamp(-FunctionCall.integer(in[1], row), 0, 2 * DataType.MAX_PRECISION));
            store(
                    call,
                    type,
                    ExactArithmetic.divide(((Ints) in[0]).bigInteger(row), unit, mode)
                            .multiply(unit),
                    out,
                    row);
        };
        return call.byRow(type, Operation.FAILS, function, call.as(type, DataType.INT32));
    }

    private static Expr decimal(FunctionCall call, RoundingMode mode) {
        DataType from = call.type(0);
        Ints places = call.count() == 1 ? (Ints) Expr.FALSE.value() : (Ints) call.constant(1, DataType.INT32);
        if (places.isNull(0)) {
            return Expr.nullOf(DataType.NULL);
        }
        int digits = Math.clamp(places.values[0], from.scale() - from.precision() - 1, from.scale());
        if (digits == from.scale()) {
            return call.get(0);
        }
        // 95 rounds to 100. A type with a fraction has a digit to spare for that, and one without needs another.
        boolean carries = mode == RoundingMode.HALF_UP && from.scale() == 0 && -digits <= from.precision();
        DataType type = DataType.decimal(
                Math.min(DataType.MAX_PRECISION, from.precision() + (carries ? 1 : 0)), Math.max(0, digits));
        BigInteger divisor = Numbers.bigPower(from.scale() - digits);
        BigInteger factor = Numbers.bigPower(Math.max(0, -digits));
        FunctionKernel general = FunctionKernel.byRow((in, row, out) -> store(
                call,
                type,
                ExactArithmetic.divide(((Ints) in[0]).bigInteger(row), divisor, mode)
                        .multiply(factor),
                out,
                row));
        FunctionKernel kernel = (in, out) -> {
            if (((Ints) in[0]).wide || digits < 0 || divisor.bitLength() >= 64) {
                general.apply(in, out);
            } else {
                ExactArithmetic.divide((Ints) in[0], divisor.longValue(), mode, (Ints) out);
            }
        };
        int traits = Operation.RISING | (digits < 0 ? Operation.FAILS : 0);
        return call.make(type, traits, kernel, call.get(0), Expr.of(DataType.INT32, digits));
    }
}
