package dev.bitloom.benchmarks.kernels;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.kernel.KernelChoice;
import dev.bitloom.internal.kernel.Kernels;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Each kernel on packed values, in both forms, at widths that take each of its paths. */
public class ByWidth extends Packed {
    @Param({"5", "12", "21", "47"})
    public int width;

    @Param({"true", "false"})
    public boolean simd;

    private final long[] half = new SplittableRandom(2).longs(selection.length).toArray();
    private final long[] block = new long[1024 + Values.SLACK];
    private Kernels kernels = Kernels.BEST;

    @Setup
    public void setUp() {
        fill(width);
        kernels = simd ? Kernels.BEST : KernelChoice.scalar();
    }

    @Benchmark
    public int filter() {
        return count(kernels, width);
    }

    @Benchmark
    public long[] unpack() {
        for (int row = 0; row < SIZE; row += 1024) {
            kernels.unpack(data, 0, width, row, 1024, 7, block);
        }
        return block;
    }

    @Benchmark
    public long sum() {
        long sum = 0;
        for (int row = 0; row < SIZE; row += CHUNK) {
            sum += kernels.sum(data, offset(row, width), width, CHUNK, half);
        }
        return sum;
    }

    @Benchmark
    public long[] minMax() {
        for (int row = 0; row < SIZE; row += CHUNK) {
            kernels.minMax(data, offset(row, width), width, CHUNK, half, block);
        }
        return block;
    }
}
