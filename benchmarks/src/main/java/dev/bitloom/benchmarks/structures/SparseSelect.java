package dev.bitloom.benchmarks.structures;

import dev.bitloom.bits.SparseBitVec;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.sux4j.util.EliasFanoMonotoneLongBigList;
import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** {@link SparseBitVec#select} at random ranks against sux4j's Elias-Fano list. */
@SuppressWarnings("NullAway.Init")
public class SparseSelect extends StructureBenchmark {
    @Param({"10", "1000"})
    int meanGap;

    private int[] ranks;
    private SparseBitVec vec;
    private EliasFanoMonotoneLongBigList list;

    @Setup
    public void build() {
        long[] positions = random.longs(SIZE, 1, 2L * meanGap).toArray();
        Arrays.parallelPrefix(positions, Long::sum);
        ranks = random.ints(SIZE, 0, SIZE).toArray();
        vec = SparseBitVec.of(positions[SIZE - 1] + 1, positions);
        list = new EliasFanoMonotoneLongBigList(LongArrayList.wrap(positions));
        checkSame(bitloom(), sux4j());
    }

    @Benchmark
    public long bitloom() {
        long sum = 0;
        for (int rank : ranks) {
            sum += vec.select(rank);
        }
        return sum;
    }

    @Benchmark
    public long sux4j() {
        long sum = 0;
        for (int rank : ranks) {
            sum += list.getLong(rank);
        }
        return sum;
    }
}
