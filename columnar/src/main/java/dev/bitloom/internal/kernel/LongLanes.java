package dev.bitloom.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.MIN;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/** Kernels in 64-bit lanes, for unpacking and for wide values; see {@link LanePattern} and {@link IntLanes}. */
final class LongLanes {
    /** The widest value that lies within two 32-bit words wherever it starts, half a byte late included. */
    static final int NARROW = 29;

    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Long> SPECIES = LongVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final long[][] PATTERNS = new long[65][];
    private static final int[] NARROW_PAIRS = new int[2 * LANES * (NARROW + 1)];
    private static final long[] NARROW_SHIFTS = new long[LANES * (NARROW + 1)];

    static {
        for (int i = 0; i < NARROW_SHIFTS.length; i++) {
            int bit = i % LANES * (i / LANES);
            NARROW_PAIRS[2 * i] = bit / 32;
            NARROW_PAIRS[2 * i + 1] = bit / 32 + 1;
            NARROW_SHIFTS[i] = bit % 32;
        }
        for (int width = 1; width <= 64; width++) {
            int[] pattern = LanePattern.of(64, LANES, width);
            PATTERNS[width] = new long[pattern.length];
            for (int i = 0; i < pattern.length; i++) {
                PATTERNS[width][i] = pattern[i];
            }
        }
    }

    private LongLanes() {}

