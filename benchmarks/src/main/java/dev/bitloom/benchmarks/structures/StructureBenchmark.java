package dev.bitloom.benchmarks.structures;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The settings and data that the comparisons share. Each checks in its set-up that both sides give the same values. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(StructureBenchmark.SIZE)
@Warmup(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public abstract class StructureBenchmark {
    static final int SIZE = 1 << 20;
    /** Bulk decoders fill a buffer of this many values again and again, as a scan does. */
    static final int BLOCK = 1024;

    final SplittableRandom random = new SplittableRandom(1);

    static void checkSame(long ours, long theirs) {
        if (ours != theirs) {
            throw new IllegalStateException("Bitloom gives " + ours + " but its peer gives " + theirs);
        }
    }
}
