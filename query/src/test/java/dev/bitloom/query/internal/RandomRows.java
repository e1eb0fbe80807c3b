package dev.bitloom.query.internal;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.table.DataType;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Rows of random types as plain Java values, with SQL's order and equality for them, and the same rows as columns. */
public final class RandomRows {
    private static final List<DataType> TYPES = List.of(
            DataType.INT64,
            DataType.INT64,
            DataType.INT128,
            DataType.DOUBLE,
            DataType.STRING,
            DataType.STRING,
            DataType.list(DataType.INT64));
    private static final double[] DOUBLES = {
        0.0, -0.0, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.MIN_VALUE
    };

    public final List<DataType> types;
    private final SplittableRandom random;
    // For each column: how many values it has, how far apart its integers lie, and one in how many is null.
    private final int[] spreads;
    private final long[] steps;
    private final int[] nulls;

    public RandomRows(SplittableRandom random, int columns) {
        this(
                random,
                Stream.generate(() -> TYPES.get(random.nextInt(TYPES.size())))
                        .limit(columns)
                        .toList());
    }

    public RandomRows(SplittableRandom random, List<DataType> types) {
        this.random = random;
        this.types = types;
        spreads = types.stream().mapToInt(_ -> 1 << random.nextInt(1, 14)).toArray();
        steps = types.stream()
                .mapToLong(_ -> random.nextBoolean() ? 1 : random.nextLong() >>> random.nextInt(64))
                .toArray();
        nulls = types.stream()
                .mapToInt(_ -> random.nextBoolean() ? Integer.MAX_VALUE : random.nextInt(2, 30))
                .toArray();
    }

    public List<List<Object>> rows(int count) {
        return Stream.generate(() ->
                        IntStream.range(0, types.size()).mapToObj(this::value).toList())
                .limit(count)
                .toList();
    }

    private Object value(int column) {
        int seed = random.nextInt(spreads[column]);
        long number = (seed - spreads[column] / 2) * steps[column];
        if (random.nextInt(nulls[column]) == 0) {
            return null;
        }
        return switch (types.get(column).kind()) {
            case INT64 -> steps[column] > 1 && seed < 2 ? Long.MIN_VALUE - seed : number;
            case INT128 -> BigInteger.valueOf(number).shiftLeft(seed % 3 * 31);
            case DOUBLE -> seed < DOUBLES.length ? DOUBLES[seed] : number / 8.0;
            // Long common prefixes, and strings that only a NUL at the end tells apart.
            case STRING ->
                "p".repeat(seed % 5 == 0 ? 150 : seed % 9) + (seed % 2 == 0 ? "" : seed / 7) + "\0".repeat(seed % 3);
            default -> LongStream.range(0, seed % 4).map(i -> seed >> i).boxed().toList();
        };
    }

    public Values[] columns(List<List<Object>> rows) {
        Values[] columns = types.stream().map(Values::of).toArray(Values[]::new);
        for (List<Object> row : rows) {
            for (int i = 0; i < columns.length; i++) {
                JavaValues.append(types.get(i), columns[i], row.get(i));
            }
        }
        return columns;
    }

    public List<Object> read(Values[] columns, int row) {
        return IntStream.range(0, types.size())
                .mapToObj(i -> JavaValues.get(types.get(i), columns[i], row))
                .toList();
    }

    /** A row that is equal in Java to those that it is equal to as a key. */
    public static List<Object> key(List<Object> row) {
        return row.stream()
                .map(value -> value instanceof Double real ? (Object) (real + 0.0) : value)
                .toList();
    }

    /** SQL's order of two values that are not null. */
    public static int compare(Object a, Object b) {
        return switch (a) {
            case Long x -> x.compareTo((Long) b);
            case BigInteger x -> x.compareTo((BigInteger) b);
            case Double x -> Double.compare(x + 0.0, (Double) b + 0.0);
            case String x -> x.compareTo((String) b);
            default -> Arrays.compare(((List<?>) a).toArray(new Long[0]), ((List<?>) b).toArray(new Long[0]));
        };
    }
}
