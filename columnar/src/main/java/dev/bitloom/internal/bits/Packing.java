package dev.bitloom.internal.bits;

import java.util.Arrays;

/** Bulk conversion between arrays and linear packing. Callers check bounds. */
public final class Packing {
    private Packing() {}

    /**
     * Packs {@code values[i] - base} into {@code words} from bit {@code start} on, clearing the rest of the last word.
     *
     * @return the OR of the differences; if it is wider than {@code width}, the packed bits are worthless
     */
    public static long pack(long[] values, int offset, int count, long base, int width, long[] words, long start) {
        int grouped = width > 32 ? 0 : count & -4;
        long all = grouped == 0
                ? 0
                : width <= 16
                        ? packFours(values, offset, grouped, base, width, words, start)
                        : packPairs(values, offset, grouped, base, width, words, start);
        return all
                | packSingles(
                        values, offset + grouped, count - grouped, base, width, words, start + (long) grouped * width);
    }

    private static long packFours(
            long[] values, int offset, int count, long base, int width, long[] words, long start) {
        long pending = head(words, start);
        long all = 0;
        long bit = start;
        for (int i = offset; i < offset + count; i += 4, bit += 4 * width) {
            long a = values[i] - base;
            long b = values[i + 1] - base;
            long c = values[i + 2] - base;
            long d = values[i + 3] - base;
            all |= a | b | c | d;
            pending = put(a | b << width | (c | d << width) << 2 * width, 4 * width, pending, words, bit);
        }
        return finish(pending, words, bit, all);
    }

    private static long packPairs(
            long[] values, int offset, int count, long base, int width, long[] words, long start) {
        long pending = head(words, start);
        long all = 0;
        long bit = start;
        for (int i = offset; i < offset + count; i += 2, bit += 2 * width) {
            long a = values[i] - base;
            long b = values[i + 1] - base;
            all |= a | b;
            pending = put(a | b << width, 2 * width, pending, words, bit);
        }
        return finish(pending, words, bit, all);
    }

    private static long packSingles(
            long[] values, int offset, int count, long base, int width, long[] words, long start) {
        long pending = head(words, start);
        long all = 0;
        long bit = start;
        for (int i = offset; i < offset + count; i++, bit += width) {
            all |= values[i] - base;
            pending = put(values[i] - base, width, pending, words, bit);
        }
        return finish(pending, words, bit, all);
    }

    /** The bits of a word that come before a position. */
    private static long head(long[] words, long bit) {
        return (bit & 63) == 0 ? 0 : words[(int) (bit >>> 6)] & ~(-1L << bit);
    }

    /** Adds bits to those that wait for their word to fill, and returns the ones that still wait. */
    private static long put(long bits, int count, long pending, long[] words, long bit) {
        if ((bit & 63) + count < 64) {
            return pending | bits << bit;
        }
        words[(int) (bit >>> 6)] = pending | bits << bit;
        return bits >>> 1 >>> ~bit;
    }

    private static long finish(long pending, long[] words, long bit, long result) {
        if ((bit & 63) != 0) {
            words[(int) (bit >>> 6)] = pending;
        }
        return result;
    }

    public static void unpack(BitStore store, long start, int width, long[] out, int offset, int count) {
        if (width == 0) {
            Arrays.fill(out, offset, offset + count, 0);
            return;
        }
        long mask = Words.mask(width);
        long bit = start;
        int i = offset;
        int end = offset + count;
        if (width * 4 <= BitStore.PEEK_BITS) {
            for (; i < end - 3; i += 4, bit += 4L * width) {
                long window = store.peek(bit);
                out[i] = window & mask;
                out[i + 1] = (window >>>= width) & mask;
                out[i + 2] = (window >>>= width) & mask;
                out[i + 3] = window >>> width & mask;
            }
        } else if (width * 2 <= BitStore.PEEK_BITS) {
            for (; i < end - 1; i += 2, bit += 2L * width) {
                long window = store.peek(bit);
                out[i] = window & mask;
                out[i + 1] = window >>> width & mask;
            }
        }
        for (; i < end; i++, bit += width) {
            out[i] = (width <= BitStore.PEEK_BITS ? store.peek(bit) : store.word(bit)) & mask;
        }
    }

    /** The same for widths up to 32. */
    public static void unpack(BitStore store, long start, int width, int[] out, int offset, int count) {
        int done =
                WideUnpacking.suits(width, count) ? WideUnpacking.unpack(store, start, width, out, offset, count) : 0;
        int mask = (int) Words.mask(width);
        long bit = start + (long) done * width;
        int i = offset + done;
        int end = offset + count;
        if (width * 4 <= BitStore.PEEK_BITS) {
            for (; i < end - 3; i += 4, bit += 4L * width) {
                long window = store.peek(bit);
                out[i] = (int) window & mask;
                out[i + 1] = (int) (window >>>= width) & mask;
                out[i + 2] = (int) (window >>>= width) & mask;
                out[i + 3] = (int) (window >>> width) & mask;
            }
        } else if (width * 2 <= BitStore.PEEK_BITS) {
            for (; i < end - 1; i += 2, bit += 2L * width) {
                long window = store.peek(bit);
                out[i] = (int) window & mask;
                out[i + 1] = (int) (window >>> width) & mask;
            }
        }
        for (; i < end; i++, bit += width) {
            out[i] = (int) store.peek(bit) & mask;
        }
    }
}
