package dev.bitloom.internal.bits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bitloom.internal.kernel.KernelChoice;
import dev.bitloom.internal.kernel.UnpackLanes;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class WideUnpackingTest {
    @Test
    void agreesWithSingleReadsAtEveryWidthOffsetAndKindOfMemory() {
        assumeTrue(KernelChoice.simd() && UnpackLanes.suitsProcessor());
        SplittableRandom random = new SplittableRandom(1);
        long[] words = random.longs(300).toArray();
        MemorySegment heap = MemorySegment.ofArray(words);
        List<BitStore> stores = List.of(
                BitStore.of(words),
                BitStore.of(
                        Arena.ofAuto().allocate(heap.byteSize()).copyFrom(heap).asReadOnly()));
        for (BitStore store : stores) {
            for (int width = 1; width <= 32; width++) {
                for (int first = 0; first < 8; first++) {
                    int count = (int) (store.capacity() / width) - first;
                    long start = (long) first * width;
                    int[] out = new int[count + 1];
                    int done = WideUnpacking.unpack(store, start, width, out, 1, count);
                    assertTrue(done > count * 9 / 10);
                    for (int i = 0; i < count; i++) {
                        assertEquals(i < done ? (int) store.get(start + (long) i * width, width) : 0, out[i + 1]);
                    }
                }
            }
        }
    }
}
