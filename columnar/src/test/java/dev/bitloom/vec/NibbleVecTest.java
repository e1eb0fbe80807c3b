package dev.bitloom.vec;

import static dev.bitloom.vec.NibbleVec.Order.HIGH_FIRST;
import static dev.bitloom.vec.NibbleVec.Order.LOW_FIRST;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class NibbleVecTest {
    @Test
    void splitsAndJoinsAtEveryIndex() {
        long[] model = VecContract.values(new SplittableRandom(1), 41, 4, false);
        NibbleVec vec = new NibbleVec();
        LongStream.of(model).forEach(vec::add);
        for (int index = 0; index <= model.length; index++) {
            NibbleVec tail = vec.splitOff(index);
            assertArrayEquals(Arrays.copyOf(model, index), vec.toArray());
            assertArrayEquals(Arrays.copyOfRange(model, index, model.length), tail.toArray());
            vec.join(tail);
        }
        VecContract.checkStored(model, vec, vec::writeTo, NibbleVec::read);
        vec.join(vec);
        assertArrayEquals(model, vec.slice(41, 82).toArray());
        assertThrows(IllegalArgumentException.class, () -> vec.add(16));
    }

    @Test
    void convertsBytesInEitherOrder() {
        byte[] counting = {0x01, 0x23, 0x45};
        byte[] text = {0x57, 0x61, 0x76};
        assertEquals(NibbleVec.of(0, 1, 2, 3, 4, 5), NibbleVec.fromBytes(counting, HIGH_FIRST));
        assertEquals(NibbleVec.of(7, 5, 1, 6, 6, 7), NibbleVec.fromBytes(text, LOW_FIRST));
        assertArrayEquals(counting, NibbleVec.of(0, 1, 2, 3, 4, 5).toBytes(HIGH_FIRST));
        assertArrayEquals(text, NibbleVec.of(7, 5, 1, 6, 6, 7).toBytes(LOW_FIRST));
        assertArrayEquals(new byte[] {0x12, 0x30}, NibbleVec.of(1, 2, 3).toBytes(HIGH_FIRST));
    }
}
