package dev.bitloom.benchmarks.structures;

import dev.bitloom.codes.Codec;
import dev.bitloom.vec.FixedVec;
import dev.bitloom.vec.VarVec;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** What building costs, on values of up to 12 bits. */
@SuppressWarnings("NullAway.Init")
public class Building extends StructureBenchmark {
    private static final int WIDTH = 12;

    private long[] values;

    @Setup
    public void build() {
        values = random.longs(SIZE, 0, 1 << WIDTH)
                .map(value -> value >>> random.nextInt(WIDTH))
                .toArray();
    }

    @Benchmark
    public FixedVec fixedVec() {
        return FixedVec.pack(values, 0, SIZE, 0, WIDTH);
    }

    @Benchmark
    public VarVec varVec() {
        return VarVec.pack(values, 0, SIZE, 0, Codec.GAMMA, VarVec.DEFAULT_SAMPLE_RATE);
    }

    @Benchmark
    public Codec chooseCodec() {
        return Codec.auto(values);
    }
}
