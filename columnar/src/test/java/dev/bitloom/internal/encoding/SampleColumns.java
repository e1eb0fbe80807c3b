package dev.bitloom.internal.encoding;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Interval;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Resolution;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Columns of every type and encoding. The kept version 1 file holds these values, so they and the shapes stay fixed. */
public final class SampleColumns {
    private static final String[] WORDS = "the quick brown fox jumps över lazy dogs 日本 while packing".split(" ");

    public final List<Column> columns = new ArrayList<>();
    public final List<List<Object>> values = new ArrayList<>();

    private final SplittableRandom random = new SplittableRandom(4);
    private final int rows;

    public SampleColumns(int rows) {
        this.rows = rows;
        for (Shapes shape : Shapes.values()) {
            long[] longs = shape.values(rows, random);
            add(DataType.INT64, 0, i -> longs[i]);
        }
        add(DataType.NULL, 1, i -> null);
        add(DataType.BOOLEAN, 0.3, i -> random.nextBoolean());
        add(DataType.INT8, 0.004, i -> (byte) random.nextInt());
        add(DataType.INT16, 0.996, i -> (short) random.nextInt());
        add(DataType.INT32, 0, i -> random.nextInt());
        add(DataType.INT128, 0.1, i -> BigInteger.valueOf(random.nextInt(9) - 4).shiftLeft(100));
        add(DataType.UINT8, 0, i -> (short) random.nextInt(256));
        add(DataType.UINT16, 0, i -> 65_535 - i % 7);
        add(DataType.UINT32, 0, i -> (1L << 32) - 1 - i % 7);
        add(DataType.UINT64, 0.1, this::unsigned);
        addFloats();
        add(DataType.decimal(9, 2), 0.1, i -> BigDecimal.valueOf(random.nextInt(999) - 500, 2));
        add(
                DataType.decimal(38, 10),
                0.1,
                i -> new BigDecimal(BigInteger.TEN.pow(30 + i % 8).negate(), 10));
        add(DataType.DATE, 0, i -> LocalDate.ofEpochDay(i - 100));
        add(DataType.time(Resolution.NANOS), 0, i -> LocalTime.ofNanoOfDay(i * 1001L));
        add(
                DataType.timestamp(Resolution.SECONDS),
                0,
                i -> LocalDateTime.of(1960, 1, 1, 0, 0).plusMinutes(i));
        add(
                DataType.timestamp(Resolution.MILLIS, "Europe/Paris"),
                0,
                i -> Instant.ofEpochMilli(i).atOffset(ZoneOffset.UTC));
        add(DataType.duration(Resolution.MICROS), 0, i -> Duration.ofMillis(-i));
        add(DataType.INTERVAL, 0.1, i -> new Interval(-i % 3, i % 5, -i));
        add(DataType.UUID, 0.1, i -> new UUID(i % 2 == 0 ? -i : i, i % 4));
        add(DataType.STRING, 0.1, i -> WORDS[random.nextInt(WORDS.length)]);
        add(DataType.STRING, 0.1, i -> sentence() + (i % 97 == 0 ? "\0" + (char) (i % 5000) : ""));
        add(DataType.STRING, 1, i -> null);
        add(DataType.BINARY, 0.1, i -> bytes(random.nextInt(12)));
        add(DataType.list(DataType.INT32), 0.1, i -> list(j -> random.nextInt(9) == 0 ? null : random.nextInt(-9, 99)));
        add(DataType.list(DataType.UINT64), 0.5, i -> list(this::unsigned));
    }

    private void addFloats() {
        double[] odd = {Double.NaN, -0.0, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, Math.PI};
        add(DataType.DOUBLE, 0.1, i -> i % 50 == 0 ? odd[i / 50 % odd.length] : random.nextInt(-999, 9999) / 100.0);
        add(DataType.DOUBLE, 0, i -> Double.longBitsToDouble(random.nextLong()));
        add(DataType.FLOAT, 0.1, i -> i % 70 == 0 ? Float.NaN : random.nextInt(999) / 10f);
        add(DataType.FLOAT, 0, i -> (float) random.nextGaussian());
        add(DataType.FLOAT16, 0.1, i -> Float.float16ToFloat((short) random.nextInt(0x7C00)));
    }

    private BigInteger unsigned(int index) {
        return BigInteger.ONE.shiftLeft(64 - index % 3).subtract(BigInteger.ONE);
    }

    private String sentence() {
        return random.ints(random.nextInt(9), 0, WORDS.length)
                .mapToObj(i -> WORDS[i])
                .collect(Collectors.joining(" "));
    }

    private byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private List<Object> list(IntFunction<Object> element) {
        return IntStream.range(0, random.nextInt(4)).mapToObj(element).toList();
    }

    private void add(DataType type, double nullShare, IntFunction<Object> value) {
        columns.add(new Column("c" + columns.size(), type));
        values.add(IntStream.range(0, rows)
                .mapToObj(i -> random.nextDouble() < nullShare ? null : value.apply(i))
                .toList());
    }

    public Table build(Policy policy) {
        return Table.builder(new Schema(columns, Map.of("origin", "sample")), policy)
                .addColumns(values.toArray())
                .build();
    }

    public void assertHeldBy(Table table) {
        assertEquals(columns, table.schema().columns());
        assertEquals(rows, table.rowCount());
        AtomicInteger next = new AtomicInteger();
        table.forEachRow(row -> {
            int index = next.getAndIncrement();
            for (int column = 0; column < columns.size(); column++) {
                assertValue(index, column, row.get(column));
            }
        });
    }

    public void assertValue(int row, int column, Object actual) {
        Object expected = values.get(column).get(row);
        if (!Objects.deepEquals(expected, actual)) {
            fail(columns.get(column) + ", row " + row + ": expected " + expected + " but found " + actual);
        }
    }
}
