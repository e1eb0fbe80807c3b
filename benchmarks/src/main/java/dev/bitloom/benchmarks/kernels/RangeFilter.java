package dev.bitloom.benchmarks.kernels;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.kernel.KernelChoice;
import dev.bitloom.internal.kernel.Kernels;
import java.lang.foreign.ValueLayout;
import java.util.concurrent.TimeUnit;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** A range filter and count on 12-bit values, against the other ways to do it and against only reading the bytes. */
@Warmup(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class RangeFilter extends Packed {
    private static final int WIDTH = 12;

    private final Kernels twin = KernelChoice.scalar();
    private final BigIntVector vector = new BigIntVector("values", new RootAllocator());

    @Setup
    public void setUp() {
        fill(WIDTH);
        long[] values = new long[SIZE + Values.SLACK];
        twin.unpack(data, 0, WIDTH, 0, SIZE, 0, values);
        vector.allocateNew(SIZE);
        for (int row = 0; row < SIZE; row++) {
            vector.set(row, values[row]);
        }
        vector.setValueCount(SIZE);
        if (simd() != scalar() || simd() != arrow()) {
            throw new IllegalStateException("The counts differ");
        }
    }

    @Benchmark
    public int simd() {
        return count(Kernels.BEST, WIDTH);
    }

    @Benchmark
    public int scalar() {
        return count(twin, WIDTH);
    }

    /** Without a branch, which random values would make it mispredict. */
    @Benchmark
    public int arrow() {
        int count = 0;
        for (int row = 0; row < SIZE; row++) {
            long value = vector.get(row);
            count += (int) ((1023 - value & value - 2048) >>> 63);
        }
        return count;
    }

    @Benchmark
    public long onlyReading() {
        long bits = 0;
        for (int word = 0; word < SIZE / Long.SIZE * WIDTH; word++) {
            bits ^= data.getAtIndex(ValueLayout.JAVA_LONG, word);
        }
        return bits;
    }
}
