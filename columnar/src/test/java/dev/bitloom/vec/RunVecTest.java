package dev.bitloom.vec;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunVecTest {
    @ParameterizedTest(name = "width and seed {0}")
    @ValueSource(ints = {0, 1, 2, 9, 33, 63, 64})
    void expandsToItsRuns(int width) {
        SplittableRandom random = new SplittableRandom(width);
        RunVec vec = new RunVec();
        List<Long> model = new ArrayList<>();
        for (int run = 0; run < 300; run++) {
            long value = VecContract.value(random, width, run > 200);
            int count = random.nextInt(12);
            if (random.nextBoolean()) {
                vec.add(value, count);
            } else {
                vec.addRun(value, count);
            }
            model.addAll(Collections.nCopies(count, value));
        }
        long[] values = VecContract.array(model);
        VecContract.checkStored(values, vec, vec::writeTo, RunVec::read);
        VecContract.check(values, RunVec.of(values));
        VecContract.check(new long[0], RunVec.of());
    }

    @Test
    void mergesOnlyWhenAsked() {
        RunVec vec = new RunVec();
        vec.add(7, 12);
        vec.add(7, 1L << 40);
        assertEquals(1, vec.runCount());
        vec.addRun(7, 1);
        vec.add(-1, 1);
        assertEquals(FixedVec.of(7, 7, -1), vec.runValues());
        assertEquals(1, vec.runAt((1L << 40) + 12));
        assertEquals(-1, vec.get(vec.size() - 1));
    }
}
