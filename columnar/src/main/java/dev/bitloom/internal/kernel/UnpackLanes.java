package dev.bitloom.internal.kernel;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Unpacks for the public vectors, whose memory may be on the heap and has no padding; see {@link LanePattern}. Only for
 * a JVM where {@link KernelChoice#simd()} holds.
 */
public final class UnpackLanes {
    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_PREFERRED;
    private static final int LANES = INTS.length();
    private static final int[][] PATTERNS = new int[33][];

    // Casts to exact classes keep each load fast, whatever other segments the JDK has seen.
    private static final Class<? extends MemorySegment> WORDS =
            MemorySegment.ofArray(new long[0]).getClass();

    static {
        Arrays.setAll(PATTERNS, width -> LanePattern.of(Integer.SIZE, LANES, width));
    }

    private UnpackLanes() {}

    public static boolean suitsProcessor() {
        return INTS.vectorBitSize() >= 256 && LONGS.vectorBitSize() == INTS.vectorBitSize();
    }

    /** For widths 1 to 32. Stops short of the end of the input or output, and returns how many values it wrote. */
    public static int unpack(MemorySegment data, long start, int width, int[] out, int offset, int count) {
        int[] pattern = PATTERNS[width];
        IntVector highWord = IntVector.fromArray(INTS, pattern, LanePattern.HIGH_WORD * LANES);
        IntVector lowWord = IntVector.fromArray(INTS, pattern, LanePattern.LOW_WORD * LANES);
        IntVector highShift = IntVector.fromArray(INTS, pattern, LanePattern.HIGH_SHIFT * LANES);
        IntVector lowShift = IntVector.fromArray(INTS, pattern, LanePattern.LOW_SHIFT * LANES);
        IntVector spare = IntVector.broadcast(INTS, Integer.SIZE - width);
        int total = reach(data, start, width, count) & -LANES;
        long at = start;
        for (int i = 0; i < total; i += LANES, at += LANES / Byte.SIZE * width) {
            // A load from an array of another element type is not compiled to one instruction.
            IntVector packed = data.isNative()
                    ? IntVector.fromMemorySegment(INTS, ScalarKernels.NATIVE.cast(data), at, LITTLE_ENDIAN)
                    : LongVector.fromMemorySegment(LONGS, WORDS.cast(data), at, LITTLE_ENDIAN)
                            .reinterpretAsInts();
            highWord.selectFrom(packed)
                    .lanewise(LSHL, highShift)
                    .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift))
                    .lanewise(LSHR, spare)
                    .intoArray(out, offset + i);
        }
        return total;
    }

    /** How many of the values start a whole vector before the end; none in a segment of another kind. */
    private static int reach(MemorySegment data, long start, int width, int count) {
        boolean known = data.isNative() || WORDS.isInstance(data);
        return known ? Math.clamp((data.byteSize() - start - INTS.vectorByteSize()) * Byte.SIZE / width, 0, count) : 0;
    }
}
