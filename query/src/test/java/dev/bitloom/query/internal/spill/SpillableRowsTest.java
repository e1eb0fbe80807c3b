package dev.bitloom.query.internal.spill;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.Settings;
import dev.bitloom.query.internal.RandomRows;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.hash.PartitionedRows;
import dev.bitloom.query.internal.run.QueryRun;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Rows on their way through the heap, the spill file and partitions, against a list. */
class SpillableRowsTest {
    @TempDir
    Path folder;

    static IntStream seeds() {
        return IntStream.range(0, 24);
    }

    private QueryRun run(boolean cramped) {
        Settings settings = Settings.defaults().withThreads(3).withSpillDirectory(folder);
        return new QueryRun(cramped ? settings.withMemoryLimit(100_000) : settings, Duration.ZERO);
    }

    private static SpillableRows store(
            RandomRows shape, List<List<Object>> rows, SplittableRandom random, QueryRun run) {
        SpillableRows stored = new SpillableRows(new RowStore(shape.columns(List.of()), run));
        RowWriter writer = new RowWriter(stored, new SpillableRows.Access(stored.store()), 1L << random.nextInt(20));
        for (int from = 0, to; from < rows.size(); from = to) {
            to = Math.min(rows.size(), from + random.nextInt(1, EvaluationFrame.BLOCK + 1));
            int[] positions = random.nextBoolean()
                    ? null
                    : IntStream.range(0, to - from + Values.SLACK).toArray();
            writer.add(shape.columns(rows.subList(from, to)), positions, 0, to - from);
        }
        writer.flush();
        return stored;
    }

    private static List<List<Object>> read(RandomRows shape, SpillableRows stored) {
        List<List<Object>> rows = new ArrayList<>();
        stored.forEach(page ->
                IntStream.range(0, page.rows()).forEach(row -> rows.add(shape.read(page.columns(), row))));
        return rows;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void givesBackEveryRowBitForBit(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        RandomRows shape = new RandomRows(random, random.nextInt(2, 6));
        List<List<Object>> rows = shape.rows(random.nextInt(8000, 12_000));
        try (QueryRun run = run(seed % 4 > 0)) {
            SpillableRows stored = store(shape, rows, random, run);
            assertEquals(seed % 4 > 0, stored.store().hasSpilled());
            assertEquals(rows, read(shape, stored));
            Batch all = stored.gather();
            assertEquals(
                    rows,
                    IntStream.range(0, all.rows())
                            .mapToObj(row -> shape.read(all.columns(), row))
                            .toList());
            stored.store().close();
            assertEquals(0, stored.store().heldBytes());
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void dealsOutEachRowOnceAndEqualKeysTogether(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        RandomRows shape = new RandomRows(random, 3);
        List<List<Object>> rows = shape.rows(random.nextInt(8000, 12_000));
        Map<List<Object>, Long> missing =
                rows.stream().collect(Collectors.groupingBy(row -> row, HashMap::new, Collectors.counting()));
        Set<List<Object>> finished = new HashSet<>();
        try (QueryRun run = run(seed % 4 > 0)) {
            PartitionedRows partitions =
                    PartitionedRows.consuming(store(shape, rows, random, run), PartitionedRows.byHash(2, 0));
            for (int i = 0; i < PartitionedRows.COUNT; i++) {
                try (PartitionedRows finer =
                        PartitionedRows.of(partitions.partition(i), PartitionedRows.byHash(2, 1))) {
                    for (int j = 0; j < PartitionedRows.COUNT; j++) {
                        Set<List<Object>> keys = new HashSet<>();
                        for (List<Object> row : read(shape, finer.partition(j))) {
                            missing.merge(row, -1L, Long::sum);
                            keys.add(RandomRows.key(row.subList(0, 2)));
                        }
                        keys.forEach(key -> assertTrue(finished.add(key), key + " is in two partitions"));
                    }
                }
            }
        }
        assertFalse(finished.isEmpty());
        missing.values().removeIf(count -> count == 0);
        assertEquals(Map.of(), missing);
    }
}
