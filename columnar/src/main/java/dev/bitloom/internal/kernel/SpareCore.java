package dev.bitloom.internal.kernel;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * Tells whether this process has lately left a core unused, as a service does between its queries. Compiling is
 * then free, whereas a job that keeps all cores busy must wait for it. For one thread at a time.
 */
final class SpareCore implements BooleanSupplier {
    private static final long WINDOW_NANOS = 500_000_000;

    private long windowStart = System.nanoTime();
    private long usedBefore = -1;

    @Override
    public boolean getAsBoolean() {
        long elapsed = System.nanoTime() - windowStart;
        if (elapsed < WINDOW_NANOS) {
            return false;
        }
        long used = ProcessHandle.current()
                .info()
                .totalCpuDuration()
                .map(Duration::toNanos)
                .orElse(-1L);
        boolean spare = usedBefore >= 0
                && used - usedBefore
                        < elapsed * Math.max(0.5, Runtime.getRuntime().availableProcessors() - 1.5);
        windowStart += elapsed;
        usedBefore = used;
        return spare;
    }
}
