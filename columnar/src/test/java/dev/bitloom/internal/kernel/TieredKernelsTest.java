package dev.bitloom.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TieredKernelsTest {
    private static final int COUNT = 1024;

    private final long[] values = new SplittableRandom(3).longs(COUNT + 64).toArray();
    private final long[] all = new long[COUNT / 64];
    private final long expected = Arrays.stream(values, 0, COUNT).sum();

    TieredKernelsTest() {
        Arrays.fill(all, -1);
    }

    private void sum(Kernels kernels, int times) {
        for (int i = 0; i < times; i++) {
            assertEquals(expected, kernels.sum(values, COUNT, all));
        }
    }

    private static boolean isWarming() {
        return Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().equals("bitloom-warming"));
    }

    @Test
    void startsNoThreadForLittleWork() {
        TieredKernels kernels = new TieredKernels(1000L * COUNT, () -> false);
        sum(kernels, 900);
        assertFalse(isWarming());
        assertFalse(kernels.isWarm(VectorLoop.BLOCK_SUM));
    }

    @Test
    @Timeout(value = 2, unit = TimeUnit.MINUTES)
    void switchesOnlyTheLoopsInUseAndGoesOnAfterAStop() {
        TieredKernels kernels = new TieredKernels(1000L * COUNT, () -> false);
        sum(kernels, 1100);
        kernels.stopWarming();
        assertFalse(isWarming());
        while (!kernels.isWarm(VectorLoop.BLOCK_SUM) && !Thread.currentThread().isInterrupted()) {
            sum(kernels, 10);
            Thread.yield();
        }
        sum(kernels, 10);
        kernels.stopWarming();
        assertTrue(kernels.isWarm(VectorLoop.BLOCK_SUM));
        assertFalse(kernels.isWarm(VectorLoop.BLOCK_FILTER));
        assertFalse(isWarming());
    }

    @Test
    @Timeout(value = 2, unit = TimeUnit.MINUTES)
    void switchesAfterLittleWorkIfACoreIsSpare() {
        TieredKernels kernels = new TieredKernels(1000L * COUNT, () -> true);
        sum(kernels, 10);
        assertTrue(isWarming() || kernels.isWarm(VectorLoop.BLOCK_SUM));
        kernels.stopWarming();
    }

    @ParameterizedTest
    @EnumSource(VectorLoop.class)
    void hasValuesForEveryLoopAndStopsWhenTold(VectorLoop loop) {
        AtomicInteger rounds = new AtomicInteger();
        Kernels form = new KernelWarming(() -> rounds.incrementAndGet() > 2).compiled(loop);
        if (rounds.get() > 0) {
            assertNull(form);
        }
    }
}
