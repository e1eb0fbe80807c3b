package dev.bitloom.vec;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CompactVecTest {
    @Test
    void changesLikeAListWhileItWidens() {
        SplittableRandom random = new SplittableRandom(1);
        CompactVec vec = new CompactVec();
        List<Long> model = new ArrayList<>();
        for (int width = 1; width <= 64; width++) {
            long widest = -1L >>> -width;
            vec.add(widest);
            model.add(widest);
            assertEquals((width + 7) / 8 * 8, vec.width());
            for (long value : VecContract.values(random, 5, width, false)) {
                int i = random.nextInt(model.size());
                vec.insert(i, value);
                model.add(i, value);
                vec.set(i / 2, value >>> 1);
                model.set(i / 2, value >>> 1);
            }
            assertEquals(model.remove(width), vec.remove(width));
            VecContract.checkStored(VecContract.array(model), vec, vec::writeTo, CompactVec::read);
        }
    }

    @Test
    void widensForALargerValueAndNarrowsWhenTrimmed() {
        CompactVec vec = CompactVec.of(0, 255);
        assertEquals(2, vec.sizeInBytes());
        vec.add(256);
        assertEquals(16, vec.width());
        assertEquals(256, vec.removeLast());
        vec.trimToSize();
        assertEquals(8, vec.width());
    }
}
