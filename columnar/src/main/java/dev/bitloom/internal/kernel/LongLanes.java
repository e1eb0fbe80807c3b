package dev.bitloom.internal.kernel;

import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Kernels in four or eight 64-bit lanes, for unpacking and for wide values; see {@link LanePattern} and
 * {@link IntLanes}. Lanes are permuted as pairs of 32-bit words, which AVX2 does in one instruction. With four lanes,
 * a kernel takes the first half of every eight values and then the second, so that its pattern stays in registers.
 */
final class LongLanes {
    /** The widest values of which any eight start within the first seven words of a vector. */
    static final int NARROW = 31;

    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Long> SPECIES = LongVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final long[][] SHIFTS = new long[65][];
    private static final int[][] PAIRS = new int[65][];
    private static final int[] NARROW_PAIRS = new int[16 * (NARROW + 1)];
    private static final long[] NARROW_SHIFTS = new long[8 * (NARROW + 1)];

    static {
        for (int i = 0; i < NARROW_SHIFTS.length; i++) {
            int bit = i % 8 * (i / 8);
            NARROW_PAIRS[2 * i] = bit / 32;
            NARROW_PAIRS[2 * i + 1] = bit / 32 + 1;
            NARROW_SHIFTS[i] = bit % 32;
        }
        for (int width = 1; width <= 64; width++) {
            int[] pattern = LanePattern.of(64, LANES, width);
            SHIFTS[width] = new long[pattern.length];
            PAIRS[width] = new int[2 * pattern.length];
            for (int i = 0; i < pattern.length; i++) {
                SHIFTS[width][i] = pattern[i];
                PAIRS[width][2 * i] = 2 * pattern[i];
                PAIRS[width][2 * i + 1] = 2 * pattern[i] + 1;
            }
        }
    }

    private LongLanes() {}

    /** Gives each lane the two 32-bit words that hold its value, which takes one permutation in place of two. */
    static void unpackNarrow(MemorySegment segment, long start, int width, int count, long base, long[] out) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        IntVector pairs = IntVector.fromArray(INTS, NARROW_PAIRS, 16 * width);
        IntVector laterPairs = IntVector.fromArray(INTS, NARROW_PAIRS, 16 * width + 16 - 2 * LANES);
        LongVector shift = LongVector.fromArray(SPECIES, NARROW_SHIFTS, 8 * width);
        LongVector laterShift = LongVector.fromArray(SPECIES, NARROW_SHIFTS, 8 * width + 8 - LANES);
        LongVector zero = LongVector.fromArray(SPECIES, LanePattern.LONG_ZEROS, 0);
        LongVector mask = zero.add(ScalarKernels.mask(width));
        LongVector bases = zero.add(base);
        long at = start;
        for (int i = 0; i < count; i += 8, at += width) {
            IntVector packed = IntVector.fromMemorySegment(INTS, data, at, ByteOrder.LITTLE_ENDIAN);
            pairs.selectFrom(packed)
                    .reinterpretAsLongs()
                    .lanewise(LSHR, shift)
                    .and(mask)
                    .add(bases)
                    .intoArray(out, i);
            if (LANES < 8) {
                LongVector later = laterPairs.selectFrom(packed).reinterpretAsLongs();
                later.lanewise(LSHR, laterShift).and(mask).add(bases).intoArray(out, i + LANES);
            }
        }
    }

    static void unpack(MemorySegment segment, long start, int width, int count, long base, long[] out) {
        for (int first = 0; first < 8; first += LANES) {
            unpack(ScalarKernels.NATIVE.cast(segment), start, width, first, count, base, out);
        }
    }

    private static void unpack(
            MemorySegment segment, long start, int width, int first, int count, long base, long[] out) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        int phase = (first * width & 4) * LANES;
        IntVector highWord = IntVector.fromArray(INTS, PAIRS[width], 2 * (phase + LanePattern.HIGH_WORD * LANES));
        IntVector lowWord = IntVector.fromArray(INTS, PAIRS[width], 2 * (phase + LanePattern.LOW_WORD * LANES));
        LongVector highShift = LongVector.fromArray(SPECIES, SHIFTS[width], phase + LanePattern.HIGH_SHIFT * LANES);
        LongVector lowShift = LongVector.fromArray(SPECIES, SHIFTS[width], phase + LanePattern.LOW_SHIFT * LANES);
        LongVector zero = LongVector.fromArray(SPECIES, LanePattern.LONG_ZEROS, 0);
        LongVector spare = zero.add(64 - width);
        LongVector bases = zero.add(base);
        long at = start + (first * width >>> 3);
        for (int i = first; i < count; i += 8, at += width) {
            IntVector packed = IntVector.fromMemorySegment(INTS, data, at, ByteOrder.LITTLE_ENDIAN);
            LongVector top = highWord.selectFrom(packed)
                    .reinterpretAsLongs()
                    .lanewise(LSHL, highShift)
                    .or(lowWord.selectFrom(packed).reinterpretAsLongs().lanewise(LSHR, lowShift));
            top.lanewise(LSHR, spare).add(bases).intoArray(out, i);
        }
    }

    static void filter(
            MemorySegment segment, long offset, int width, int words, long low, long high, long[] selection) {
        // Values below the range wrap around, and the sign bit turns the unsigned comparison into a signed one.
        long bias = (low << 64 - width) + Long.MIN_VALUE;
        long limit = (high - low + 1L << 64 - width) - 1 + Long.MIN_VALUE;
        // A stretch at a time, so that the second half finds its bytes in the cache.
        for (int word = 0; word < words; word += 32) {
            for (int first = 0; first < 8; first += LANES) {
                filter(segment, offset, width, first, word, Math.min(words, word + 32), bias, limit, selection);
            }
        }
    }

    private static void filter(
            MemorySegment segment,
            long offset,
            int width,
            int first,
            int from,
            int to,
            long bias,
            long limit,
            long[] selection) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        int phase = (first * width & 4) * LANES;
        IntVector highWord = IntVector.fromArray(INTS, PAIRS[width], 2 * (phase + LanePattern.HIGH_WORD * LANES));
        IntVector lowWord = IntVector.fromArray(INTS, PAIRS[width], 2 * (phase + LanePattern.LOW_WORD * LANES));
        LongVector highShift = LongVector.fromArray(SPECIES, SHIFTS[width], phase + LanePattern.HIGH_SHIFT * LANES);
        LongVector lowShift = LongVector.fromArray(SPECIES, SHIFTS[width], phase + LanePattern.LOW_SHIFT * LANES);
        LongVector zero = LongVector.fromArray(SPECIES, LanePattern.LONG_ZEROS, 0);
        LongVector biases = zero.add(bias);
        LongVector limits = zero.add(limit);
        for (int word = from; word < to; word++) {
            if (selection[word] == 0) {
                continue;
            }
            long at = offset + 8L * width * word + (first * width >>> 3);
            long outside = 0;
            for (int lane = 0; lane < 64; lane += 8, at += width) {
                IntVector packed = IntVector.fromMemorySegment(INTS, data, at, ByteOrder.LITTLE_ENDIAN);
                LongVector top = highWord.selectFrom(packed)
                        .reinterpretAsLongs()
                        .lanewise(LSHL, highShift)
                        .or(lowWord.selectFrom(packed).reinterpretAsLongs().lanewise(LSHR, lowShift));
                outside |= top.sub(biases).compare(GT, limits).toLong() << lane;
            }
            selection[word] &= ~(outside << first);
        }
    }
}
