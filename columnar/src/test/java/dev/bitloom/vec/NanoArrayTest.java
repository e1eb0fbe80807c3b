package dev.bitloom.vec;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NanoArrayTest {
    @Test
    void actsLikeAListAtEveryWidth() {
        for (int width = 1; width <= 64; width++) {
            check(NanoArray.ofBits(width), BigInteger.TWO.pow(width));
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {2, 3, 10, 84, 255, 257, 65_535, (1L << 32) - 1, (1L << 32) + 1, Long.MAX_VALUE})
    void actsLikeAListAtAnyRadix(long radix) {
        check(NanoArray.ofRadix(radix), BigInteger.valueOf(radix));
    }

    private static void check(NanoArray zeros, BigInteger radix) {
        int size = (int) zeros.size();
        BigInteger limit = BigInteger.TWO.pow(64);
        assertTrue(radix.pow(size).compareTo(limit) <= 0 && radix.pow(size + 1).compareTo(limit) > 0);
        Random random = new Random(size);
        List<Long> model = new ArrayList<>();
        NanoArray array = zeros;
        for (int i = 0; i < size; i++) {
            model.add(
                    i == size - 1
                            ? zeros.maxValue()
                            : new BigInteger(80, random).mod(radix).longValue());
            array = array.with(i, zeros.maxValue()).with(i, model.get(i));
        }
        VecContract.checkStored(VecContract.array(model), array, array::writeTo, NanoArray::read);
        assertEquals(array, zeros.withPacked(array.packed()));
        for (int places = 0; places <= size; places++) {
            List<Long> moved = new ArrayList<>(model);
            Collections.rotate(moved, places);
            assertArrayEquals(VecContract.array(moved), array.rotateHigh(places).toArray());
            assertEquals(array.rotateHigh(places), array.rotateLow(size - places));
            Collections.fill(moved.subList(0, places), 0L);
            assertArrayEquals(VecContract.array(moved), array.shiftHigh(places).toArray());
            assertEquals(zeros.withValues(VecContract.array(model.subList(places, size))), array.shiftLow(places));
        }
    }

    @Test
    void fitsFiveBase84DigitsInAnInt() {
        NanoArray array = NanoArray.ofRadix(84).truncate(5).withValues(0x4A, 0x3B, 0x2C, 0x1D, 0x0E);
        assertArrayEquals(new long[] {0x4A, 0x3B, 0x2C, 0x1D, 0x0E}, array.toArray());
        assertEquals(0, array.packed() >>> 32);
        assertThrows(IllegalArgumentException.class, () -> array.with(0, 84));
        assertThrows(IllegalArgumentException.class, () -> array.withPacked(1L << 32));
        assertThrows(IndexOutOfBoundsException.class, () -> array.rotateHigh(6));
    }
}
