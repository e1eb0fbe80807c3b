package dev.bitloom.vec;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.io.Stored;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Everything that {@link LongVec} promises, against an array. */
final class VecContract {
    private VecContract() {}

    static long[] array(List<Long> values) {
        return values.stream().mapToLong(Long::longValue).toArray();
    }

    static long value(SplittableRandom random, int width, boolean signed) {
        long bits = switch (random.nextInt(8)) {
            case 0 -> -1;
            case 1 -> Long.MIN_VALUE;
            case 2 -> Long.MAX_VALUE;
            default -> random.nextLong();
        };
        return width == 0 ? 0 : signed ? bits >> -width : bits >>> -width;
    }

    static long[] values(SplittableRandom random, int count, int width, boolean signed) {
        return LongStream.generate(() -> value(random, width, signed))
                .limit(count)
                .toArray();
    }

    static void checkStored(
            long[] expected, LongVec vec, Consumer<BinaryWriter> write, Function<BinaryReader, LongVec> read) {
        check(expected, vec);
        Stored.views(write, read).forEach(view -> check(expected, view));
    }

    static void check(long[] expected, LongVec vec) {
        int size = expected.length;
        SplittableRandom random = new SplittableRandom(size);
        assertEquals(size, vec.size());
        assertArrayEquals(expected, vec.toArray());
        assertArrayEquals(expected, LongStream.range(0, size).map(vec::get).toArray());
        assertArrayEquals(expected, vec.stream().parallel().toArray());
        var forwards = vec.iterator();
        var backwards = vec.reverseIterator();
        for (int i = 0; i < size; i++) {
            assertEquals(expected[i], forwards.nextLong());
            assertEquals(expected[size - 1 - i], backwards.nextLong());
        }
        assertFalse(forwards.hasNext() || backwards.hasNext());

        int from = random.nextInt(size + 1);
        int to = random.nextInt(from, size + 1);
        assertArrayEquals(
                Arrays.copyOfRange(expected, from, to), vec.slice(from, to).toArray());
        long[] padded = new long[to - from + 2];
        long[] actual = padded.clone();
        System.arraycopy(expected, from, padded, 1, to - from);
        vec.decode(from, actual, 1, to - from);
        assertArrayEquals(padded, actual);

        int[] indexes =
                size == 0 ? new int[0] : random.ints(size / 4 + 1, 0, size).toArray();
        Arrays.sort(indexes, 0, indexes.length / 2);
        long[] gathered = new long[indexes.length];
        vec.gather(indexes, 0, gathered, 0, indexes.length);
        assertArrayEquals(IntStream.of(indexes).mapToLong(i -> expected[i]).toArray(), gathered);
        assertArrayEquals(
                gathered, vec.getAll(IntStream.of(indexes).asLongStream().toArray()));

        assertEquals(FixedVec.of(expected), vec);
        assertEquals(FixedVec.of(expected).hashCode(), vec.hashCode());
        assertThrows(IndexOutOfBoundsException.class, () -> vec.get(size));
        assertThrows(IndexOutOfBoundsException.class, () -> vec.get(-1));
    }
}
