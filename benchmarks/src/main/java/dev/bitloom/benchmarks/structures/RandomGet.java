package dev.bitloom.benchmarks.structures;

import dev.bitloom.vec.FixedVec;
import it.unimi.dsi.bits.LongArrayBitVector;
import it.unimi.dsi.fastutil.longs.LongBigList;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** {@link FixedVec#get} against the fixed-width list of dsiutils, which sux4j uses too. */
@SuppressWarnings("NullAway.Init")
public class RandomGet extends StructureBenchmark {
    @Param({"7", "16", "21", "47"})
    int width;

    private int[] indexes;
    private FixedVec vec;
    private LongBigList list;

    @Setup
    public void build() {
        long[] values = random.longs(SIZE, 0, 1L << width).toArray();
        indexes = random.ints(SIZE, 0, SIZE).toArray();
        vec = FixedVec.of(values);
        list = LongArrayBitVector.getInstance().asLongBigList(width);
        LongStream.of(values).forEach(list::add);
        checkSame(bitloom(), dsiutils());
    }

    @Benchmark
    public long bitloom() {
        long sum = 0;
        for (int index : indexes) {
            sum += vec.get(index);
        }
        return sum;
    }

    @Benchmark
    public long dsiutils() {
        long sum = 0;
        for (int index : indexes) {
            sum += list.getLong(index);
        }
        return sum;
    }
}
