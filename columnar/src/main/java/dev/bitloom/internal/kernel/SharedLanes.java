package dev.bitloom.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * Kernels for values so narrow that two or four share a 32-bit lane. They are moved there as one wider value, which
 * needs only the permutations that every processor has, and are then spread over the lane's halves or bytes.
 */
final class SharedLanes {
    private static final VectorSpecies<Integer> SPECIES = IntVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    // Moves the bit of a lane's second value, in a word of the selection, to the top of the lane.
    private static final int[] TO_SIGN = {30, 28, 26, 24, 22, 20, 18, 16, 14, 12, 10, 8, 6, 4, 2, 0};

    private SharedLanes() {}

    /** For widths up to 8. */
    static void filterBytes(
            MemorySegment segment, long offset, int width, int words, int low, int high, long[] selection) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        int[] pattern = IntLanes.PATTERNS[4 * width];
        IntVector highWord = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_WORD * LANES);
        IntVector lowWord = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_WORD * LANES);
        IntVector highShift = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_SHIFT * LANES);
        IntVector lowShift = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_SHIFT * LANES);
        IntVector zero = IntVector.fromArray(SPECIES, LanePattern.ZEROS, 0);
        int spare = 8 - width;
        IntVector toHalf = zero.add(2 * spare);
        IntVector toByte = zero.add(spare);
        VectorMask<Byte> firstHalves = zero.add(0xFFFF).reinterpretAsBytes().lt((byte) 0);
        VectorMask<Byte> firstBytes = zero.add(0x00FF00FF).reinterpretAsBytes().lt((byte) 0);
        ByteVector bias = zero.reinterpretAsBytes().add((byte) ((low << spare) + Byte.MIN_VALUE));
        ByteVector limit = zero.reinterpretAsBytes().add((byte) ((high - low + 1 << spare) - 1 + Byte.MIN_VALUE));
        for (int word = 0; word < words; word++) {
            long at = offset + 8L * width * word;
            long outside = 0;
            for (int lane = 0; lane < 64; lane += 4 * LANES) {
                IntVector packed =
                        IntVector.fromMemorySegment(SPECIES, data, at + (lane >>> 3) * width, ByteOrder.LITTLE_ENDIAN);
                IntVector four = highWord.selectFrom(packed)
                        .lanewise(LSHL, highShift)
                        .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift));
                ByteVector halves = four.reinterpretAsBytes()
                        .blend(four.lanewise(LSHR, toHalf).reinterpretAsBytes(), firstHalves);
                ByteVector bytes = halves.blend(
                        halves.reinterpretAsInts().lanewise(LSHR, toByte).reinterpretAsBytes(), firstBytes);
                outside |= bytes.sub(bias).compare(GT, limit).toLong() << lane;
            }
            selection[word] &= ~outside;
        }
    }

    /** For widths up to 16. */
    static void filterHalves(
            MemorySegment segment, long offset, int width, int words, int low, int high, long[] selection) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        int[] pattern = IntLanes.PATTERNS[2 * width];
        IntVector highWord = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_WORD * LANES);
        IntVector lowWord = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_WORD * LANES);
        IntVector highShift = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_SHIFT * LANES);
        IntVector lowShift = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_SHIFT * LANES);
        IntVector zero = IntVector.fromArray(SPECIES, LanePattern.ZEROS, 0);
        int spare = 16 - width;
        IntVector toHalf = zero.add(spare);
        VectorMask<Short> firstHalves = zero.add(0xFFFF).reinterpretAsShorts().lt((short) 0);
        ShortVector bias = zero.reinterpretAsShorts().add((short) ((low << spare) + Short.MIN_VALUE));
        ShortVector limit = zero.reinterpretAsShorts().add((short) ((high - low + 1 << spare) - 1 + Short.MIN_VALUE));
        for (int word = 0; word < words; word++) {
            long at = offset + 8L * width * word;
            long outside = 0;
            for (int lane = 0; lane < 64; lane += 2 * LANES) {
                IntVector packed =
                        IntVector.fromMemorySegment(SPECIES, data, at + (lane >>> 3) * width, ByteOrder.LITTLE_ENDIAN);
                IntVector two = highWord.selectFrom(packed)
                        .lanewise(LSHL, highShift)
                        .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift));
                ShortVector halves = two.reinterpretAsShorts()
                        .blend(two.lanewise(LSHR, toHalf).reinterpretAsShorts(), firstHalves);
                outside |= halves.sub(bias).compare(GT, limit).toLong() << lane;
            }
            selection[word] &= ~outside;
        }
    }

    /** For widths up to 16, and no more values than {@link IntLanes#MAX_SUMMED}. */
    static long sum(MemorySegment segment, long offset, int width, int words, long[] selection) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        int[] pattern = IntLanes.PATTERNS[2 * width];
        IntVector highWord = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_WORD * LANES);
        IntVector lowWord = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_WORD * LANES);
        IntVector highShift = IntVector.fromArray(SPECIES, pattern, LanePattern.HIGH_SHIFT * LANES);
        IntVector lowShift = IntVector.fromArray(SPECIES, pattern, LanePattern.LOW_SHIFT * LANES);
        IntVector zero = IntVector.fromArray(SPECIES, LanePattern.ZEROS, 0);
        IntVector toSign = IntVector.fromArray(SPECIES, TO_SIGN, 0);
        IntVector toSecond = zero.add(32 - width);
        IntVector toFirst = zero.add(32 - 2 * width);
        IntVector mask = zero.add((1 << width) - 1);
        IntVector sum = IntVector.zero(SPECIES);
        for (int word = 0; word < words; word++) {
            long selected = selection[word];
            if (selected == 0) {
                continue;
            }
            long at = offset + 8L * width * word;
            for (int lane = 0; lane < 64; lane += 2 * LANES) {
                IntVector packed =
                        IntVector.fromMemorySegment(SPECIES, data, at + (lane >>> 3) * width, ByteOrder.LITTLE_ENDIAN);
                IntVector two = highWord.selectFrom(packed)
                        .lanewise(LSHL, highShift)
                        .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift));
                IntVector signs =
                        IntVector.broadcast(SPECIES, (int) (selected >>> lane)).lanewise(LSHL, toSign);
                IntVector second = two.lanewise(LSHR, toSecond).and(signs.lanewise(ASHR, 31));
                IntVector first = two.lanewise(LSHR, toFirst)
                        .and(mask)
                        .and(signs.add(signs).lanewise(ASHR, 31));
                sum = sum.add(first.add(second));
            }
        }
        return Integer.toUnsignedLong(sum.reduceLanes(ADD));
    }
}
