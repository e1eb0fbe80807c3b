package dev.bitloom.query.internal.value;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;

/** Powers of ten, and the roundings between exact and floating-point numbers that DuckDB uses. */
public final class Numbers {
    /** The greatest power of ten that is a long. */
    public static final int LONG_DIGITS = 18;

    private static final long[] POWERS = new long[LONG_DIGITS + 1];
    private static final BigInteger[] BIG_POWERS = new BigInteger[2 * DataType.MAX_PRECISION + 1];
    private static final double[] DOUBLE_POWERS = new double[BIG_POWERS.length];

    static {
        for (int i = 0; i < BIG_POWERS.length; i++) {
            BIG_POWERS[i] = i == 0 ? BigInteger.ONE : BIG_POWERS[i - 1].multiply(BigInteger.TEN);
            DOUBLE_POWERS[i] = BIG_POWERS[i].doubleValue();
            if (i < POWERS.length) {
                POWERS[i] = BIG_POWERS[i].longValue();
            }
        }
    }

    private Numbers() {}

    public static long power(int exponent) {
        return POWERS[exponent];
    }

    public static BigInteger bigPower(int exponent) {
        return BIG_POWERS[exponent];
    }

    public static double doublePower(int exponent) {
        return DOUBLE_POWERS[exponent];
    }

    /** Divides by a positive number and rounds halves away from zero. */
    public static long divideRounding(long value, long divisor) {
        long quotient = value / divisor;
        long rest = Math.abs(value - quotient * divisor);
        return quotient + (Long.signum(value) & ~(rest - (divisor - rest) >> 63));
    }

    /** Rounds to a whole number, halves away from zero. */
    public static double round(double value) {
        // Just under a half, so that the greatest double below 0.5 does not round up. No branch depends on the value.
        return Math.copySign(Math.floor(Math.abs(value) + 0x1.fffffffffffffp-2), value);
    }

    public static double truncate(double value) {
        return value < 0 ? Math.ceil(value) : Math.floor(value);
    }

    /** A 128-bit integer, converted half by half. */
    public static double toDouble(long upper, long lower) {
        return upper == -1 ? -unsigned(~lower) - 1 : unsigned(lower) + upper * 0x1p64;
    }

    private static double unsigned(long value) {
        return value >= 0 ? (double) value : 2.0 * (double) (value >>> 1 | value & 1);
    }

    /**
     * A decimal or integer as a double or, with {@code single}, as a float. It is the nearest one, except that a whole
     * number of a 128-bit type is converted half by half, and to a float by way of a double.
     */
    public static double toFloating(Ints ints, int row, DataType type, boolean single) {
        long value = ints.values[row];
        int scale = type.scale();
        boolean narrow = ints.high(row) == value >> 63;
        if (type.kind() == DataType.Kind.UINT64) {
            return !single ? unsigned(value) : narrow ? (float) value : 2f * (value >>> 1 | value & 1);
        }
        if (scale == 0 && IntDomain.of(type).wide()) {
            double halves = toDouble(ints.high(row), value);
            return single ? (float) halves : halves;
        }
        if (scale == 0) {
            return single ? (float) value : (double) value;
        }
        if (narrow && scale <= LONG_DIGITS && value >> 62 == value >> 63) {
            double nearest = quotient(value, DOUBLE_POWERS[scale]);
            // Rounding again goes wrong only from a tie between two floats.
            if (!single || Long.numberOfTrailingZeros(Double.doubleToRawLongBits(nearest)) != 28) {
                return single ? (float) nearest : nearest;
            }
        }
        BigDecimal exact = new BigDecimal(ints.bigInteger(row), scale);
        return single ? exact.floatValue() : exact.doubleValue();
    }

    // The remainder is exact, and no quotient by a power of ten up to 10^18 is near enough to a tie for its rounding to
    // matter.
    private static double quotient(long value, double power) {
        double rounded = (double) value;
        double estimate = rounded / power;
        return estimate + (Math.fma(-estimate, power, rounded) + (value - (long) rounded)) / power;
    }
}
