package dev.bitloom.spark;

import static dev.bitloom.spark.Sessions.SPARK;
import static dev.bitloom.spark.Sessions.assertFails;
import static dev.bitloom.spark.Sessions.assertSameAnswer;
import static dev.bitloom.spark.Sessions.load;
import static dev.bitloom.spark.Sessions.plan;
import static dev.bitloom.spark.Sessions.rows;
import static dev.bitloom.spark.Sessions.save;
import static dev.bitloom.spark.Sessions.twins;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark on Parquet is the model; the plan says who did the work. */
class PushDownTest {
    @BeforeAll
    static void makeTable() {
        twins(
                "t",
                SPARK.range(0, 3000, 1, 2)
                        .selectExpr(
                                "id",
                                "if(id % 11 = 0, NULL, CAST(hash(id) % 100 AS INT)) AS i",
                                "CAST(id % 128 AS TINYINT) AS tiny",
                                "9223372036854775807L - id AS big",
                                "if(id % 13 = 0, NULL, CAST(hash(id, 1) % 999 / 100 AS DECIMAL(3,2))) AS small",
                                "CAST((id % 3 - 1) * 9999999999999.99 AS DECIMAL(15,2)) AS money",
                                "CAST(id / 7 AS DECIMAL(30,10)) AS long_decimal",
                                "element_at(array(double('NaN'), -0.0D, 0.0D, double('Infinity'), 1.1D, NULL, -2D), CAST(id % 7 + 1 AS INT)) AS d",
                                "CAST(id / 10 AS FLOAT) AS f",
                                "element_at(array('a', 'A', '', 'a%b', '😀', '\uFFFD', NULL, 'a '), CAST(id % 8 + 1 AS INT)) AS s",
                                "if(id % 5 = 0, NULL, id % 3 = 0) AS b",
                                "unhex(hex(id % 300)) AS bin",
                                "date_add(DATE '1969-01-01', CAST(id AS INT)) AS day",
                                "timestamp_seconds(1615680000 + id * 600) AS ts",
                                "CAST(timestamp_seconds(id * 977 - 99999) AS TIMESTAMP_NTZ) AS ntz"));
    }

    private static void assertPlan(boolean expected, String part, String sql) {
        String plan = assertSameAnswer("t", sql);
        assertEquals(expected, plan.contains(part), plan);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "i > 5 AND small <= 1.5 AND day >= DATE '1970-01-01'",
                "NOT (i IN (1, 2, NULL) OR b) OR i IS NULL OR i IN (3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14)",
                "d = double('NaN') OR d = 0.0D",
                "d > 1e308D OR d < 0.0D OR f = 1.1F OR f > 290.1D",
                "s > '\uFFFD' OR s = 'a' OR contains(s, '%') OR s LIKE '% '",
                "NOT (i <=> 7) AND b <=> (i > 0) AND bin >= X'80'",
                "ts BETWEEN TIMESTAMP '2021-03-14 01:30:00' AND TIMESTAMP '2021-03-14 03:30:00' OR ntz < TIMESTAMP_NTZ '1970-01-01'",
                "i * tiny - id > 100 AND coalesce(small, 0.50) * money < 5 AND year(day) <> 1971 AND hour(ntz) < 12"
            })
    void filtersInTheEngine(String condition) {
        assertPlan(false, "Filter ", "SELECT id FROM t WHERE " + condition);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hour(ts) = 3",
                "CAST(ts AS DATE) = day OR id = 1",
                "s COLLATE UTF8_LCASE = 'a'",
                "long_decimal * long_decimal > 9",
                "d IN (0.0D, 1.1D)"
            })
    void leavesFiltersThatMightDiffer(String condition) {
        assertPlan(true, "Filter ", "SELECT id FROM t WHERE " + condition);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "count(*), count(i), sum(i), avg(i), min(s), max(s), min(day), max(ts), max(bin), min(b), max(big), min(long_decimal) FROM t",
                "count(*), sum(small), min(i) FROM t WHERE id < 0",
                "d, b, count(*) FROM t GROUP BY d, b",
                "s, month(day), sum(CASE WHEN i > 0 THEN tiny WHEN b THEN 1Y END) FROM t GROUP BY 1, 2",
                "DISTINCT tiny, s FROM t",
                "sum(money * (1 - small)), sum(money * money), sum(long_decimal) FROM t",
                // These sums outgrow the type of their operand, to which Spark casts them.
                "money, sum(money), avg(money), sum(small), count(*), min(i), max(s) FROM t GROUP BY money",
            })
    void aggregatesInTheEngine(String rest) {
        assertPlan(true, "PushedAggregates", "SELECT " + rest);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sum(d)", "min(d)", "avg(big)", "try_sum(big)", "avg(small)", "count(DISTINCT i)"})
    void leavesAggregatesThatMightDiffer(String aggregate) {
        assertPlan(false, "PushedAggregates", "SELECT " + aggregate + " FROM t");
    }

    @Test
    void overflowIsSparksOwn() {
        assertFails(() -> SPARK.sql("SELECT sum(big) FROM t_loom").collect(), "ARITHMETIC_OVERFLOW");
        assertFails(() -> SPARK.sql("SELECT max(tiny + tiny) FROM t_loom").collect(), "ARITHMETIC_OVERFLOW");
        SPARK.conf().set("spark.sql.ansi.enabled", false);
        try {
            assertSameAnswer("t", "SELECT sum(big), min(tiny + tiny) FROM t");
            assertPlan(true, "PushedAggregates", "SELECT sum(small), sum(i) FROM t");
        } finally {
            SPARK.conf().unset("spark.sql.ansi.enabled");
        }
    }

    @Test
    void collatedColumnsAreComparedBySpark() {
        Dataset<Row> read =
                load(save(SPARK.sql("SELECT s COLLATE UTF8_LCASE AS s FROM VALUES ('a'), ('A'), ('B') AS v(s)")));
        assertEquals(2, read.where("s = 'a'").count());
        assertEquals(List.of("[1]", "[2]"), rows(read.groupBy("s").count().select("count")));
        assertEquals(List.of("[B]"), rows(read.selectExpr("max(s)")));
    }

    @Test
    void pushesColumnsLimitsAndTopRows() {
        Dataset<Row> some = SPARK.sql("SELECT s FROM t_loom WHERE i > 0 LIMIT 7");
        assertEquals(7, some.collectAsList().size());
        assertTrue(plan(some).contains("PushedLimit: 7, ReadSchema: struct<s:string>"), plan(some));
        assertPlan(true, "PushedOrder", "SELECT id, d FROM t ORDER BY d DESC, s NULLS FIRST, id LIMIT 500 OFFSET 3");
        assertSameAnswer("t", "SELECT 1 FROM t WHERE i = 7");
        assertSameAnswer("t", "SELECT s, count(*) FROM t GROUP BY s ORDER BY s LIMIT 3");
    }
}
