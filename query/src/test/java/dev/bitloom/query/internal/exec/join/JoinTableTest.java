package dev.bitloom.query.internal.exec.join;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.query.Settings;
import dev.bitloom.query.internal.RandomRows;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A join's table, as a bitmap and hashed, against a {@link HashMap} of lists. */
class JoinTableTest {
    static IntStream seeds() {
        return IntStream.range(0, 120);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void findsEveryMatchInTheOrderOfTheBuildSide(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        RandomRows shape = seed % 2 == 0
                ? new RandomRows(random, List.of(DataType.INT64))
                : new RandomRows(random, random.nextInt(1, 4));
        BitSet withNulls = BitSet.valueOf(new long[] {random.nextInt(3) == 0 ? random.nextInt(8) : 0});
        List<List<Object>> build = shape.rows(seed % 20 < 2 ? 150_000 : random.nextInt(1 << random.nextInt(1, 13)));
        build = seed % 3 == 0 ? build.stream().distinct().toList() : build;
        Map<List<Object>, List<Integer>> model = new HashMap<>();
        for (int row = 0; row < build.size(); row++) {
            List<Object> key = RandomRows.key(build.get(row));
            if (IntStream.range(0, key.size()).allMatch(i -> key.get(i) != null || withNulls.get(i))) {
                model.computeIfAbsent(key, _ -> new ArrayList<>()).add(row);
            }
        }

        List<List<Object>> probe = shape.rows(EvaluationFrame.BLOCK);
        Ints groups = new Ints();
        groups.reset(probe.size());
        try (QueryRun run = new QueryRun(Settings.defaults(), Duration.ZERO)) {
            JoinTable table = new JoinTable(shape.columns(build), build.size(), withNulls, run);
            table.index.lookUp().apply(shape.columns(probe), groups);
            for (int row = 0; row < probe.size(); row++) {
                assertEquals(
                        model.getOrDefault(RandomRows.key(probe.get(row)), List.of()),
                        matches(table, (int) groups.values[row]),
                        "row " + row);
            }
        }
    }

    private static List<Integer> matches(JoinTable table, int group) {
        if (group < 0) {
            return List.of();
        }
        int from = table.starts == null ? group : table.starts[group];
        int to = table.starts == null ? group + 1 : table.starts[group + 1];
        return table.rows == null
                ? List.of(group)
                : Arrays.stream(table.rows, from, to).boxed().toList();
    }
}
