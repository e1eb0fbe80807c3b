package dev.bitloom.query.internal.order;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.Settings;
import dev.bitloom.query.internal.RandomRows;
import dev.bitloom.query.internal.run.QueryRun;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The sorter and the words of sort keys, against the JDK's stable sort. */
class RowSorterTest {
    static IntStream seeds() {
        return IntStream.range(0, 120);
    }

    private static Comparator<List<Object>> model(SortColumn key) {
        Comparator<Object> values = key.descending() ? (a, b) -> RandomRows.compare(b, a) : RandomRows::compare;
        return Comparator.comparing(
                row -> row.get(key.index()),
                key.nullsFirst() ? Comparator.nullsFirst(values) : Comparator.nullsLast(values));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void sortsStablyByAnyKeys(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        RandomRows shape = new RandomRows(random, seed % 20 == 1 ? 20 : random.nextInt(1, 4));
        List<List<Object>> rows =
                new ArrayList<>(shape.rows(seed % 40 == 0 ? 70_000 : random.nextInt(1 << random.nextInt(1, 12))));
        List<SortColumn> keys = IntStream.range(0, shape.types.size())
                .mapToObj(i -> new SortColumn(i, random.nextBoolean(), random.nextBoolean()))
                .toList();
        Comparator<List<Object>> order = keys.stream()
                .map(RowSorterTest::model)
                .reduce(Comparator::thenComparing)
                .orElseThrow();
        if (seed % 7 == 0) {
            rows.sort(order);
        }
        List<Integer> expected = IntStream.range(0, rows.size())
                .boxed()
                .sorted(Comparator.comparing(rows::get, order))
                .toList();
        Values[] columns = shape.columns(rows);

        try (QueryRun run = new QueryRun(Settings.defaults(), Duration.ZERO)) {
            assertEquals(
                    expected,
                    IntStream.of(RowSorter.sort(columns, keys, run, 3)).boxed().toList());
        }
        int[] some = IntStream.range(0, rows.size()).filter(row -> row % 3 == 0).toArray();
        assertEquals(
                expected.stream().filter(row -> row % 3 == 0).toList(),
                IntStream.of(RowSorter.sort(columns, keys, some)).boxed().toList());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void givesWordsThatNeverContradictTheOrder(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        RandomRows shape = new RandomRows(random, 1);
        SortColumn key = new SortColumn(0, random.nextBoolean(), random.nextBoolean());
        List<List<Object>> rows = shape.rows(300).stream().sorted(model(key)).toList();
        Values column = shape.columns(rows)[0];
        long[] cut = new long[rows.size()];
        key.words(column, cut.length, cut);
        for (int row = 1; row < cut.length; row++) {
            long before = key.word(column, row - 1);
            long word = key.word(column, row);
            assertTrue(before <= word && cut[row - 1] <= cut[row], "row " + row);
            if (model(key).compare(rows.get(row - 1), rows.get(row)) == 0) {
                assertEquals(before, word);
            } else if (SortColumn.isWhole(column, row, word) || SortColumn.isWhole(column, row - 1, before)) {
                assertTrue(before < word, "row " + row);
            }
        }
    }
}
