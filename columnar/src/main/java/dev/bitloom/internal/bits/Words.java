package dev.bitloom.internal.bits;

/** Arithmetic on 64-bit words. */
public final class Words {
    /** The longest array that every JVM allocates. */
    public static final int MAX_ARRAY = Integer.MAX_VALUE - 8;

    private Words() {}

    /** The lowest {@code width} bits, for widths 0 to 64. */
    public static long mask(int width) {
        return width == 0 ? 0 : -1L >>> -width;
    }

    /** The bits that an unsigned value needs; none for zero. */
    public static int width(long value) {
        return 64 - Long.numberOfLeadingZeros(value);
    }

    public static int checkWidth(int width) {
        if (width < 0 || width > 64) {
            throw new IllegalArgumentException("A width is 0 to 64 bits, not " + width);
        }
        return width;
    }

    public static long checkSize(long size) {
        if (size < 0) {
            throw new IllegalArgumentException("A size cannot be negative: " + size);
        }
        return size;
    }

    public static long checkFits(long value, int width) {
        if (width(value) > width) {
            throw doesNotFit(value, width, false);
        }
        return value;
    }

    public static IllegalArgumentException doesNotFit(long value, int width, boolean signed) {
        return new IllegalArgumentException(
                value + " does not fit in " + width + (signed ? " signed" : " unsigned") + " bits");
    }

    /** The bits in {@code size} values, refusing a product that overflows. */
    public static long bits(long size, int width) {
        if (checkSize(size) > Long.MAX_VALUE >>> 7 && width > 0) {
            throw new IllegalArgumentException(size + " values of " + width + " bits are too many to address");
        }
        return size * width;
    }

    public static long wordsFor(long bits) {
        return (bits + 63) >>> 6;
    }

    public static long bytesFor(long bits) {
        return (bits + 7) >>> 3;
    }

    public static int arrayLength(long length) {
        if (checkSize(length) > MAX_ARRAY) {
            throw new IllegalArgumentException(length + " elements do not fit in one array");
        }
        return (int) length;
    }

    /** Maps 0, -1, 1, -2 to 0, 1, 2, 3, so that small magnitudes are narrow. */
    public static long zigZag(long value) {
        return (value << 1) ^ (value >> 63);
    }

    public static long unZigZag(long code) {
        return (code >>> 1) ^ -(code & 1);
    }

    public static void unZigZag(long[] codes, int offset, int count) {
        for (int i = offset; i < offset + count; i++) {
            codes[i] = unZigZag(codes[i]);
        }
    }

    /** The position of the set bit that has {@code rank} set bits below it. */
    public static int select(long word, int rank) {
        return Long.numberOfTrailingZeros(Long.expand(1L << rank, word));
    }
}
