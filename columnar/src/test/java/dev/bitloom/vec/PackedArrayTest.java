package dev.bitloom.vec;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PackedArrayTest {
    @Test
    void keepsEveryValueWithinOneCell() {
        SplittableRandom random = new SplittableRandom(1);
        for (int width = 1; width <= 64; width++) {
            long[] model = VecContract.values(random, 131, width, false);
            PackedArray array = PackedArray.filled(model.length, width, 1);
            int perCell = 64 / width;
            long[] cells = new long[(model.length + perCell - 1) / perCell];
            for (int i = 0; i < model.length; i++) {
                assertEquals(1, array.set(i, model[i]));
                cells[i / perCell] |= model[i] << i % perCell * width;
            }
            assertArrayEquals(cells, array.cells().toArray());
            assertEquals(array, PackedArray.fromCells(model.length, width, cells));
            VecContract.checkStored(model, array, array::writeTo, PackedArray::read);
            model[5] = -1;
            array.setWidening(5, -1);
            VecContract.check(model, array);
        }
    }

    @Test
    void resizesAndReplacesOrLeavesEverythingAlone() {
        PackedArray array = PackedArray.filled(3, 4, 9);
        array.resize(7, (index, value) -> value * 10 + index);
        assertThrows(IllegalArgumentException.class, () -> array.resize(6));
        assertThrows(IllegalArgumentException.class, () -> array.set(0, 128));
        assertThrows(IllegalArgumentException.class, () -> PackedArray.fromCells(13, 5, new long[1]));
        assertEquals(FixedVec.of(90, 91, 92), array);
        assertEquals(7, array.width());
        assertEquals(1, PackedArray.widthFor(0));
    }
}
