package dev.bitloom.query.internal.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class QueryHeapTest {
    private static final long LIMIT = 128 << 20;

    private final QueryHeap heap = new QueryHeap(LIMIT);

    private MemoryBudget holding(long bytes) {
        MemoryBudget run = new MemoryBudget(heap, LIMIT, () -> {});
        run.startRestartable(0);
        run.account().hold(bytes);
        return run;
    }

    @Test
    void letsSmallRunsPassALargeOneThatWaits() throws InterruptedException {
        MemoryBudget first = holding(LIMIT);
        MemoryBudget crowdedOut = new MemoryBudget(heap, LIMIT, () -> {});
        crowdedOut.startRestartable(0);
        assertThrows(BitloomException.class, () -> crowdedOut.account().hold(LIMIT / 4));
        assertEquals(LIMIT / 2, crowdedOut.unmet());
        crowdedOut.close();

        CountDownLatch waiting = new CountDownLatch(1);
        MemoryBudget second = new MemoryBudget(heap, LIMIT, waiting::countDown);
        Thread thread = Thread.ofPlatform().start(() -> second.startRestartable(LIMIT / 2));
        waiting.await();
        holding(LIMIT / 64).close();
        assertTrue(thread.isAlive());
        first.close();
        thread.join();
        assertEquals(LIMIT / 2, heap.granted());
        second.close();
        assertEquals(0, heap.granted());
    }

    @Test
    void takesMemoryBackFromAnIdleResult() {
        MemoryBudget idle = holding(LIMIT / 4 * 3);
        idle.startStreaming(false, idle::releasePlan);
        idle.activity.setWorking(false);
        new MemoryBudget(heap, LIMIT, () -> {}).account().hold(LIMIT / 2);
        assertEquals(LIMIT / 2, heap.granted());
    }

    @Test
    void namesOpenResultsThatCannotGiveTheirMemoryBack() {
        MemoryBudget idle = holding(LIMIT / 4 * 3);
        idle.startStreaming(false, () -> {});
        idle.activity.setWorking(false);
        MemoryBudget run = new MemoryBudget(heap, LIMIT, () -> {});
        run.startRestartable(LIMIT / 2);
        run.account().hold(LIMIT / 16);
        String message = assertThrows(
                        BitloomException.class, () -> run.account().hold(LIMIT / 2))
                .getMessage();
        assertTrue(message.contains("Open results"), message);
        assertEquals(0, run.unmet());
    }

    @Test
    void releasesAScopeWithThoseBelowIt() {
        MemoryBudget run = holding(LIMIT / 8);
        MemoryScope outer = run.inputScope();
        Account inner = run.within(outer, () -> run.within(run.inputScope(), run::account));
        inner.hold(LIMIT / 4);
        assertFalse(run.hasRoom(1));
        run.release(outer);
        inner.hold(0);
        assertEquals(LIMIT / 8, run.heldByPlan());
        assertTrue(run.hasRoom(1));
    }
}
