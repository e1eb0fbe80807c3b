package dev.bitloom.internal.encoding;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.IntEncoding;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.table.Snapshots;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class IntChunkTest {
    private static final int[] LENGTHS = {1, 2, 31, 63, 64, 65, 127, 513, 2047, 2049, 65_535, 65_536};
    private static final double[] NULL_SHARES = {0, 0, 0.002, 0.4, 0.998, 1};

    private final SplittableRandom random = new SplittableRandom(20);
    private final Scratch scratch = new Scratch();

    @ParameterizedTest
    @EnumSource(Shapes.class)
    void picksTheEncodingThatSuitsTheValues(Shapes shape) {
        try (Table table = Table.builder(Schema.of(new Column("v", DataType.INT64)))
                .addColumns(shape.values(65_536, random))
                .build()) {
            String chosen = table.inspect().getFirst().encodings().keySet().toString();
            assertTrue(chosen.startsWith("[" + shape.encoding), chosen);
        }
    }

    @ParameterizedTest
    @EnumSource(Shapes.class)
    void agreesWithAnArrayAtEveryLengthAndNullPattern(Shapes shape) {
        for (Policy policy : Policy.values()) {
            for (int length : LENGTHS) {
                check(shape.values(length, random), NULL_SHARES[random.nextInt(NULL_SHARES.length)], policy);
            }
            check(shape.values(20_000, random), 0, policy);
        }
    }

    @Test
    void agreesWithAnArrayAtEveryWidthAndAtBothEndsOfTheRange() {
        for (int width = 0; width <= 64; width++) {
            long mask = width == 0 ? 0 : -1L >>> -width;
            for (long base : new long[] {Long.MIN_VALUE, Long.MAX_VALUE - mask}) {
                long[] values = random.longs(LENGTHS[random.nextInt(10)])
                        .map(value -> base + (value & mask))
                        .toArray();
                check(values, NULL_SHARES[width % NULL_SHARES.length], Policy.values()[width % 3]);
            }
        }
    }

    private void check(long[] values, double nullShare, Policy policy) {
        Long[] model = LongStream.of(values)
                .mapToObj(value -> random.nextDouble() < nullShare ? null : value)
                .toArray(Long[]::new);
        try (Table table = Table.builder(Schema.of(new Column("v", DataType.INT64)), policy)
                        .addColumns((Object) model)
                        .build();
                Snapshot snapshot = Snapshots.of(table)) {
            IntChunk chunk = (IntChunk) snapshot.chunk(0, 0);
            String name = ((StoredChunk<?>) chunk).describe() + " of " + model.length + " under " + policy;
            assertFalse(policy == Policy.FAST && name.contains("variable"), name);
            long[] present =
                    Stream.of(model).filter(Objects::nonNull).mapToLong(v -> v).toArray();
            assertEquals(model.length - present.length, chunk.nullCount(), name);
            assertEquals(LongStream.of(present).min().orElse(0), chunk.min(), name);
            assertEquals(LongStream.of(present).max().orElse(0), chunk.max(), name);
            long[] validity = new long[Bitmaps.words(model.length)];
            chunk.validity(validity);
            for (double share : new double[] {1, 0.3, 0.003}) {
                int[] rows = IntStream.range(0, model.length)
                        .filter(i -> random.nextDouble() < share)
                        .toArray();
                checkReads(chunk, model, rows, name);
                int[] valid =
                        IntStream.of(rows).filter(row -> model[row] != null).toArray();
                assertArrayEquals(
                        valid,
                        IntStream.of(rows)
                                .filter(row -> Bitmaps.get(validity, row))
                                .toArray(),
                        name);
                if (valid.length > 0) {
                    checkShortcuts(chunk, model, valid, name);
                }
            }
        }
    }

    private void checkReads(IntChunk chunk, Long[] model, int[] rows, String name) {
        Ints out = new Ints();
        chunk.gather(Arrays.copyOf(rows, rows.length + Values.SLACK), rows.length, out, scratch);
        for (int i = 0; i < rows.length; i++) {
            assertEquals(model[rows[i]], out.isNull(i) ? null : out.values[i], name);
        }
        int from = random.nextInt(model.length) & -64;
        int count = random.nextInt(model.length - from) + 1;
        chunk.decode(from, count, out, scratch);
        for (int i = 0; i < count; i++) {
            assertEquals(model[from + i], out.isNull(i) ? null : out.values[i], name);
            assertTrue(out.min <= out.values[i] && out.values[i] <= out.max, name);
        }
    }

    private void checkShortcuts(IntChunk chunk, Long[] model, int[] rows, String name) {
        IntEncoding encoding = chunk.values();
        long[] out = new long[2];
        long[] chosen = IntStream.of(rows).mapToLong(row -> model[row]).toArray();
        if (encoding.sum(select(rows, model.length, row -> true), out, scratch)) {
            assertEquals(LongStream.of(chosen).sum(), out[0], name);
        }
        for (int round = 0; round < 6; round++) {
            long first = bound(chosen, chunk);
            long second = bound(chosen, chunk);
            long low = Math.min(first, second);
            long high = Math.max(first, second);
            IntPredicate inside = row -> low <= model[row] && model[row] <= high;
            long[] selection = select(rows, model.length, row -> true);
            boolean done = encoding.filter(low, high, selection, scratch);
            assertArrayEquals(select(rows, model.length, done ? inside : row -> true), selection, name);
            long[] kept =
                    LongStream.of(chosen).filter(v -> low <= v && v <= high).toArray();
            if (kept.length > 0 && encoding.minMax(select(rows, model.length, inside), out, scratch)) {
                assertEquals(LongStream.of(kept).min().orElseThrow(), out[0], name);
                assertEquals(LongStream.of(kept).max().orElseThrow(), out[1], name);
            }
        }
        if (Long.compareUnsigned(chunk.max() - chunk.min(), 1 << 20) <= 0 && chunk.min() > Long.MIN_VALUE + 99) {
            long base = chunk.min() - random.nextInt(2) * random.nextInt(99);
            long[] members =
                    random.longs(Bitmaps.words((int) (chunk.max() - base) + 1)).toArray();
            long[] selection = select(rows, model.length, row -> true);
            boolean done = encoding.filterMembers(base, members, selection, scratch);
            IntPredicate expected = row -> !done || Bitmaps.get(members, (int) (model[row] - base));
            assertArrayEquals(select(rows, model.length, expected), selection, name);
        }
    }

    private long bound(long[] values, IntChunk chunk) {
        long[] edges = {Long.MIN_VALUE, Long.MAX_VALUE, chunk.min(), chunk.max()};
        long near = random.nextBoolean() ? values[random.nextInt(values.length)] : edges[random.nextInt(4)];
        return near + random.nextInt(3) - 1;
    }

    private static long[] select(int[] rows, int length, IntPredicate test) {
        long[] selection = new long[Bitmaps.words(length) + 1];
        IntStream.of(rows).filter(test).forEach(row -> Bitmaps.set(selection, row, true));
        return selection;
    }
}
