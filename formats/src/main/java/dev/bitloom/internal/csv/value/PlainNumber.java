package dev.bitloom.internal.csv.value;

/**
 * Reads the usual spelling of a number from bytes: a minus, digits that fit a long, a separator and an exponent. It
 * declines all else, which {@link SpelledNumber} then judges. One thread uses it.
 */
public final class PlainNumber {
    private static final long LARGEST_PREFIX = 900_000_000_000_000_000L - 1;
    private static final long EXACT_IN_A_DOUBLE = 1L << 53;
    private static final long FIFTEEN_DIGITS = 1_000_000_000_000_000L;
    // Just under one half, so that values close to a rounding tie are left to exact arithmetic.
    private static final double NEARLY_HALF = 0.499;
    private static final double[] POWERS = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    public boolean negative;
    /** The magnitude is {@code digits} divided by ten to the power of {@code scale}, which is from 0 to 22. */
    public long digits;

    public int scale;
    public int wholeDigits;
    /** The separator that it has, or 0. */
    public byte separator;

    boolean scientific;

    public boolean parse(byte[] text, int from, int to) {
        negative = text[from] == '-';
        int start = negative ? from + 1 : from;
        digits = 0;
        int p = takeDigits(text, start, to);
        wholeDigits = p - start;
        scale = 0;
        separator = 0;
        scientific = false;
        if (wholeDigits == 0 || (wholeDigits > 1 && text[start] == '0')) {
            return false;
        }
        if (p < to && (text[p] == '.' || text[p] == ',')) {
            separator = text[p];
            start = p + 1;
            p = takeDigits(text, start, to);
            scale = p - start;
            if (scale == 0) {
                return false;
            }
        }
        return (p == to || takeExponent(text, p, to)) && scale < POWERS.length;
    }

    private int takeDigits(byte[] text, int from, int to) {
        long value = digits;
        int p = from;
        for (; p < to && (char) (text[p] - '0') < 10 && value <= LARGEST_PREFIX; p++) {
            value = value * 10 + (text[p] - '0');
        }
        digits = value;
        return p;
    }

    private boolean takeExponent(byte[] text, int at, int to) {
        int first = at + (text[at + 1] == '-' || text[at + 1] == '+' ? 2 : 1);
        if (separator == 0 && first == at + 1) {
            // 12E3 may be a code.
            return false;
        }
        long mantissa = digits;
        digits = 0;
        if ((text[at] | 32) != 'e' || first >= to || to - first > 3 || takeDigits(text, first, to) < to) {
            return false;
        }
        scale += text[at + 1] == '-' ? (int) digits : (int) -digits;
        for (digits = mantissa; scale < 0 && digits < FIFTEEN_DIGITS / 10; scale++) {
            digits *= 10;
        }
        wholeDigits = -scale;
        for (long rest = digits; rest > 0; rest /= 10) {
            wholeDigits++;
        }
        wholeDigits = Math.max(0, wholeDigits);
        scientific = true;
        return scale >= 0;
    }

    public boolean isWhole() {
        return separator == 0 && !scientific;
    }

    /** Whether its separator could also stand between thousands, as in 1.234. */
    public boolean mayBeThousands() {
        return !scientific && scale == 3 && wholeDigits <= 3 && digits >= 1000;
    }

    /** The nearest double, or NaN where that takes exact arithmetic. */
    public double toDouble() {
        double power = POWERS[scale];
        double magnitude = digits / power;
        if (digits > EXACT_IN_A_DOUBLE) {
            // The digits were rounded before the division. What is left over corrects that, and then proves the result.
            magnitude += excess(magnitude) / power;
            if (Math.abs(excess(magnitude)) > NEARLY_HALF * Math.ulp(Math.nextDown(magnitude)) * power) {
                return Double.NaN;
            }
        }
        return negative ? -magnitude : magnitude;
    }

    /** By how many units of their last place the digits exceed a double. */
    private double excess(double magnitude) {
        double rounded = digits;
        return Math.fma(-magnitude, POWERS[scale], rounded) + (digits - (long) rounded);
    }

    /** Whether the nearest double is sure to give these digits back. */
    public boolean surelyFitsDouble() {
        return digits < FIFTEEN_DIGITS || Math.abs(excess(Math.abs(toDouble()))) < NEARLY_HALF;
    }
}
