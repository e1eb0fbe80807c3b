package dev.bitloom.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.MIN;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.Arrays;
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
    private static final VectorSpecies<Integer> SPECIES = IntVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    static final int[][] PATTERNS = new int[33][];

    // For each value of a vector's bits in a selection, the vector whose selected lanes are all ones.
    private static final int[] CHOSEN = new int[MASK_REGISTERS ? 0 : LANES * (1 << LANES)];

    static {
        Arrays.setAll(CHOSEN, i -> -(i / LANES >>> i % LANES & 1));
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
        IntVector zero = IntVector.fromArray(SPECIES, LanePattern.ZEROS, 0);
        IntVector bias = zero.add((low << spare) + Integer.MIN_VALUE);
        IntVector limit = zero.add((high - low + 1 << spare) - 1 + Integer.MIN_VALUE);
        for (int word = 0; word < words; word++) {
            long selected = selection[word];
            if (selected == 0) {
                continue;
            }
            long start = 8 * offset + 64L * width * word;
            long outside = 0;
            for (int lane = 0, bit = 0; lane < 64; lane += LANES, bit += LANES * width) {
                if (LANES < 8) {
                    int phase = (bit & 4) * LANES;
                    highWord = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_WORD * LANES);
                    lowWord = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_WORD * LANES);
                    highShift = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.HIGH_SHIFT * LANES);
                    lowShift = IntVector.fromArray(SPECIES, pattern, phase + LanePattern.LOW_SHIFT * LANES);
                }
                IntVector packed =
                        IntVector.fromMemorySegment(SPECIES, data, start + bit >>> 3, ByteOrder.LITTLE_ENDIAN);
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
        IntVector spare = IntVector.fromArray(SPECIES, LanePattern.ZEROS, 0).add(32 - width);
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
                IntVector value = top.lanewise(LSHR, spare);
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
        // The sum of whole values may wrap; that of their upper halves cannot, and tells by how much.
        IntVector wrapped = IntVector.zero(SPECIES);
        IntVector upper = IntVector.zero(SPECIES);
        IntVector spare = IntVector.fromArray(SPECIES, LanePattern.ZEROS, 0).add(32 - width);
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
                IntVector chosen = MASK_REGISTERS
                        ? IntVector.zero(SPECIES).blend(-1, VectorMask.fromLong(SPECIES, selected >>> lane))
                        : IntVector.fromArray(SPECIES, CHOSEN, ((int) (selected >>> lane) & (1 << LANES) - 1) * LANES);
                IntVector value = top.lanewise(LSHR, spare).and(chosen);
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
                IntVector chosen = MASK_REGISTERS
                        ? IntVector.zero(SPECIES).blend(-1, VectorMask.fromLong(SPECIES, selected >>> lane))
                        : IntVector.fromArray(SPECIES, CHOSEN, ((int) (selected >>> lane) & (1 << LANES) - 1) * LANES);
                min = min.min(top.or(chosen.not()).add(Integer.MIN_VALUE));
                max = max.max(top.and(chosen).add(Integer.MIN_VALUE));
            }
        }
        out[0] = Integer.toUnsignedLong(min.reduceLanes(MIN) ^ Integer.MIN_VALUE) >>> 32 - width;
        out[1] = Integer.toUnsignedLong(max.reduceLanes(MAX) ^ Integer.MIN_VALUE) >>> 32 - width;
    }
}
