package dev.bitloom.spark;

import static dev.bitloom.spark.Sessions.SPARK;
import static dev.bitloom.spark.Sessions.load;
import static dev.bitloom.spark.Sessions.plan;
import static dev.bitloom.spark.Sessions.rows;
import static dev.bitloom.spark.Sessions.save;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Random queries on extreme values, against Spark on the same rows in memory. For a longer search, set the properties
 * {@code bitloom.seed} and {@code bitloom.queries}.
 */
class RandomQueryTest {
    private static final long SEED = Long.getLong("bitloom.seed", 1);
    private static final int QUERIES = Integer.getInteger("bitloom.queries", 30);

    /** A column, and the values from which its rows and the constants compared with it are drawn. */
    private record Kind(String name, String type, String values) {}

    private static final List<Kind> EXACT = List.of(
            new Kind("i8", "TINYINT", "-11|0|1|11"),
            new Kind("i16", "SMALLINT", "-32768|32767|0|7"),
            new Kind("i32", "INT", "-46340|46340|0|1|2"),
            new Kind("i64", "BIGINT", "9007199254740993|-9007199254740992|0|3"),
            new Kind("top", "BIGINT", "9223372036854775807|-9223372036854775808|1"),
            new Kind("d4", "DECIMAL(4,4)", "0.9999|-0.0001|0"),
            new Kind("d9", "DECIMAL(9,2)", "9999999.99|-9999999.99|0.01|1"),
            new Kind("d18", "DECIMAL(18,0)", "999999999999999999|-999999999999999999|1"),
            new Kind("d18s", "DECIMAL(18,12)", "999999.999999999999|-0.000000000001|1"),
            new Kind("d25", "DECIMAL(25,3)", "9999999999999999999999.999|-1|0.5"),
            new Kind("d38", "DECIMAL(38,6)", "123456789012.345678|-1|0"));
    private static final List<Kind> FLOATING = List.of(
            new Kind("f", "FLOAT", "NaN|-0.0|0.0|1.1|-Infinity|16777216|1e-45"),
            new Kind("d", "DOUBLE", "NaN|-0.0|0.0|1.1|Infinity|9007199254740992|-4.9e-324"));
    private static final Kind TEXT = new Kind("s", "STRING", "|a|A|a |ab|%|_|é|\uFFFD|😀|\\0");
    private static final Kind DAY =
            new Kind("day", "DATE", "1582-10-10|0001-01-01|-0044-03-15|1969-12-31|+99999-12-31");
    private static final Kind LOCAL =
            new Kind("ntz", "TIMESTAMP_NTZ", "1969-12-31 23:59:59.999999|2021-03-14 02:30:00|0001-01-01 00:01:00");
    private static final List<Kind> OTHERS = List.of(
            TEXT,
            DAY,
            LOCAL,
            new Kind("far", "DATE", "+5881580-07-11|-5877641-06-23|-5877641-06-24|2000-01-01"),
            new Kind(
                    "ts",
                    "TIMESTAMP",
                    "2021-11-07 01:30:00|2021-11-07 09:30:00Z|1500-01-01|+294247-01-10 04:00:54.775807Z|-290308-12-21 19:59:05.224192Z"),
            new Kind("lower", "STRING COLLATE UTF8_LCASE", "a|B|c"),
            new Kind("bin", "BINARY", "|a|é|\\0|a\\0"),
            new Kind("b", "BOOLEAN", "true|false"));

    private final Random random = new Random(SEED);

    @AfterEach
    void restoreSettings() {
        SPARK.conf().unset("spark.sql.ansi.enabled");
    }

    @Test
    void givesSparksAnswerOrSparksError() {
        makeTables();
        List<String> differences = new ArrayList<>();
        int pushed = 0;
        for (int i = 0; i < QUERIES; i++) {
            boolean ansi = random.nextInt(5) > 0;
            SPARK.conf().set("spark.sql.ansi.enabled", ansi);
            String sql = query();
            Dataset<Row> query = SPARK.sql(sql.replace("FROM r", "FROM r_loom"));
            List<String> actual = outcome(query);
            List<String> expected = outcome(SPARK.sql(sql.replace("FROM r", "FROM r_model")));
            if (!expected.equals(actual)) {
                differences.add("ANSI " + ansi + ": " + sql + "\n" + expected + "\n" + actual + "\n");
            } else if (!actual.contains("overflow") && plan(query).matches("(?s).*Pushed\\w+: \\[[^]].*")) {
                pushed++;
            }
        }
        assertEquals(List.of(), differences, "seed " + SEED);
        assertTrue(pushed > QUERIES / 3, pushed + " queries reached the engine with seed " + SEED);
    }

