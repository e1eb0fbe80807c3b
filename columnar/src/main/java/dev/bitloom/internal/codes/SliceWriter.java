package dev.bitloom.internal.codes;

import dev.bitloom.internal.bits.BitStore;
import dev.bitloom.internal.bits.Packing;
import dev.bitloom.internal.bits.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sorts the bits of values into {@link SlicedCodes}. */
final class SliceWriter {
    private SliceWriter() {}

    static SlicedCodes write(long[] values, int lowBits, boolean signed) {
        int count = values.length;
        long[] rest = Arrays.copyOf(values, count + Long.SIZE);
        if (signed) {
            zigZag(rest, count);
        }
        List<long[]> slices = new ArrayList<>();
        for (int bit = 0; bit < lowBits; bit++) {
            slices.add(slice(rest, count, bit));
        }
        List<long[]> digits = new ArrayList<>();
        int flagWords = 0;
        for (int left = count, taken = lowBits; left > 0; taken = 1) {
            long[] flags = new long[(int) Words.wordsFor(left)];
            int kept = 0;
            for (int at = 0; at < left; at += Long.SIZE) {
                flags[at >>> 6] = keepPositive(rest, at, Math.min(left - at, Long.SIZE), taken, kept);
                kept += Long.bitCount(flags[at >>> 6]);
            }
            slices.add(flags);
            flagWords += flags.length;
            digits.add(slice(rest, kept, 0));
            left = kept;
        }
        slices.addAll(digits);

        long[] words = new long[Words.arrayLength(Words.wordsFor(SlicedCodes.bits(count, lowBits, flagWords)))];
        int end = 0;
        for (long[] slice : slices) {
            System.arraycopy(slice, 0, words, end, slice.length);
            end += slice.length;
        }
        long[] counts = countFlags(words, lowBits * (int) Words.wordsFor(count), flagWords);
        Packing.pack(counts, 0, counts.length, 0, SlicedCodes.countWidth(flagWords), words, 64L * end);
        return new SlicedCodes(count, lowBits, signed, flagWords, BitStore.of(words), 0);
    }

    private static void zigZag(long[] values, int count) {
        for (int i = 0; i < count; i++) {
            values[i] = Words.zigZag(values[i]);
        }
    }

    /** One bit of each value. The array reaches to the end of the last word. */
    private static long[] slice(long[] values, int count, int bit) {
        long[] slice = new long[(int) Words.wordsFor(count)];
        for (int word = 0; word < slice.length; word++) {
            slice[word] = bitsOf(values, word << 6, bit) & Words.mask(Math.min(Long.SIZE, count - (word << 6)));
        }
        return slice;
    }

    private static long bitsOf(long[] values, int from, int bit) {
        long bits = 0;
        for (int i = from + 60; i >= from; i -= 4) {
            bits = bits << 4
                    | values[i] >>> bit & 1
                    | (values[i + 1] >>> bit & 1) << 1
                    | (values[i + 2] >>> bit & 1) << 2
                    | (values[i + 3] >>> bit & 1) << 3;
        }
        return bits;
    }

    /** Drops the bits that up to 64 values have given, moves those that are not zero, less one, and returns which they were. */
    private static long keepPositive(long[] values, int from, int count, int taken, int to) {
        long flags = 0;
        for (int i = 0, kept = to; i < count; i++) {
            long value = values[from + i] >>> taken;
            long more = (value | -value) >>> 63;
            values[kept] = value - 1;
            kept += (int) more;
            flags |= more << i;
        }
        return flags;
    }

    private static long[] countFlags(long[] words, int first, int flagWords) {
        long[] counts = new long[flagWords / SlicedCodes.COUNTED_WORDS + 1];
        for (int block = 1; block < counts.length; block++) {
            int end = first + block * SlicedCodes.COUNTED_WORDS;
            counts[block] = counts[block - 1];
            for (int word = end - SlicedCodes.COUNTED_WORDS; word < end; word++) {
                counts[block] += Long.bitCount(words[word]);
            }
        }
        return counts;
    }
}
