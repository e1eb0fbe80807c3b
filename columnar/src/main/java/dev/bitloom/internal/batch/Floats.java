package dev.bitloom.internal.batch;

/**
 * Converts between the bits of half and single floats and the doubles that carry them. A cast would do but for NaN,
 * whose signalling bit the hardware sets.
 */
public final class Floats {
    private static final long EXPONENT = 0x7FFL << 52;

    private Floats() {}

    public static double fromSingle(int bits) {
        float value = Float.intBitsToFloat(bits);
        return Float.isNaN(value) ? nan(bits < 0, (bits & 0x7F_FFFFL) << 29) : value;
    }

    public static double fromHalf(short bits) {
        float value = Float.float16ToFloat(bits);
        return Float.isNaN(value) ? nan(bits < 0, (bits & 0x3FFL) << 42) : value;
    }

    /** Rounds to the nearest single float, which undoes {@link #fromSingle}. */
    public static int toSingle(double value) {
        return Double.isNaN(value) ? narrowNan(value, 32, 23) : Float.floatToRawIntBits((float) value);
    }

    /** Rounds to a half float, which undoes {@link #fromHalf}. */
    public static short toHalf(double value) {
        return Double.isNaN(value) ? (short) narrowNan(value, 16, 10) : Float.floatToFloat16((float) value);
    }

    private static double nan(boolean negative, long payload) {
        return Double.longBitsToDouble((negative ? Long.MIN_VALUE : 0) | EXPONENT | payload);
    }

    private static int narrowNan(double value, int width, int fraction) {
        long bits = Double.doubleToRawLongBits(value);
        int payload = (int) (bits >>> 52 - fraction) & (1 << fraction) - 1;
        int exponent = (1 << width - 1) - (1 << fraction);
        // Without a payload the bits would mean infinity.
        return (int) (bits >>> 63) << width - 1 | exponent | (payload == 0 ? 1 << fraction - 1 : payload);
    }
}
