package dev.bitloom.internal.kernel;

import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/** The range filter in 16-bit lanes; see {@link LanePattern}. */
final class ShortLanes {

    private static final VectorSpecies<Short> SPECIES = ShortVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final short[][] PATTERNS = new short[17][];

    static {
        for (int width = 1; width <= 16; width++) {
            int[] pattern = LanePattern.of(16, LANES, width);
            PATTERNS[width] = new short[pattern.length];
            for (int i = 0; i < pattern.length; i++) {
                PATTERNS[width][i] = (short) pattern[i];
            }
        }
    }

    private ShortLanes() {}

    static void filter(MemorySegment segment, long offset, int width, int words, int low, int high, long[] selection) {
        MemorySegment data = ScalarKernels.NATIVE.cast(segment);
        short[] pattern = PATTERNS[width];
        ShortVector highWord = ShortVector.fromArray(SPECIES, pattern, LanePattern.HIGH_WORD * LANES);
        ShortVector lowWord = ShortVector.fromArray(SPECIES, pattern, LanePattern.LOW_WORD * LANES);
        ShortVector highShift = ShortVector.fromArray(SPECIES, pattern, LanePattern.HIGH_SHIFT * LANES);
        ShortVector lowShift = ShortVector.fromArray(SPECIES, pattern, LanePattern.LOW_SHIFT * LANES);
        // Values below the range wrap around, and the sign bit turns the unsigned comparison into a signed one.
        int spare = 16 - width;
        ShortVector zero = IntVector.fromArray(IntVector.SPECIES_PREFERRED, LanePattern.ZEROS, 0)
                .reinterpretAsShorts();
        ShortVector bias = zero.add((short) ((low << spare) + Short.MIN_VALUE));
        ShortVector limit = zero.add((short) ((high - low + 1 << spare) - 1 + Short.MIN_VALUE));
        for (int word = 0; word < words; word++) {
            long selected = selection[word];
            if (selected == 0) {
                continue;
            }
            long at = offset + 8L * width * word;
            long kept = 0;
            for (int lane = 0; lane < 64; lane += LANES) {
                int bit = lane * width;
                ShortVector packed =
                        ShortVector.fromMemorySegment(SPECIES, data, at + (bit >>> 3), ByteOrder.LITTLE_ENDIAN);
                ShortVector top = highWord.selectFrom(packed)
                        .lanewise(LSHL, highShift)
                        .or(lowWord.selectFrom(packed).lanewise(LSHR, lowShift));
                kept |= top.sub(bias).compare(LE, limit).toLong() << lane;
            }
            selection[word] = selected & kept;
        }
    }
}
