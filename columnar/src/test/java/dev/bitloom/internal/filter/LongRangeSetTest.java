package dev.bitloom.internal.filter;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongRangeSetTest {
    private static final long SEED = Long.getLong("bitloom.seed", 11);
    private static final int SPAN = 200;

    @ParameterizedTest
    @ValueSource(longs = {Long.MIN_VALUE, -100, Long.MAX_VALUE - SPAN + 1})
    void unitesRangesAndValuesAsABitSetDoes(long base) {
        SplittableRandom random = new SplittableRandom(SEED);
        for (int round = 0; round < 500; round++) {
            BitSet model = new BitSet();
            long[] values =
                    random.longs(random.nextInt(20), 0, SPAN).map(i -> base + i).toArray();
            for (long value : values) {
                model.set((int) (value - base));
            }
            List<LongRangeSet> parts = new ArrayList<>(List.of(LongRangeSet.ofValues(values)));
            for (int i = random.nextInt(8); i > 0; i--) {
                int low = random.nextInt(SPAN);
                int high = Math.min(SPAN - 1, low + random.nextInt(50));
                model.set(low, high + 1);
                parts.add(LongRangeSet.of(base + low, base + high));
            }
            LongRangeSet set = LongRangeSet.union(parts);
            String message = "round " + round + " with seed " + SEED;
            assertEquals(model, BitSet.valueOf(set.members(base, base + SPAN - 1)), message);
            assertEquals(model.stream().filter(i -> !model.get(i + 1)).count(), set.count(), message);
        }
    }
}
