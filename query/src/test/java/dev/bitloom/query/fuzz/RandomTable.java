package dev.bitloom.query.fuzz;

import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Resolution;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import dev.bitloom.table.TableAppender;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.IntStream;

/** A table with a column of every type, whose values take shapes that lead the encoder to each of its encodings. */
final class RandomTable {
    static final Schema SCHEMA = Schema.of(
            new Column("id", DataType.INT32),
            new Column("k", DataType.INT32),
            new Column("n", DataType.INT64),
            new Column("i8", DataType.INT8),
            new Column("i16", DataType.INT16),
            new Column("i32", DataType.INT32),
            new Column("i64", DataType.INT64),
            new Column("h", DataType.INT128),
            new Column("u8", DataType.UINT8),
            new Column("u16", DataType.UINT16),
            new Column("u32", DataType.UINT32),
            new Column("u64", DataType.UINT64),
            new Column("d4", DataType.decimal(4, 1)),
            new Column("d9", DataType.decimal(9, 2)),
            new Column("d18", DataType.decimal(18, 3)),
            new Column("d30", DataType.decimal(30, 10)),
            new Column("f", DataType.FLOAT),
            new Column("d", DataType.DOUBLE),
            new Column("price", DataType.DOUBLE),
            new Column("b", DataType.BOOLEAN),
            new Column("s", DataType.STRING),
            new Column("w", DataType.STRING),
            new Column("bl", DataType.BINARY),
            new Column("uid", DataType.UUID),
            new Column("dt", DataType.DATE),
            new Column("tim", DataType.TIME),
            new Column("ts", DataType.TIMESTAMP),
            new Column("tm", DataType.timestamp(Resolution.MILLIS)),
            new Column("tn", DataType.timestamp(Resolution.NANOS)),
            new Column("tz", DataType.timestamp(Resolution.MICROS, "UTC")),
            new Column("l", DataType.list(DataType.INT32)));

    static final String[] WORDS = {
        "",
        "a",
        "ab",
        "abc",
        "B",
        "special",
        "requests",
        " ",
        "é",
        "日本",
        "😀",
        "%",
        "_",
        "12",
        "-7",
        "3.5",
        "x y",
        "ß",
        "http://",
        "'"
    };
    private static final String[] PHRASES = IntStream.range(0, 40)
            .mapToObj(i -> i < 2 ? WORDS[i] : text(i, WORDS, 40))
            .toArray(String[]::new);
    private static final double[] ODD_DOUBLES = {
        Double.NaN,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        -0.0,
        0.0,
        Double.MAX_VALUE,
        Double.MIN_VALUE,
        -1e300
    };

    final List<List<Object>> columns = new ArrayList<>();
    final int rows;
    private final SplittableRandom random;
    private final String[] pieces;
    private final int mostPieces;

    RandomTable(SplittableRandom random, int rows) {
        this.random = random;
        this.rows = rows;
        // Text that repeats long phrases is stored as tokens, and so is any dictionary of many megabytes.
        pieces = rows % 3 == 1 ? PHRASES : WORDS;
        mostPieces = rows % 3 == 2 ? 60 : 6;
        for (Column column : SCHEMA.columns()) {
            columns.add(column(column));
        }
    }

    /** Encodes the rows, with commits in between that end row groups early. */
    Table build(Policy policy) {
        Table table = Table.builder(SCHEMA, policy).build();
        try (TableAppender appender = table.appender()) {
            for (int from = 0, to; from < rows; from = to) {
                to = Math.min(rows, from + 1 + random.nextInt(rows > 70_000 ? 2 * rows : rows));
                List<List<Object>> part = new ArrayList<>();
                for (List<Object> column : columns) {
                    part.add(column.subList(from, to));
                }
                appender.addColumns(part.toArray());
                appender.commit();
            }
        }
        return table;
    }

    private List<Object> column(Column column) {
        long[] shape = shape(column.name());
        int nulls = column.name().equals("id") ? 0 : random.nextInt(12);
        boolean extremes =
                random.nextInt(4) == 0 && !List.of("id", "k", "n", "price").contains(column.name());
        int stretch = 1 + random.nextInt(rows / 3 + 1);
        List<Object> values = new ArrayList<>(rows);
        for (int row = 0; row < rows; row++) {
            boolean absent = switch (nulls) {
                case 6 -> random.nextInt(100) == 0;
                case 7, 8 -> random.nextInt(4) == 0;
                case 9 -> random.nextInt(50) != 0;
                case 10 -> row / stretch % 2 == 0;
                case 11 -> stretch % 3 == 0 || row == rows - 1;
                default -> false;
            };
            values.add(absent ? null : value(column, shape[row], extremes && random.nextInt(40) == 0));
        }
        return values;
    }

