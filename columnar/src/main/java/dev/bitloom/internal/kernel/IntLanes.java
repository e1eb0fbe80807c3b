package dev.bitloom.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.MIN;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * Kernels in 32-bit lanes; see {@link LanePattern}. Each repeats the lines that extract the values, because a vector
 * passed to a method that is not inlined becomes an object on the heap.
 */
final class IntLanes {
    /** The most values whose 16-bit halves add up within 32 bits. */
    static final int MAX_SUMMED = 65_536;

    private static final boolean MASK_REGISTERS = IntVector.SPECIES_PREFERRED.vectorBitSize() >= 512;
    private static final int[] LANE_BITS = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768
    };
    private static final VectorSpecies<Integer> SPECIES = IntVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    static final int[][] PATTERNS = new int[33][];

    static {
        for (int width = 1; width <= 32; width++) {
            PATTERNS[width] = LanePattern.of(32, LANES, width);
        }
    }

    private IntLanes() {}

    static void filter(MemorySegment segment, long offset, int width, int words, int low, int high, long[] selection) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        int[] pattern = PATTERNS[width];
        IntVector highWord = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_WORD * LANES);
        IntVector lowWord = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_WORD * LANES);
        IntVector highShift = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_SHIFT * LANES);
        IntVector lowShift = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_SHIFT * LANES);
        // Values below the range wrap around, and the sign bit turns the unsigned comparison into a signed one.
        int spare = 32 - width;
        IntVector bias = IntVector.broadcast(SPECIES, ((low << spare) + Integer.MIN_VALUE));
        IntVector limit = IntVector.broadcast(SPECIES, ((high - low + 1 << spare) - 1 + Integer.MIN_VALUE));
        for (int word = 0; word < words; word++) {
            long selected = selection[word];
            if (selected == 0) {
                continue;
            }
            long at = offset + 8L * width * word;
            long outside = 0;
            for (int lane = 0; lane < 64; lane += LANES) {
                int bit = lane * width;
                if (LANES < 8) {
                    int phase = (bit & 4) * LANES;
                    highWord = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_WORD * LANES);
                    lowWord = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_WORD * LANES);
                    highShift = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_SHIFT * LANES);
                    lowShift = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_SHIFT * LANES);
                }
                IntVector packed =
                        IntVector.fromMemorySegment(SPECIES, data, at + (bit >>> 3), ByteOrder.LITTLE_ENDIAN);
                IntVector top = highWord.selectFrom(packed)
                        .lanewise(LSHL, highShift)
                        .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift));
                outside |= top.sub(bias).compare(GT, limit).toLong() << lane;
            }
            selection[word] = selected & ~outside;
        }
    }

    /** The members fit one vector, which serves as a look-up table. */
    static void filterMembers(
            MemorySegment segment, long offset, int width, int words, long[] members, long[] selection) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        int[] pattern = PATTERNS[width];
        IntVector highWord = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_WORD * LANES);
        IntVector lowWord = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_WORD * LANES);
        IntVector highShift = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_SHIFT * LANES);
        IntVector lowShift = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_SHIFT * LANES);
        int[] halves = new int[LANES];
        for (int i = 0; i < LANES && i << 5 < 1 << width; i++) {
            halves[i] = (int) (members[i >>> 1] >>> (i << 5));
        }
        IntVector table = IntVector.fromArray(SPECIES, halves, 0);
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
                    highWord = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_WORD * LANES);
                    lowWord = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_WORD * LANES);
                    highShift = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_SHIFT * LANES);
                    lowShift = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_SHIFT * LANES);
                }
                IntVector packed =
                        IntVector.fromMemorySegment(SPECIES, data, at + (bit >>> 3), ByteOrder.LITTLE_ENDIAN);
                IntVector top = highWord.selectFrom(packed)
                        .lanewise(LSHL, highShift)
                        .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift));
                IntVector value = top.lanewise(LSHR, 32 - width);
                IntVector member = value.lanewise(LSHR, 5)
                        .selectFrom(table)
                        .lanewise(LSHR, value)
                        .and(1);
                kept |= member.eq(1).toLong() << lane;
            }
            selection[word] = selected & kept;
        }
    }

    static long sum(MemorySegment segment, long offset, int width, int words, long[] selection) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        int[] pattern = PATTERNS[width];
        IntVector highWord = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_WORD * LANES);
        IntVector lowWord = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_WORD * LANES);
        IntVector highShift = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_SHIFT * LANES);
        IntVector lowShift = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_SHIFT * LANES);
        IntVector laneBits = IntVector.fromArray(SPECIES, LANE_BITS, 0);
        // The sum of whole values may wrap; that of their upper halves cannot, and tells by how much.
        IntVector wrapped = IntVector.zero(SPECIES);
        IntVector upper = IntVector.zero(SPECIES);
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
                    highWord = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_WORD * LANES);
                    lowWord = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_WORD * LANES);
                    highShift = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_SHIFT * LANES);
                    lowShift = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_SHIFT * LANES);
                }
                IntVector packed =
                        IntVector.fromMemorySegment(SPECIES, data, at + (bit >>> 3), ByteOrder.LITTLE_ENDIAN);
                IntVector top = highWord.selectFrom(packed)
                        .lanewise(LSHL, highShift)
                        .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift));
                VectorMask<Integer> mask = MASK_REGISTERS
                        ? VectorMask.fromLong(SPECIES, selected >>> lane)
                        : laneBits.and((int) (selected >>> lane)).eq(laneBits);
                IntVector value = IntVector.zero(SPECIES).blend(top.lanewise(LSHR, 32 - width), mask);
                wrapped = wrapped.add(value);
                upper = upper.add(value.lanewise(LSHR, 16));
            }
        }
        int uppers = upper.reduceLanes(ADD);
        int lowers = wrapped.reduceLanes(ADD) - (uppers << 16);
        return (Integer.toUnsignedLong(uppers) << 16) + Integer.toUnsignedLong(lowers);
    }

    static void minMax(MemorySegment segment, long offset, int width, int words, long[] selection, long[] out) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        int[] pattern = PATTERNS[width];
        IntVector highWord = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_WORD * LANES);
        IntVector lowWord = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_WORD * LANES);
        IntVector highShift = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_SHIFT * LANES);
        IntVector lowShift = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_SHIFT * LANES);
        IntVector laneBits = IntVector.fromArray(SPECIES, LANE_BITS, 0);
        IntVector min = IntVector.broadcast(SPECIES, Integer.MAX_VALUE);
        IntVector max = IntVector.broadcast(SPECIES, Integer.MIN_VALUE);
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
                    highWord = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_WORD * LANES);
                    lowWord = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_WORD * LANES);
                    highShift = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_SHIFT * LANES);
                    lowShift = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_SHIFT * LANES);
                }
                IntVector packed =
                        IntVector.fromMemorySegment(SPECIES, data, at + (bit >>> 3), ByteOrder.LITTLE_ENDIAN);
                IntVector top = highWord.selectFrom(packed)
                        .lanewise(LSHL, highShift)
                        .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift));
                VectorMask<Integer> mask = MASK_REGISTERS
                        ? VectorMask.fromLong(SPECIES, selected >>> lane)
                        : laneBits.and((int) (selected >>> lane)).eq(laneBits);
                IntVector signed = top.add(Integer.MIN_VALUE);
                min = min.min(IntVector.broadcast(SPECIES, Integer.MAX_VALUE).blend(signed, mask));
                max = max.max(IntVector.broadcast(SPECIES, Integer.MIN_VALUE).blend(signed, mask));
            }
        }
        out[0] = Integer.toUnsignedLong(min.reduceLanes(MIN) ^ Integer.MIN_VALUE) >>> 32 - width;
        out[1] = Integer.toUnsignedLong(max.reduceLanes(MAX) ^ Integer.MIN_VALUE) >>> 32 - width;
    }
}
