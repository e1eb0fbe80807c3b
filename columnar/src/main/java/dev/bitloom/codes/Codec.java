package dev.bitloom.codes;

import dev.bitloom.internal.bits.Words;
import java.util.Locale;

/**
 * A variable-length code for unsigned 64-bit integers, counted from zero. An immutable value.
 *
 * <p>Every {@code long} has a code, except that unary, Rice and Golomb refuse a quotient above {@link #MAX_QUOTIENT}
 * and a fixed length refuses a wider value.
 *
 * @param parameter as described at each factory method; zero for a kind that has none
 */
public record Codec(Kind kind, long parameter) {
    /** The longest unary part that is written, in bits. */
    public static final int MAX_QUOTIENT = 1 << 20;

    /** {@code n} zeros and a one: for values that are nearly all 0 or 1. */
    public static final Codec UNARY = new Codec(Kind.UNARY, 0);
    /** Elias gamma: for small values with a long tail. */
    public static final Codec GAMMA = new Codec(Kind.GAMMA, 0);
    /** Elias delta: shorter than gamma for large values. */
    public static final Codec DELTA = new Codec(Kind.DELTA, 0);
    /** Elias omega. */
    public static final Codec OMEGA = new Codec(Kind.OMEGA, 0);
    /** Seven bits a byte, lowest group first. */
    public static final Codec VBYTE_LE = new Codec(Kind.VBYTE_LE, 0);
    /** Seven bits a byte, highest group first. */
    public static final Codec VBYTE_BE = new Codec(Kind.VBYTE_BE, 0);

    /** The families of codes. Serialised forms hold the ordinal, so the order is fixed. */
    public enum Kind {
        UNARY(0, 0),
        GAMMA(0, 0),
        DELTA(0, 0),
        OMEGA(0, 0),
        RICE(0, 63),
        GOLOMB(1, 1L << 62),
        EXP_GOLOMB(0, 63),
        ZETA(1, 16),
        PI(0, 6),
        VBYTE_LE(0, 0),
        VBYTE_BE(0, 0),
        FIXED(1, 64);

        private final long min;
        private final long max;

        Kind(long min, long max) {
            this.min = min;
            this.max = max;
        }

        public long minParameter() {
            return min;
        }

        /** Zero if the kind has no parameter. */
        public long maxParameter() {
            return max;
        }
    }

    public Codec {
        if (parameter < kind.min || parameter > kind.max) {
            throw new IllegalArgumentException(
                    "The parameter of " + kind + " is " + kind.min + " to " + kind.max + ", not " + parameter);
        }
    }

    /** A unary quotient and {@code k} low bits, 0 to 63: for a geometric distribution with a mean near 2^k. */
    public static Codec rice(int k) {
        return new Codec(Kind.RICE, k);
    }

    /** Rice with any divisor from 1 to 2^62. */
    public static Codec golomb(long divisor) {
        return new Codec(Kind.GOLOMB, divisor);
    }

    /** A gamma-coded quotient and {@code k} low bits, 0 to 63. */
    public static Codec expGolomb(int k) {
        return new Codec(Kind.EXP_GOLOMB, k);
    }

    /** Boldi and Vigna's zeta, {@code k} from 1 to 16: for a power law with an exponent near 1 + 1/k. */
    public static Codec zeta(int k) {
        return new Codec(Kind.ZETA, k);
    }

    /** Apostolico and Drovandi's pi: the value's width as a Rice code with {@code k} from 0 to 6, then its bits. */
    public static Codec pi(int k) {
        return new Codec(Kind.PI, k);
    }

    /** Every value in {@code width} bits, 1 to 64. */
    public static Codec fixed(int width) {
        return new Codec(Kind.FIXED, width);
    }

    /** The codec that makes these unsigned values smallest; {@link CodeSizes} has the details. */
    public static Codec auto(long... values) {
        return CodeSizes.of(values, 0, values.length).smallest();
    }

    public boolean accepts(long value) {
        return switch (kind) {
            case UNARY, RICE -> Long.compareUnsigned(value >>> parameter, MAX_QUOTIENT) <= 0;
            case GOLOMB -> Long.compareUnsigned(Long.divideUnsigned(value, parameter), MAX_QUOTIENT) <= 0;
            case FIXED -> Words.width(value) <= parameter;
            case GAMMA, DELTA, OMEGA, EXP_GOLOMB, ZETA, PI, VBYTE_LE, VBYTE_BE -> true;
        };
    }

    /**
     * The length of a value's code in bits.
     *
     * @throws IllegalArgumentException if this codec does not {@linkplain #accepts accept} the value
     */
    public int length(long value) {
        if (!accepts(value)) {
            throw new IllegalArgumentException(this + " has no code of a sensible length for "
                    + Long.toUnsignedString(value) + ". Use a larger parameter, or delta.");
        }
        int k = (int) parameter;
        int log = log(value);
        return switch (kind) {
            case UNARY, RICE -> (int) (value >>> k) + 1 + k;
            case GAMMA, EXP_GOLOMB -> 2 * log(value >>> k) + 1 + k;
            case DELTA -> 2 * log(log) + 1 + log;
            case OMEGA -> omegaLength(log);
            case GOLOMB -> golombLength(value);
            case ZETA -> (log / k + 1) * (k + 1) - (log % k == 0 ? 1 : 0);
            case PI -> (log >>> k) + 1 + k + log;
            case VBYTE_LE, VBYTE_BE -> (Words.width(value | 1) + 6) / 7 * 8;
            case FIXED -> k;
        };
    }

    /** The floor of log2(value + 1), where the sum may be 2^64. */
    static int log(long value) {
        return value == -1 ? 64 : Words.width(value + 1) - 1;
    }

    private static int omegaLength(int log) {
        int length = 1;
        for (int group = log; group > 0; group = Words.width(group) - 1) {
            length += group + 1;
        }
        return length;
    }

    private int golombLength(long value) {
        long quotient = Long.divideUnsigned(value, parameter);
        int wide = Words.width(parameter);
        boolean isShort = value - quotient * parameter < (1L << wide) - parameter;
        return (int) quotient + 1 + wide - (isShort ? 1 : 0);
    }

    @Override
    public String toString() {
        String name = kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
        return kind.max == 0 ? name : name + "(" + parameter + ")";
    }
}
