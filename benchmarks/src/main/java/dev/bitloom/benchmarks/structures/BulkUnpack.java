package dev.bitloom.benchmarks.structures;

import dev.bitloom.vec.FixedVec;
import java.util.stream.IntStream;
import me.lemire.integercompression.BitPacking;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** {@link FixedVec#decode} against JavaFastPFOR's scalar bit unpacking, both to {@code int}s. */
@SuppressWarnings("NullAway.Init")
public class BulkUnpack extends StructureBenchmark {
    private static final int GROUP = 32;

    @Param({"3", "12", "21"})
    int width;

    private final int[] block = new int[BLOCK];
    private FixedVec vec;
    private int[] packed;

    @Setup
    public void build() {
        int[] values = random.ints(SIZE, 0, 1 << width).toArray();
        vec = FixedVec.of(IntStream.of(values).asLongStream().toArray());
        packed = new int[SIZE / GROUP * width];
        for (int i = 0; i < SIZE; i += GROUP) {
            BitPacking.fastpack(values, i, packed, i / GROUP * width, width);
        }
        checkSame(bitloom(), javaFastPfor());
    }

    @Benchmark
    public long bitloom() {
        long sum = 0;
        for (int from = 0; from < SIZE; from += BLOCK) {
            vec.decode(from, block, 0, BLOCK);
            sum += block[from / BLOCK % BLOCK];
        }
        return sum;
    }

    @Benchmark
    @Fork(value = 1, jvmArgsAppend = "-Dbitloom.simd=off")
    public long bitloomWithoutSimd() {
        return bitloom();
    }

    @Benchmark
    public long javaFastPfor() {
        long sum = 0;
        for (int from = 0; from < SIZE; from += BLOCK) {
            for (int i = 0, at = from / GROUP * width; i < BLOCK; i += GROUP, at += width) {
                BitPacking.fastunpack(packed, at, block, i, width);
            }
            sum += block[from / BLOCK % BLOCK];
        }
        return sum;
    }
}
