package dev.bitloom.benchmarks.job;

import dev.bitloom.arrow.ArrowColumns;
import java.io.IOException;
import java.sql.SQLException;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;

/** Times encoding an Arrow vector of 64-bit integers, against only copying it to another vector. */
public final class ArrowEncoding {
    private static final int ROWS = 1 << 23;

    private ArrowEncoding() {}

    public static String report() throws IOException, SQLException, InterruptedException {
        Race race = new Race("Arrow vector", "A copy", 20);
        SplittableRandom random = new SplittableRandom(1);
        long[] few = random.longs(20).toArray();
        add(race, "narrow", _ -> random.nextInt(4096));
        add(race, "rising", row -> 1_700_000_000_000L + 1000L * row + random.nextInt(1000));
        add(race, "skewed", _ -> (long) (1 / (random.nextDouble() + 1e-9)));
        add(race, "few", _ -> few[random.nextInt(few.length)]);
        return race.toString();
    }

    private static void add(Race race, String name, IntToLongFunction values)
            throws IOException, SQLException, InterruptedException {
        if (!Race.wants(name)) {
            return;
        }
        try (BufferAllocator allocator = new RootAllocator();
                BigIntVector vector = new BigIntVector(name, allocator);
                BigIntVector copy = new BigIntVector(name, allocator)) {
            vector.allocateNew(ROWS);
            copy.allocateNew(ROWS);
            for (int row = 0; row < ROWS; row++) {
                vector.set(row, values.applyAsLong(row));
            }
            vector.setValueCount(ROWS);
            race.add(name, () -> encode(vector), () -> {
                long start = System.nanoTime();
                copy.getDataBuffer().setBytes(0, vector.getDataBuffer(), 0, (long) Long.BYTES * ROWS);
                return Race.since(start);
            });
        }
    }

    private static double encode(BigIntVector vector) {
        long start = System.nanoTime();
        try (var _ = ArrowColumns.from(vector)) {
            return Race.since(start);
        }
    }
}
