package dev.bitloom.internal.codes;

import dev.bitloom.codes.Codec;
import dev.bitloom.internal.bits.BitStore;
import dev.bitloom.internal.bits.Words;
import java.util.Arrays;

/**
 * Appends codes to a growing stream, least significant bit first.
 *
 * <p>The codes have their textbook lengths, but the bits that decide a length come first and the value's low bits come
 * last, in one piece. That lets {@link CodeStream} decode every family through one table.
 */
public final class CodeWriter {
    private static final int REMEMBERED = 512;

    private final Codec codec;
    /** The short codes of small values met so far, as {@code code << 6 | length}. */
    private final long[] remembered = new long[REMEMBERED];

    private long[] words = new long[8];
    private long position;

    public CodeWriter(Codec codec) {
        this.codec = codec;
    }

    public Codec codec() {
        return codec;
    }

    /** The bits written so far. */
    public long position() {
        return position;
    }

    /** A copy of the stream, without spare capacity. */
    public BitStore toStore() {
        return BitStore.of(Arrays.copyOf(words, (int) Words.wordsFor(position)));
    }

    public void write(long value) {
        boolean small = (value & -REMEMBERED) == 0;
        long known = small ? remembered[(int) value] : 0;
        if (known != 0) {
            put(known >>> 6, (int) known & 63);
            return;
        }
        int length = codec.length(value);
        long start = position;
        encode(value);
        if (small && length <= 58) {
            remembered[(int) value] = (BitStore.window(words, start) & Words.mask(length)) << 6 | length;
        }
    }

    private void encode(long value) {
        int k = (int) codec.parameter();
        switch (codec.kind()) {
            case UNARY, RICE -> rice(value, k);
            case GAMMA, EXP_GOLOMB -> expGolomb(value, k);
            case DELTA -> {
                expGolomb(log(value), 0);
                low(value + 1, log(value));
            }
            case PI -> {
                rice(log(value), k);
                low(value + 1, log(value));
            }
            case OMEGA -> {
                put(value == 0 ? 0 : 1, 1);
                omegaGroups(value, 0);
            }
            case GOLOMB -> golomb(value, codec.parameter());
            case ZETA -> zeta(value, k);
            case VBYTE_LE, VBYTE_BE -> vbyte(value, codec.kind() == Codec.Kind.VBYTE_BE);
            case FIXED -> put(value, k);
        }
    }

    private void rice(long value, int k) {
        position += value >>> k;
        put(1, 1);
        low(value, k);
    }

    private void expGolomb(long value, int k) {
        int log = log(value >>> k);
        rice(log, 0);
        low(value + (1L << k), log + k);
    }

    /** Each group is a flag that says whether another follows, then a number without its leading one. */
    private void omegaGroups(long value, int more) {
        if (value != 0) {
            omegaGroups(log(value) - 1, 1);
            put(more, 1);
            low(value + 1, log(value));
        }
    }

    private void golomb(long value, long divisor) {
        long quotient = Long.divideUnsigned(value, divisor);
        long remainder = value - quotient * divisor;
        int width = Words.width(divisor) - 1;
        long shortCodes = (2L << width) - divisor;
        rice(quotient, 0);
        if (remainder < shortCodes) {
            put(remainder, width);
        } else {
            put((remainder + shortCodes) >>> 1, width);
            low(remainder + shortCodes, 1);
        }
    }

    private void zeta(long value, int k) {
        int log = log(value);
        int floor = log / k * k;
        rice(log / k, 0);
        if (log == floor) {
            put(0, k - 1);
            low(value + 1, floor);
        } else {
            // The leading one is put back by hand because value + 1 may be 2^64.
            put(1L << (log - floor - 1) | (value + 1) >>> floor >>> 1, k - 1);
            low(value + 1, floor + 1);
        }
    }

    private void vbyte(long value, boolean bigEndian) {
        int last = (Words.width(value | 1) - 1) / 7;
        for (int i = 0; i <= last; i++) {
            put(value >>> 7 * (bigEndian ? last - i : i) & 0x7F | (i < last ? 0x80 : 0), 8);
        }
    }

    private static int log(long value) {
        return value == -1 ? 64 : Words.width(value + 1) - 1;
    }

    private void low(long value, int width) {
        put(value & Words.mask(width), width);
    }

    private void put(long value, int width) {
        long index = position >>> 6;
        if (index + 1 >= words.length) {
            int needed = Words.arrayLength(index + 2);
            words = Arrays.copyOf(words, Math.clamp(2L * words.length, needed, Words.MAX_ARRAY));
        }
        words[(int) index] |= value << position;
        words[(int) index + 1] = value >>> 1 >>> ~position;
        position += width;
    }
}
