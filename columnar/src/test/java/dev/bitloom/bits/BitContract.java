package dev.bitloom.bits;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/** Everything that {@link BitVec} promises, against a {@link BitSet}. */
final class BitContract {
    private BitContract() {}

    /** Stretches of zeros, ones, noise and rare bits. */
    static BitSet bits(SplittableRandom random, int length) {
        BitSet bits = new BitSet();
        for (int from = 0; from < length; ) {
            int to = Math.min(length, from + 1 + random.nextInt(length / 2 + 1));
            double density = new double[] {0, 1, 0.5, 0.002}[random.nextInt(4)];
            for (; from < to; from++) {
                bits.set(from, random.nextDouble() < density);
            }
        }
        return bits;
    }

    static BitBuffer buffer(BitSet bits, int length) {
        return BitBuffer.wrap(Arrays.copyOf(bits.toLongArray(), (length + 63) / 64), 0, length);
    }

    static void check(BitSet expected, int length, BitVec bits) {
        assertEquals(length, bits.length());
        assertEquals(expected.cardinality(), bits.countOnes());
        assertEquals(!expected.isEmpty(), bits.any());
        assertEquals(expected.cardinality() == length, bits.all());
        assertArrayEquals(
                expected.stream().asLongStream().toArray(),
                bits.ones().parallel().toArray());
        for (int i = 0; i < length; i += 1 + length / 500) {
            assertEquals(expected.get(i), bits.get(i));
            assertEquals(expected.nextSetBit(i), bits.nextSetBit(i));
        }
        assertEquals(-1, bits.nextSetBit(Long.MAX_VALUE));
        assertThrows(IndexOutOfBoundsException.class, () -> bits.get(length));
    }
}
