package dev.bitloom.benchmarks.structures;

import dev.bitloom.codes.Codec;
import dev.bitloom.vec.VarVec;
import it.unimi.dsi.io.InputBitStream;
import it.unimi.dsi.io.OutputBitStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** {@link VarVec#decode} against the bulk methods of dsiutils' {@code InputBitStream} over an array. */
@SuppressWarnings("NullAway.Init")
public class SequentialDecode extends StructureBenchmark {
    private static final int ZETA_K = 3;

    @Param({"GAMMA", "DELTA", "ZETA"})
    Codec.Kind kind;

    /** The width of a value is uniform from 0 to this many bits. */
    @Param({"5", "16"})
    int maxWidth;

    private final long[] longs = new long[BLOCK];
    private final int[] ints = new int[BLOCK];
    private VarVec vec;
    private byte[] bytes;

    @Setup
    public void build() throws IOException {
        long[] values = LongStream.generate(() -> random.nextLong(1L << random.nextInt(maxWidth + 1)))
                .limit(SIZE)
                .toArray();
        vec = VarVec.builder()
                .codec(new Codec(kind, kind == Codec.Kind.ZETA ? ZETA_K : 0))
                .build(values);
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        try (OutputBitStream out = new OutputBitStream(buffer)) {
            for (long value : values) {
                switch (kind) {
                    case GAMMA -> out.writeLongGamma(value);
                    case DELTA -> out.writeLongDelta(value);
                    default -> out.writeLongZeta(value, ZETA_K);
                }
            }
        }
        bytes = buffer.toByteArray();
        checkSame(bitloom(), dsiutils());
    }

    @Benchmark
    public long bitloom() {
        long sum = 0;
        for (int from = 0; from < SIZE; from += BLOCK) {
            vec.decode(from, longs, 0, BLOCK);
            sum += longs[from / BLOCK % BLOCK];
        }
        return sum;
    }

    @Benchmark
    public long dsiutils() throws IOException {
        long sum = 0;
        try (InputBitStream in = new InputBitStream(bytes)) {
            for (int from = 0; from < SIZE; from += BLOCK) {
                switch (kind) {
                    case GAMMA -> in.readGammas(ints, BLOCK);
                    case DELTA -> in.readDeltas(ints, BLOCK);
                    default -> in.readZetas(ZETA_K, ints, BLOCK);
                }
                sum += ints[from / BLOCK % BLOCK];
            }
        }
        return sum;
    }
}