    private long[] shape(String name) {
        if (name.equals("s") && (rows > 100_000 || (pieces == PHRASES && rows % 2 == 0))) {
            return random.longs(rows, 0, rows > 100_000 ? rows / 2 : Long.MAX_VALUE)
                    .toArray();
        }
        long[] values = new long[rows];
        int bits = name.equals("k")
                ? random.nextInt(1, 5)
                : name.equals("n") || name.equals("price")
                        ? random.nextInt(1, 21)
                        : random.nextInt(1, random.nextBoolean() ? 12 : 63);
        long span = 1L << bits;
        long base = random.nextInt(3) == 0 ? -span / 2 : random.nextInt(3) == 0 ? random.nextLong(span) : 0;
        long[] few = random.longs(1 + random.nextInt(20), 0, span).toArray();
        long step = random.nextLong(1, span / Math.max(1, rows) + 3);
        int kind = random.nextInt(10);
        for (int row = 0; row < rows; row++) {
            long previous = row == 0 ? 0 : values[row - 1] - base;
            long value = switch (kind) {
                case 0 -> few[0];
                case 1 -> random.nextInt(30) == 0 ? random.nextLong(span) : previous;
                case 2 -> name.equals("k") ? row * span / rows : previous + random.nextLong(step + 1);
                case 3 -> few[random.nextInt(few.length)];
                case 4 -> random.nextInt(200) == 0 ? random.nextLong(span) : random.nextInt(8);
                case 5 -> (long) Math.min(span, Math.pow(random.nextDouble(), -1.5)) - 1;
                case 6 -> random.nextLong(span / 100 + 1) * 100;
                default -> random.nextLong(span);
            };
            values[row] = name.equals("id") ? row : base + value;
        }
        return values;
    }

    private Object value(Column column, long seed, boolean extreme) {
        DataType type = column.type();
        return switch (type.kind()) {
            case BOOLEAN -> (seed & 1) == 1;
            case DECIMAL -> {
                BigInteger most = BigInteger.TEN.pow(type.precision()).subtract(BigInteger.ONE);
                yield new BigDecimal(within(seed, most.negate(), most, extreme), type.scale());
            }
            case FLOAT -> (float) real(seed, extreme);
            case DOUBLE -> column.name().equals("price") ? seed / 100.0 : real(seed, extreme);
            case STRING -> column.name().equals("w") ? text(seed, WORDS, 1) : text(seed, pieces, mostPieces);
            case BINARY -> Arrays.copyOf(BigInteger.valueOf(seed).toByteArray(), (int) (seed & 3) * 3);
            case UUID -> new UUID(seed * 0x9E3779B97F4A7C15L, seed);
            case DATE -> LocalDate.ofEpochDay(extreme ? random.nextInt(-700_000, 2_900_000) : 10_000 + seed % 20_000);
            case TIME -> LocalTime.ofNanoOfDay(Math.floorMod(seed * 250_000, 86_400_000_000L) * 1000);
            case TIMESTAMP -> {
                long nanos = seed % 1000 == 0 ? 0 : Math.floorMod(seed * 7_654_321, 1_000_000_000);
                LocalDateTime time = LocalDateTime.ofEpochSecond(
                        extreme
                                ? random.nextLong(-9_000_000_000L, 9_000_000_000L)
                                : 1_000_000_000 + seed % 2_000_000 * 601,
                        (int) (nanos
                                - nanos % (1_000_000_000 / type.resolution().perSecond())),
                        ZoneOffset.UTC);
                yield type.zone().isPresent() ? time.atOffset(ZoneOffset.UTC) : time;
            }
            case LIST ->
                IntStream.range(0, (int) (seed & 3))
                        .mapToObj(i -> (seed >> i) % 7 == 3 ? null : (Integer) (int) ((seed >> i) % 9))
                        .toList();
            default -> {
                boolean unsigned = type.toString().startsWith("U");
                int bits = Integer.parseInt(type.kind().name().replaceAll("\\D", "")) - (unsigned ? 0 : 1);
                BigInteger limit = BigInteger.ONE.shiftLeft(bits);
                yield within(
                        seed, unsigned ? BigInteger.ZERO : limit.negate(), limit.subtract(BigInteger.ONE), extreme);
            }
        };
    }

    private BigInteger within(long seed, BigInteger least, BigInteger most, boolean extreme) {
        if (extreme) {
            return random.nextBoolean() ? least : most;
        }
        BigInteger value = BigInteger.valueOf(seed).remainder(most);
        return least.signum() == 0 ? value.abs() : value;
    }

    private double real(long seed, boolean extreme) {
        return extreme ? ODD_DOUBLES[random.nextInt(ODD_DOUBLES.length)] : rows % 2 == 0 ? seed / 8.0 : seed * Math.PI;
    }

    private static String text(long seed, String[] pieces, int most) {
        SplittableRandom words = new SplittableRandom(seed);
        StringBuilder text = new StringBuilder();
        for (int i = words.nextInt(most); i >= 0; i--) {
            text.append(pieces[words.nextInt(pieces.length)]);
        }
        return text.toString();
    }
}
