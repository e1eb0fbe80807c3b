package dev.bitloom.internal.batch;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Selections and validity as bare words, row 0 in the lowest bit of word 0. */
public final class Bitmaps {
    private Bitmaps() {}

    public static int words(int bits) {
        return bits + 63 >>> 6;
    }

    public static boolean get(long[] words, int bit) {
        return (words[bit >>> 6] >>> bit & 1) != 0;
    }

    public static void set(long[] words, int bit, boolean value) {
        words[bit >>> 6] = words[bit >>> 6] & ~(1L << bit) | (value ? 1L : 0L) << bit;
    }

    /** The set bits in order. A stream would take a noticeable part of a short query, whose set-up is seldom compiled. */
    public static int[] positions(BitSet bits) {
        int[] positions = new int[bits.cardinality()];
        for (int i = 0, bit = -1; i < positions.length; i++) {
            bit = bits.nextSetBit(bit + 1);
            positions[i] = bit;
        }
        return positions;
    }

    /** Sets the first bits and clears the rest of their last word. */
    public static void fill(long[] words, int bits) {
        Arrays.fill(words, 0, words(bits), -1L);
        trim(words, bits);
    }

    /** Clears what follows the first bits in their last word. */
    public static void trim(long[] words, int bits) {
        if ((bits & 63) != 0) {
            words[bits >>> 6] &= (1L << bits) - 1;
        }
    }

    public static void and(long[] target, long[] other, int words) {
        for (int i = 0; i < words; i++) {
            target[i] &= other[i];
        }
    }

    public static void andNot(long[] target, long[] other, int words) {
        for (int i = 0; i < words; i++) {
            target[i] &= ~other[i];
        }
    }

    public static void or(long[] target, long[] other, int words) {
        for (int i = 0; i < words; i++) {
            target[i] |= other[i];
        }
    }

    /** The first set bit from {@code from} on, or {@code to} if there is none before that. */
    public static int next(long[] words, int from, int to) {
        for (int at = from; at < to; at = (at | 63) + 1) {
            long rest = words[at >>> 6] >>> at;
            if (rest != 0) {
                return Math.min(to, at + Long.numberOfTrailingZeros(rest));
            }
        }
        return to;
    }

    /** One past the last set bit among the first bits, whose last word is clear beyond them. */
    public static int end(long[] words, int bits) {
        int word = words(bits);
        while (word > 0 && words[word - 1] == 0) {
            word--;
        }
        return word == 0 ? 0 : (word << 6) - Long.numberOfLeadingZeros(words[word - 1]);
    }

    /** How many of the first bits are set. */
    public static int count(long[] words, int bits) {
        int whole = bits >>> 6;
        int count = count(words, 0, whole);
        return (bits & 63) == 0 ? count : count + Long.bitCount(words[whole] & (1L << bits) - 1);
    }

    /** How many bits are set in a range of words. */
    public static int count(long[] words, int fromWord, int toWord) {
        int count = 0;
        for (int i = fromWord; i < toWord; i++) {
            count += Long.bitCount(words[i]);
        }
        return count;
    }

    /**
     * Writes the positions of the set bits of a range of words, and returns how many there are. It may overwrite three
     * more slots.
     */
    public static int positions(long[] words, int fromWord, int toWord, int[] out) {
        return positions(words, fromWord, toWord, 0, out);
    }

    /** The same, and faster for knowing about how many there are. It may overwrite eight more slots. */
    public static int positions(long[] words, int fromWord, int toWord, int expected, int[] out) {
        // The end of a loop over bits is a mispredicted branch, so each word gets as many steps as most words need.
        int span = toWord - fromWord;
        int steps = expected <= span / 8 ? 0 : expected / 2 < span ? 4 : 8;
        int count = 0;
        for (int i = fromWord; i < toWord; i++) {
            long word = words[i];
            int base = i << 6;
            int end = count + Long.bitCount(word);
            for (int until = Math.max(end, count + steps); count < until; count += 4) {
                out[count] = base + Long.numberOfTrailingZeros(word);
                word &= word - 1;
                out[count + 1] = base + Long.numberOfTrailingZeros(word);
                word &= word - 1;
                out[count + 2] = base + Long.numberOfTrailingZeros(word);
                word &= word - 1;
                out[count + 3] = base + Long.numberOfTrailingZeros(word);
                word &= word - 1;
            }
            count = end;
        }
        return count;
    }

    /**
     * Writes the bits at some positions to {@code target} from bit {@code at} on, and may overwrite the word after
     * them. Returns whether any of them is clear.
     */
    public static boolean gather(long[] source, int[] positions, int from, int count, long[] target, int at) {
        long missing = 0;
        for (int done = 0; done < count; done += Long.SIZE) {
            int size = Math.min(Long.SIZE, count - done);
            long clear = 0;
            for (int i = 0; i < size; i++) {
                int position = positions[from + done + i];
                clear |= (~source[position >>> 6] >>> position & 1) << i;
            }
            put(target, at + done, ~clear);
            missing |= clear;
        }
        return missing != 0;
    }

    /** Copies a range of bits, or sets them if there is no source, and may overwrite the word after them. */
    public static void copy(long @Nullable [] source, int from, int count, long[] target, int at) {
        for (int done = 0; done < count; done += Long.SIZE) {
            int word = from + done >>> 6;
            put(target, at + done, source == null ? -1 : source[word] >>> from | source[word + 1] << 1 << ~from);
        }
    }

    private static void put(long[] target, int at, long bits) {
        target[at >>> 6] = target[at >>> 6] & ~(-1L << at) | bits << at;
        target[(at >>> 6) + 1] = bits >>> 1 >>> ~at;
    }

    /** Keeps, in place and in order, the bits whose bit in the selection, from {@code firstWord} on, is set. */
    public static void compress(long[] bits, long[] selection, int firstWord, int words) {
        int at = 0;
        for (int i = 0; i < words; i++) {
            long mask = selection[firstWord + i];
            long kept = Long.compress(bits[i], mask);
            int shift = at & 63;
            int count = Long.bitCount(mask);
            bits[at >>> 6] = bits[at >>> 6] & (1L << shift) - 1 | kept << shift;
            if (shift + count > 64) {
                bits[(at >>> 6) + 1] = kept >>> 64 - shift;
            }
            at += count;
        }
    }

    /** Clears the n-th set bit of a range of the selection wherever bit n of {@code bits} is clear. */
    public static void refine(long[] selection, int firstWord, int words, long[] bits) {
        int at = 0;
        for (int i = firstWord; i < firstWord + words; i++) {
            long mask = selection[i];
            long next = bits[at >>> 6] >>> at | bits[(at >>> 6) + 1] << 1 << ~at;
            selection[i] = Long.expand(next, mask);
            at += Long.bitCount(mask);
        }
    }

    /** Clears the selected values whose distance from a base is not a set bit. All lie within the bits. */
    public static void keepMembers(long[] values, int count, long base, long[] members, long[] selection) {
        for (int word = 0; word < words(count); word++) {
            long kept = 0;
            for (long left = selection[word]; left != 0; left &= left - 1) {
                int bit = Long.numberOfTrailingZeros(left);
                long member = values[word << 6 | bit] - base;
                kept |= (members[(int) (member >>> 6)] >>> member & 1) << bit;
            }
            selection[word] = kept;
        }
    }
}
