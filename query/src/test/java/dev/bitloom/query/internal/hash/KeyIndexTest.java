package dev.bitloom.query.internal.hash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.RandomRows;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The hash tables of grouping, against a {@link HashMap}. */
class KeyIndexTest {
    static IntStream seeds() {
        return IntStream.range(0, 60);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void numbersRowsOfAnyColumns(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        RandomRows shape = new RandomRows(random, random.nextInt(1, 4));
        check(
                new RowKeyIndex(shape.columns(List.of()), random.nextInt(100)),
                shape,
                shape.rows(random.nextInt(9000)),
                shape.rows(500),
                random);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void numbersWordsThatComeInOrderOrNot(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        RandomRows shape = new RandomRows(random, List.of(DataType.INT64));
        List<List<Object>> rows = withoutNulls(shape.rows(random.nextInt(9000)));
        // The index takes a shortcut for as long as the words rise, and builds its table when they stop.
        rows.subList(0, seed % 3 == 0 ? rows.size() : random.nextInt(rows.size() + 1))
                .sort(Comparator.comparing(row -> (Long) row.getFirst()));
        check(new WordKeyIndex(random.nextInt(100)), shape, rows, withoutNulls(shape.rows(500)), random);
    }

    private static List<List<Object>> withoutNulls(List<List<Object>> rows) {
        return rows.stream().filter(row -> row.getFirst() != null).collect(Collectors.toCollection(ArrayList::new));
    }

    private static void check(
            KeyIndex index,
            RandomRows shape,
            List<List<Object>> rows,
            List<List<Object>> sought,
            SplittableRandom random) {
        Map<List<Object>, Long> model = new HashMap<>();
        for (int from = 0, to; from < rows.size(); from = to) {
            to = Math.min(rows.size(), from + random.nextInt(1, EvaluationFrame.BLOCK + 1));
            long[] groups = index.find(shape.columns(rows.subList(from, to)), to - from);
            for (int row = from; row < to; row++) {
                long group = groups[row - from];
                assertEquals(model.computeIfAbsent(RandomRows.key(rows.get(row)), _ -> group), group, "row " + row);
                assertTrue(group >= 0 && group < index.limit());
            }
        }
        assertEquals(model.size(), new HashSet<>(model.values()).size(), "keys share a group");

        Values[] stored = shape.columns(List.of());
        model.forEach((key, group) -> {
            for (int column = 0; column < stored.length; column++) {
                index.keys(column, Arrays.copyOf(new int[] {group.intValue()}, 1 + Values.SLACK), 1, stored[column]);
            }
            assertEquals(key, RandomRows.key(shape.read(stored, 0)));
        });

        long[] found = new long[EvaluationFrame.BLOCK + Values.SLACK];
        if (!(index instanceof RowKeyIndex hashed)) {
            return;
        }
        hashed.lookUp(shape.columns(sought), sought.size(), found);
        for (int row = 0; row < sought.size(); row++) {
            assertEquals(model.getOrDefault(RandomRows.key(sought.get(row)), -1L), found[row]);
        }
    }
}
