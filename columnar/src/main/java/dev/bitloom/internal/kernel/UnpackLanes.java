package dev.bitloom.internal.kernel;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Unpacks for the public vectors, whose memory may be on the heap and has no padding; see {@link LanePattern}. Each
 * method stops before it would pass the end of the input or the output, and returns how many values it wrote. Only for
 * a JVM where {@link KernelChoice#simd()} holds.
 */
public final class UnpackLanes {
    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_PREFERRED;
    private static final int INT_LANES = INTS.length();
    private static final int LONG_LANES = LONGS.length();
    private static final int[][] INT_PATTERNS = new int[33][];
    private static final long[][] LONG_PATTERNS = new long[65][];

    // Casts to exact classes keep each load fast, whatever other segments the JDK has seen.
    private static final Class<? extends MemorySegment> WORDS =
            MemorySegment.ofArray(new long[0]).getClass();
    private static final Class<? extends MemorySegment> BYTES =
            MemorySegment.ofArray(new byte[0]).getClass();

    static {
        Arrays.setAll(INT_PATTERNS, width -> LanePattern.of(Integer.SIZE, INT_LANES, width));
        Arrays.setAll(
                LONG_PATTERNS,
                width -> IntStream.of(LanePattern.of(Long.SIZE, LONG_LANES, width))
                        .asLongStream()
                        .toArray());
    }

    private UnpackLanes() {}

    public static boolean suitsProcessor() {
        return INTS.vectorBitSize() >= 256 && LONGS.vectorBitSize() == INTS.vectorBitSize();
    }

    /** For widths 1 to 32. */
    public static int unpack(MemorySegment data, long start, int width, int[] out, int offset, int count) {
        int[] pattern = INT_PATTERNS[width];
        IntVector highWord = IntVector.fromArray(INTS, pattern, LanePattern.HIGH_WORD * INT_LANES);
        IntVector lowWord = IntVector.fromArray(INTS, pattern, LanePattern.LOW_WORD * INT_LANES);
        IntVector highShift = IntVector.fromArray(INTS, pattern, LanePattern.HIGH_SHIFT * INT_LANES);
        IntVector lowShift = IntVector.fromArray(INTS, pattern, LanePattern.LOW_SHIFT * INT_LANES);
        IntVector spare = IntVector.broadcast(INTS, Integer.SIZE - width);
        int total = reach(data, start, width, count) & -INT_LANES;
        long at = start;
        for (int i = 0; i < total; i += INT_LANES, at += INT_LANES / Byte.SIZE * width) {
            IntVector packed;
            if (WORDS.isInstance(data)) {
                packed = IntVector.fromMemorySegment(INTS, WORDS.cast(data), at, LITTLE_ENDIAN);
            } else if (BYTES.isInstance(data)) {
                packed = IntVector.fromMemorySegment(INTS, BYTES.cast(data), at, LITTLE_ENDIAN);
            } else {
                packed = IntVector.fromMemorySegment(INTS, ScalarKernels.NATIVE.cast(data), at, LITTLE_ENDIAN);
            }
            highWord.selectFrom(packed)
                    .lanewise(LSHL, highShift)
                    .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift))
                    .lanewise(LSHR, spare)
                    .intoArray(out, offset + i);
        }
        return total;
    }

    /** For widths 1 to 64. */
    public static int unpack(MemorySegment data, long start, int width, long[] out, int offset, int count) {
        long[] pattern = LONG_PATTERNS[width];
        LongVector spare = LongVector.broadcast(LONGS, Long.SIZE - width);
        int total = reach(data, start, width, count) & -LONG_LANES;
        long bit = start << 3;
        for (int i = 0; i < total; i += LONG_LANES, bit += LONG_LANES * width) {
            LongVector packed;
            if (WORDS.isInstance(data)) {
                packed = LongVector.fromMemorySegment(LONGS, WORDS.cast(data), bit >>> 3, LITTLE_ENDIAN);
            } else if (BYTES.isInstance(data)) {
                packed = LongVector.fromMemorySegment(LONGS, BYTES.cast(data), bit >>> 3, LITTLE_ENDIAN);
            } else {
                packed = LongVector.fromMemorySegment(LONGS, ScalarKernels.NATIVE.cast(data), bit >>> 3, LITTLE_ENDIAN);
            }
            int phase = LONG_LANES < Byte.SIZE ? ((int) bit & 4) * LONG_LANES : 0;
            LongVector high = LongVector.fromArray(LONGS, pattern, phase + LanePattern.HIGH_WORD * LONG_LANES)
                    .selectFrom(packed)
                    .lanewise(LSHL, LongVector.fromArray(LONGS, pattern, phase + LanePattern.HIGH_SHIFT * LONG_LANES));
            LongVector low = LongVector.fromArray(LONGS, pattern, phase + LanePattern.LOW_WORD * LONG_LANES)
                    .selectFrom(packed)
                    .lanewise(LSHR, LongVector.fromArray(LONGS, pattern, phase + LanePattern.LOW_SHIFT * LONG_LANES));
            high.or(low).lanewise(LSHR, spare).intoArray(out, offset + i);
        }
        return total;
    }

    /** How many of the values start a whole vector before the end; none in a segment of another kind. */
    private static int reach(MemorySegment data, long start, int width, int count) {
        boolean known = data.isNative() || WORDS.isInstance(data) || BYTES.isInstance(data);
        return known ? Math.clamp((data.byteSize() - start - INTS.vectorByteSize()) * Byte.SIZE / width, 0, count) : 0;
    }
}