    private void makeTables() {
        List<String> columns = new ArrayList<>(List.of("id"));
        for (List<Kind> kinds : List.of(EXACT, FLOATING, OTHERS)) {
            for (Kind kind : kinds) {
                String[] values = kind.values().split("\\|");
                columns.add("CAST(get(array('%s'), pmod(hash(id, %d), %d)) AS %s) AS %s"
                        .formatted(
                                String.join("', '", values),
                                random.nextInt(),
                                values.length + 1,
                                kind.type(),
                                kind.name()));
            }
        }
        // A checkpoint hides the expressions from the optimizer.
        Dataset<Row> model = SPARK.range(0, 60, 1, 2)
                .selectExpr(columns.toArray(String[]::new))
                .localCheckpoint();
        model.createOrReplaceTempView("r_model");
        load(save(model)).createOrReplaceTempView("r_loom");
    }

    // Which of several overflows is met first depends on the order of the tasks.
    private static List<String> outcome(Dataset<Row> query) {
        try {
            return rows(query);
        } catch (Exception e) {
            return List.of(e instanceof SparkThrowable && e instanceof ArithmeticException ? "overflow" : e.toString());
        }
    }

    private String query() {
        return switch (random.nextInt(5)) {
            case 0 -> "SELECT id FROM r WHERE " + condition(2);
            case 1 ->
                "SELECT id FROM r ORDER BY " + value(1) + pick("", " DESC") + pick(" NULLS FIRST", " NULLS LAST")
                        + ", id LIMIT 20";
            case 2 -> "SELECT " + aggregate() + ", " + aggregate() + " FROM r WHERE " + condition(0);
            case 3 -> "SELECT " + value(1) + ", " + aggregate() + " FROM r GROUP BY 1";
            default -> "SELECT id, max(" + pick(exact(2), exact(2), condition(1)) + ") FROM r GROUP BY id";
        };
    }

    private String aggregate() {
        return switch (random.nextInt(5)) {
            case 0 -> "count(" + pick("*", value(1)) + ")";
            case 1 -> pick("min(", "max(") + pick(OTHERS).name() + ")";
            case 2 -> "avg(" + pick("i8", "i32", "d18", "d18s", "d25", "d38") + ")";
            default -> pick("sum(", "sum(", "min(") + exact(1) + ")";
        };
    }

    private String value(int depth) {
        return pick(exact(depth), pick(FLOATING).name(), pick(OTHERS).name(), condition(0));
    }

    private String exact(int depth) {
        if (depth == 0) {
            return random.nextInt(5) == 0 ? constant(pick(EXACT)) : pick(EXACT).name();
        }
        String left = exact(depth - 1);
        String right = exact(random.nextInt(depth));
        return switch (random.nextInt(9)) {
            case 0 -> left;
            case 1 -> "CAST(" + left + " AS " + pick(EXACT).type() + ")";
            case 2 -> "coalesce(" + left + ", " + right + ")";
            case 3 -> "CASE WHEN " + condition(0) + " THEN " + left + pick("", " ELSE " + right) + " END";
            case 4 -> pick("year(day)", "quarter(day)", "month(day)", "day(day)", "hour(ntz)", "minute(ntz)");
            default -> "(" + left + pick(" + ", " - ", " * ") + right + ")";
        };
    }

    private String condition(int depth) {
        if (depth > 0 && random.nextBoolean()) {
            return pick("", "NOT ") + "(" + condition(depth - 1) + pick(" AND ", " OR ") + condition(0) + ")";
        }
        Kind kind = pick(pick(List.of(EXACT, FLOATING, OTHERS, OTHERS)));
        String comparison = pick(" = ", " <> ", " < ", " <= ", " > ", " >= ", " <=> ");
        String test = switch (random.nextInt(8)) {
            case 0 -> kind.name() + pick(" IS NULL", " IS NOT NULL");
            case 1 -> kind.name() + pick(" IN ", " NOT IN ") + constants(kind);
            case 2 -> pick("startswith(s, ", "endswith(s, ", "contains(s, ") + constant(TEXT) + ")";
            case 3 -> pick(EXACT).name() + comparison + pick(EXACT).name();
            case 4 ->
                pick(FLOATING).name()
                        + comparison
                        + pick(pick(List.of(EXACT, FLOATING))).name();
            default -> kind.name() + comparison + constant(kind);
        };
        return "(" + test + ")";
    }

    // Spark turns a list of more than ten into a set.
    private String constants(Kind kind) {
        StringJoiner list = new StringJoiner(", ", "(", ")");
        for (int count = random.nextBoolean() ? 2 : 12; count > 0; count--) {
            list.add(random.nextInt(20) == 0 ? "NULL" : constant(kind));
        }
        return list.toString();
    }

    private String constant(Kind kind) {
        return "CAST('" + pick(kind.values().split("\\|")) + "' AS " + kind.type() + ")";
    }

    private String pick(String... choices) {
        return pick(List.of(choices));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