    /** Gives each lane the two 32-bit words that hold its value, which takes one permutation in place of two. */
    static void unpackNarrow(MemorySegment segment, long start, int width, int count, long base, long[] out) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        IntVector pairs = IntVector.fromArray(INTS, NARROW_PAIRS, 2 * LANES * width);
        LongVector shift = LongVector.fromArray(SPECIES, NARROW_SHIFTS, LANES * width);
        long mask = ScalarKernels.mask(width);
        long bit = 0;
        for (int i = 0; i < count; i += LANES, bit += LANES * width) {
            IntVector packed = IntVector.fromMemorySegment(INTS, data, start + (bit >>> 3), ByteOrder.LITTLE_ENDIAN);
            LongVector value = pairs.selectFrom(packed).reinterpretAsLongs().lanewise(LSHR, shift);
            if (LANES < 8) {
                value = value.lanewise(LSHR, bit & 4);
            }
            value.and(mask).add(base).intoArray(out, i);
        }
    }

    static void unpack(MemorySegment segment, long start, int width, int count, long base, long[] out) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        long[] pattern = PATTERNS[width];
        LongVector highWord = LongVector.fromArray(SPECIES, pattern, LanePattern.HIGH_WORD * LANES);
        LongVector lowWord = LongVector.fromArray(SPECIES, pattern, LanePattern.LOW_WORD * LANES);
        LongVector highShift = LongVector.fromArray(SPECIES, pattern, LanePattern.HIGH_SHIFT * LANES);
        LongVector lowShift = LongVector.fromArray(SPECIES, pattern, LanePattern.LOW_SHIFT * LANES);
        for (int i = 0; i < count; i += LANES) {
            int bit = (i & 7) * width;
            if (LANES < 8) {
                int phase = (bit & 4) * LANES;
                highWord = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_WORD * LANES);
                lowWord = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_WORD * LANES);
                highShift = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_SHIFT * LANES);
                lowShift = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_SHIFT * LANES);
            }
            LongVector packed = LongVector.fromMemorySegment(
                    SPECIES, data, start + (long) (i >>> 3) * width + (bit >>> 3), ByteOrder.LITTLE_ENDIAN);
            LongVector top = highWord.selectFrom(packed)
                    .lanewise(LSHL, highShift)
                    .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift));
            top.lanewise(LSHR, 64 - width).add(base).intoArray(out, i);
        }
    }

    static void filter(
            MemorySegment segment, long offset, int width, int words, long low, long high, long[] selection) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        long[] pattern = PATTERNS[width];
        LongVector highWord = LongVector.fromArray(SPECIES, pattern, LanePattern.HIGH_WORD * LANES);
        LongVector lowWord = LongVector.fromArray(SPECIES, pattern, LanePattern.LOW_WORD * LANES);
        LongVector highShift = LongVector.fromArray(SPECIES, pattern, LanePattern.HIGH_SHIFT * LANES);
        LongVector lowShift = LongVector.fromArray(SPECIES, pattern, LanePattern.LOW_SHIFT * LANES);
        // Values below the range wrap around, and the sign bit turns the unsigned comparison into a signed one.
        int spare = 64 - width;
        LongVector bias = LongVector.broadcast(SPECIES, ((low << spare) + Long.MIN_VALUE));
        LongVector limit = LongVector.broadcast(SPECIES, ((high - low + 1L << spare) - 1 + Long.MIN_VALUE));
        for (int word = 0; word < words; word++) {
            long selected = selection[word];
            if (selected == 0) {
                continue;
            }
            long at = offset + 8L * width * word;
            long kept = 0;
            for (int lane = 0; lane < 64; lane += LANES) {
                int bit = lane * width;
                if (LANES < 8) {
                    int phase = (bit & 4) * LANES;
                    highWord = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_WORD * LANES);
                    lowWord = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_WORD * LANES);
                    highShift = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_SHIFT * LANES);
                    lowShift = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_SHIFT * LANES);
                }
                LongVector packed =
                        LongVector.fromMemorySegment(SPECIES, data, at + (bit >>> 3), ByteOrder.LITTLE_ENDIAN);
                LongVector top = highWord.selectFrom(packed)
                        .lanewise(LSHL, highShift)
                        .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift));
                kept |= top.sub(bias).compare(LE, limit).toLong() << lane;
            }
            selection[word] = selected & kept;
        }
    }

    /** Returns the sum, and fills in the minimum and maximum if asked. */
    static long summarise(
            MemorySegment segment, long offset, int width, int words, long[] selection, long @Nullable [] minMax) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        long[] pattern = PATTERNS[width];
        LongVector highWord = LongVector.fromArray(SPECIES, pattern, LanePattern.HIGH_WORD * LANES);
        LongVector lowWord = LongVector.fromArray(SPECIES, pattern, LanePattern.LOW_WORD * LANES);
        LongVector highShift = LongVector.fromArray(SPECIES, pattern, LanePattern.HIGH_SHIFT * LANES);
        LongVector lowShift = LongVector.fromArray(SPECIES, pattern, LanePattern.LOW_SHIFT * LANES);
        LongVector sum = LongVector.zero(SPECIES);
        LongVector min = LongVector.broadcast(SPECIES, Long.MAX_VALUE);
        LongVector max = LongVector.broadcast(SPECIES, Long.MIN_VALUE);
        for (int word = 0; word < words; word++) {
            long selected = selection[word];
            if (selected == 0) {
                continue;
            }
            long at = offset + 8L * width * word;
            for (int lane = 0; lane < 64; lane += LANES) {
                int bit = lane * width;
                if (LANES < 8) {
                    int phase = (bit & 4) * LANES;
                    highWord = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_WORD * LANES);
                    lowWord = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_WORD * LANES);
                    highShift = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_SHIFT * LANES);
                    lowShift = LongVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_SHIFT * LANES);
                }
                LongVector packed =
                        LongVector.fromMemorySegment(SPECIES, data, at + (bit >>> 3), ByteOrder.LITTLE_ENDIAN);
                LongVector top = highWord.selectFrom(packed)
                        .lanewise(LSHL, highShift)
                        .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift));
                VectorMask<Long> mask = VectorMask.fromLong(SPECIES, selected >>> lane);
                LongVector signed = top.add(Long.MIN_VALUE);
                sum = sum.add(top.lanewise(LSHR, 64 - width), mask);
                min = min.min(LongVector.broadcast(SPECIES, Long.MAX_VALUE).blend(signed, mask));
                max = max.max(LongVector.broadcast(SPECIES, Long.MIN_VALUE).blend(signed, mask));
            }
        }
        long least = min.reduceLanes(MIN);
        long greatest = max.reduceLanes(MAX);
        if (minMax != null) {
            minMax[0] = (least ^ Long.MIN_VALUE) >>> 64 - width;
            minMax[1] = (greatest ^ Long.MIN_VALUE) >>> 64 - width;
        }
        return sum.reduceLanes(ADD);
    }
}
