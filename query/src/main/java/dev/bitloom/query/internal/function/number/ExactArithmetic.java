package dev.bitloom.query.internal.function.number;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.Numbers;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** Adds, subtracts or multiplies integers exactly. Where the bounds of a block allow, nothing is checked per row. */
public record ExactArithmetic(char operator, DataType type) implements FunctionKernel {
    public static void scale(Ints in, long factor, Ints out) {
        long[] values = in.values;
        long[] results = out.values;
        for (int i = 0; i < out.size; i++) {
            results[i] = values[i] * factor;
        }
        out.bound(in.min * factor, in.max * factor);
    }

    /** Divides narrow values by a positive number. */
    public static void divide(Ints in, long divisor, RoundingMode rounding, Ints out) {
        for (int i = 0; i < out.size; i++) {
            out.values[i] = divide(in.values[i], divisor, rounding);
        }
        out.bound(divide(in.min, divisor, rounding), divide(in.max, divisor, rounding));
    }

    private static long divide(long value, long divisor, RoundingMode rounding) {
        return switch (rounding) {
            case FLOOR -> Math.floorDiv(value, divisor);
            case CEILING -> Math.ceilDiv(value, divisor);
            case DOWN -> value / divisor;
            default -> Numbers.divideRounding(value, divisor);
        };
    }

    public static BigInteger divide(BigInteger value, BigInteger divisor, RoundingMode rounding) {
        return new BigDecimal(value)
                .divide(new BigDecimal(divisor), 0, rounding)
                .toBigInteger();
    }

    @Override
    public void apply(Values[] in, Values out) {
        Ints a = (Ints) in[0];
        Ints b = (Ints) in[1];
        Ints results = (Ints) out;
        if (a.wide || b.wide || !bound(a, b, results)) {
            wide(a, b, results);
        } else if (operator == '+') {
            add(a.values, b.values, results.values, out.size);
        } else if (operator == '-') {
            subtract(a.values, b.values, results.values, out.size);
        } else {
            multiply(a.values, b.values, results.values, out.size);
        }
        int row = IntDomain.of(type).firstOutside(results, 0);
        if (row >= 0) {
            throw overflow(a, b, row);
        }
    }

    private boolean bound(Ints a, Ints b, Ints out) {
        long lowest = Long.MAX_VALUE;
        long highest = Long.MIN_VALUE;
        for (int corner = 0; corner < 4; corner++) {
            long x = corner < 2 ? a.min : a.max;
            long y = corner % 2 == 0 ? b.min : b.max;
            long lower = lower(x, y);
            if (upper(x >> 63, x, y >> 63, y) != lower >> 63) {
                return false;
            }
            lowest = Math.min(lowest, lower);
            highest = Math.max(highest, lower);
        }
        out.bound(lowest, highest);
        return true;
    }

    private long lower(long x, long y) {
        return operator == '+' ? x + y : operator == '-' ? x - y : x * y;
    }

    /** The upper half of a result; of a product, only when both factors are longs. */
    private long upper(long xUpper, long x, long yUpper, long y) {
        return switch (operator) {
            case '+' -> xUpper + yUpper + (Long.compareUnsigned(x + y, x) < 0 ? 1 : 0);
            case '-' -> xUpper - yUpper - (Long.compareUnsigned(x, y) < 0 ? 1 : 0);
            default -> Math.multiplyHigh(x, y);
        };
    }

    private void wide(Ints a, Ints b, Ints out) {
        out.widen();
        for (int row = 0; row < out.size; row++) {
            long x = a.values[row];
            long y = b.values[row];
            long xUpper = a.high(row);
            long yUpper = b.high(row);
            long upper = upper(xUpper, x, yUpper, y);
            out.values[row] = lower(x, y);
            out.high[row] = upper;
            boolean overflows;
            if (operator != '*') {
                overflows = ((xUpper ^ upper) & ((operator == '+' ? yUpper : ~yUpper) ^ upper)) < 0;
            } else if (xUpper != x >> 63 || yUpper != y >> 63) {
                BigInteger product = a.bigInteger(row).multiply(b.bigInteger(row));
                out.set(row, product);
                overflows = product.bitLength() > 127;
            } else {
                overflows = false;
            }
            if (overflows && !out.isNull(row)) {
                throw overflow(a, b, row);
            }
        }
        out.narrow();
        if (!out.wide) {
            out.measure();
        }
    }

    private BitloomException overflow(Ints a, Ints b, int row) {
        String operands =
                type.isInteger() ? " (" + a.bigInteger(row) + " " + operator + " " + b.bigInteger(row) + ")" : "";
        return QueryErrors.overflow(
                (operator == '+' ? "addition" : operator == '-' ? "subtraction" : "multiplication") + operands, type);
    }

    private static void add(long[] a, long[] b, long[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = a[i] + b[i];
        }
    }

    private static void subtract(long[] a, long[] b, long[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = a[i] - b[i];
        }
    }

    private static void multiply(long[] a, long[] b, long[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = a[i] * b[i];
        }
    }
}
