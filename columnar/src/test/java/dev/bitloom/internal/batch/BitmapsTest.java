package dev.bitloom.internal.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BitmapsTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.001, 0.02, 0.06, 0.5, 1})
    void findsTheSetBitsWhateverIsExpected(double density) {
        SplittableRandom random = new SplittableRandom(1);
        BitSet bits = new BitSet();
        for (int bit = 0; bit < 64 * 100; bit++) {
            bits.set(bit, random.nextDouble() < density);
        }
        assertArrayEquals(bits.stream().toArray(), Bitmaps.positions(bits));

        // The last words of the range are empty, which takes the most spare slots.
        long[] words = Arrays.copyOf(bits.toLongArray(), 102);
        int[] wanted = bits.stream().filter(bit -> bit >= 64 * 3).toArray();
        for (int expected : new int[] {0, 50, 500, wanted.length}) {
            int[] out = new int[wanted.length + (expected == 0 ? 3 : 8)];
            assertEquals(wanted.length, Bitmaps.positions(words, 3, 102, expected, out));
            assertArrayEquals(wanted, Arrays.copyOf(out, wanted.length));
        }
    }
}
