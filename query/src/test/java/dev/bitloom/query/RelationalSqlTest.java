package dev.bitloom.query;

import static dev.bitloom.query.Expressions.col;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.query.fuzz.Oracle;
import dev.bitloom.table.Schema;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The spellings, names and errors of joins, subqueries, set operations and windows, against DuckDB. */
@Timeout(120)
class RelationalSqlTest {
    private static final List<String> TABLES = List.of(
            "CREATE TABLE a AS FROM (VALUES (1, 1, 'x'), (2, NULL, 'y'), (NULL, 3, 'z'), (2, 4, 'x')) v(k, x, s)",
            "CREATE TABLE b AS FROM (VALUES (1::BIGINT, 1), (2, 5), (7, NULL)) v(k, y)",
            "CREATE TABLE big AS SELECT range AS id, range % 1000 AS g FROM range(400000)");

    private static Oracle oracle;
    private static Database db;

    @BeforeAll
    static void load() throws SQLException {
        oracle = new Oracle();
        db = Oracle.database(Settings.defaults());
        for (String table : TABLES) {
            oracle.execute(table);
            db.execute(table);
        }
    }

    @AfterAll
    static void close() throws SQLException {
        db.close();
        oracle.close();
    }

    static Stream<String> queries() {
        return """
            FROM a FULL OUTER JOIN b USING (k)
            FROM a RIGHT JOIN b USING (k)
            SELECT a.*, b.*, k FROM a JOIN b USING (k)
            FROM b NATURAL LEFT JOIN a
            FROM a FULL JOIN b USING (k) FULL JOIN b c USING (k)
            FROM a, b CROSS JOIN range(2)
            SELECT '5' IN (SELECT y FROM b), NULL IN (SELECT s FROM a), s IN (SELECT NULL) FROM a
            SELECT * EXCLUDE (k) FROM a JOIN b ON a.k < b.k
            FROM a LEFT JOIN (b JOIN a c ON b.y = c.x) ON a.k = b.k
            FROM a LEFT JOIN b JOIN a c ON b.y = c.x ON a.k = b.k
            SELECT j.y FROM (a JOIN b USING (k)) j
            FROM a LEFT JOIN b ON a.k IN (SELECT y FROM b) AND EXISTS (FROM a c WHERE c.x = b.y)
            FROM a JOIN b ON b.y = (SELECT max(c.y) FROM b c WHERE c.k <= a.k AND c.k <= b.k)
            FROM a FULL JOIN b ON false
            FROM a JOIN b ON a.k::VARCHAR = b.k
            FROM a JOIN b ON to_days(30 * a.k) = to_months(b.y)
            FROM a JOIN b ON [a.k] = [b.y]
            SELECT a.k FROM a, b WHERE a.k = b.k ORDER BY k
            FROM a, b WHERE a.k = b.k AND y = 1 OR a.k = b.k AND s = 'y'
            FROM a, b WHERE a.k = b.k AND a.x = b.k
            SELECT (k, x) IN ((1, 1), (2, NULL)), (k, s) <> (2, 'y'), (k, x) NOT IN (FROM b) FROM a
            SELECT ((SELECT 1) + 1), ((SELECT 1) UNION (SELECT 1)), (SELECT k FROM b WHERE false), (SELECT x)  FROM a
            SELECT (SELECT sum(a.k)) FROM a
            SELECT s FROM a GROUP BY s HAVING EXISTS (FROM b WHERE y > max(x))
            SELECT s, (SELECT count(*) FROM a c WHERE c.s = a.s) FROM a GROUP BY s
            SELECT (SELECT y FROM b WHERE b.k = a.k) AS y, sum((SELECT min(y) FROM b WHERE y > x)) FROM a GROUP BY 1
            SELECT (SELECT (SELECT count(*) FROM b WHERE b.k > a.k) FROM b c WHERE c.k = 1) FROM a
            SELECT (WITH w AS (SELECT max(y) AS m FROM b WHERE y > x) SELECT p.m + q.m FROM w p, w q) FROM a
            SELECT (SELECT count(*) FROM (FROM b WHERE y > x) p FULL JOIN b q ON p.k = q.y) FROM a
            SELECT (SELECT approx_count_distinct(y) FROM b WHERE b.k = a.k), (SELECT list(y ORDER BY y) FROM b WHERE b.k >= a.k) FROM a
            SELECT (SELECT max(e) FROM (SELECT unnest([k, x]) AS e)) FROM a
            FROM a ORDER BY (SELECT y FROM b WHERE b.k = a.k), x
            SELECT list(x) FROM (FROM a ORDER BY x DESC)
            SELECT count(*), sum(id) FROM (FROM big ORDER BY g, id DESC LIMIT 20001)
            SELECT count(*), sum(id) FROM (FROM big WHERE id < 30000 ORDER BY g, id DESC LIMIT 20001)
            WITH w AS (SELECT k, count(*) AS n, max(s) AS m FROM a GROUP BY k) SELECT m FROM w WHERE n = (SELECT max(n) FROM w)
            SELECT 1 UNION ALL SELECT 'a' UNION ALL SELECT NULL
            SELECT k FROM a UNION SELECT y FROM b INTERSECT SELECT 5 EXCEPT SELECT 2
            SELECT a.k FROM a UNION SELECT y FROM b ORDER BY y DESC LIMIT 2
            (SELECT k FROM a ORDER BY k LIMIT 3) ORDER BY k DESC LIMIT 1
            WITH w AS (FROM b) (FROM w) UNION ALL (FROM w)
            SELECT k AS z FROM a UNION ALL BY NAME SELECT y, k AS z FROM b
            VALUES (1, 'a'), (2.5, NULL), ((SELECT max(y) FROM b), 'c')
            FROM generate_series(10, 1, -3), range(5, 1) UNION ALL FROM range(9223372036854775805, 9223372036854775807), generate_series(1)
            FROM range(DATE '2020-01-31', DATE '2020-05-01', INTERVAL 1 MONTH)
            SELECT DISTINCT ON (x IS NULL) s FROM a ORDER BY k DESC, x
            SELECT grouping(k, s), k, s, count(*) FROM a GROUP BY ROLLUP (k, s) HAVING grouping(k) = 0 OR count(*) > 1
            SELECT k, s, sum(x) FROM a GROUP BY GROUPING SETS (k, k, CUBE ((k, s)), ())
            SELECT count(*) FROM a WHERE false GROUP BY ROLLUP (k)
            SELECT 1 FROM a GROUP BY ()
            SELECT s, sum(sum(x)) OVER (ORDER BY s), rank() OVER w, count(*) OVER (w ROWS 1 PRECEDING) FROM a GROUP BY s WINDOW w AS (ORDER BY s DESC)
            SELECT s, row_number() OVER (PARTITION BY s ORDER BY x) AS r FROM a QUALIFY r = 1
            SELECT lag(k, 1, 2.5) OVER w, lead(k, -1) OVER w, lag(k, NULL) OVER w, nth_value(k, 0) OVER w, first(s) OVER w FROM a WINDOW w AS (ORDER BY x)
            SELECT list(k) OVER w, string_agg(s, '-') OVER w, mode(s) OVER w, arg_min(s, x) OVER w FROM a WINDOW w AS (ORDER BY x ROWS 2 PRECEDING)
            SELECT string_agg(DISTINCT s ORDER BY s) OVER (ORDER BY x), sum(DISTINCT k) OVER (), max(s) OVER (ORDER BY x) FROM a
            SELECT count(*) OVER (ORDER BY DATE '2020-01-01' + x RANGE INTERVAL 2 DAY PRECEDING), sum(k) OVER (ORDER BY k RANGE 1.5 PRECEDING) FROM a
            SELECT sum(k) OVER (ORDER BY x ROWS BETWEEN coalesce(k, 0) PRECEDING AND 1 PRECEDING), median(x) OVER (ORDER BY x ROWS coalesce(k, 0) PRECEDING) FROM a
            SELECT sum(m), sum(q) FROM (SELECT min(id * 7919 % 1009) OVER w AS m, median(id * 31 % 97) OVER w AS q FROM big WINDOW w AS (ORDER BY id ROWS 100000 PRECEDING))
            SELECT count(*), sum(p.id) FROM big p FULL JOIN (FROM big WHERE id % 3 = 0) q ON p.id = q.id * 5
            """.lines();
    }

    @ParameterizedTest
    @MethodSource("queries")
    void answersAsDuckDbDoes(String sql) {
        Oracle.Answer expected = oracle.duckDb(sql);
        assertNull(expected.error(), sql);
        assertNull(Oracle.difference(expected, Oracle.bitloom(db, sql), sql.matches(".*ORDER BY [^)]*"), 0), sql);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            SELECT k FROM a, b => more than one table
            FROM a, a => two tables named
            FROM a NATURAL JOIN (SELECT 1 AS z) => no column name in common
            FROM a JOIN b USING (x) => "x" is not in b
            SELECT (SELECT k FROM a) => more than one row
            SELECT (SELECT x FROM a WHERE a.k = b.k) FROM b => more than one row
            SELECT (SELECT 1, 2) => 2 columns
            SELECT k IN (SELECT k::VARCHAR FROM b) FROM a => cannot mix INTEGER and VARCHAR
            SELECT k::VARCHAR <> ALL (SELECT y FROM b) FROM a => cannot mix VARCHAR and INTEGER
            SELECT (k, x) IN (SELECT k, '1' FROM b) FROM a => cannot mix INTEGER and VARCHAR
            SELECT 1 UNION SELECT 1, 2 => 1 and 2 columns
            VALUES (1), (1, 2) => Row 2
            FROM range(1, 5, 0) => cannot be zero
            FROM a WHERE rank() OVER () = 1 => cannot stand in WHERE
            SELECT sum(rank() OVER ()) FROM a => cannot stand in an aggregate
            SELECT rank() OVER () AS r FROM a GROUP BY r => cannot stand in GROUP BY
            SELECT rank() FROM a => needs OVER
            SELECT rank() OVER w FROM a => not defined
            FROM a QUALIFY k = 1 => needs a window
            SELECT ntile(0) OVER () FROM a => greater than zero
            SELECT sum(k) OVER (ROWS -1 PRECEDING) FROM a => negative
            SELECT sum(k) OVER (ORDER BY k RANGE -1 PRECEDING) FROM a => negative
            SELECT sum(k) OVER (ROWS BETWEEN 1 FOLLOWING AND CURRENT ROW) FROM a => cannot start
            SELECT s, (SELECT y FROM b WHERE b.k = a.k) FROM a GROUP BY s => GROUP BY
            """)
    void failsWhereDuckDbDoes(String sql, String cause) {
        assertNotNull(oracle.duckDb(sql).error(), sql);
        String message =
                assertThrows(BitloomException.class, () -> db.execute(sql)).getMessage();
        assertTrue(message.contains(cause), message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            FROM a, (SELECT x + 1) => LATERAL
            FROM a, LATERAL (SELECT 1) => LATERAL
            FROM a ASOF JOIN b ON a.k >= b.k => ASOF
            WITH RECURSIVE w AS (SELECT 1) FROM w => RECURSIVE
            SELECT sum(k) OVER (ROWS 1 PRECEDING EXCLUDE TIES) FROM a => EXCLUDE
            SELECT count(DISTINCT k) OVER (ROWS 1 PRECEDING) FROM a => DISTINCT
            FROM a LEFT JOIN b ON EXISTS (SELECT 1 WHERE x = y) => both sides
            """)
    void refusesByName(String sql, String name) {
        BitloomException refusal = assertThrows(BitloomException.class, () -> db.execute(sql));
        assertEquals(BitloomException.Kind.UNSUPPORTED, refusal.kind());
        assertTrue(refusal.getMessage().contains(name), refusal.getMessage());
    }

    @Test
    void labelsAsDuckDbDoes() throws SQLException {
        String sql =
                "SELECT (SELECT 1), EXISTS (SELECT 1), 1 NOT IN (SELECT 1), 1 > ALL (SELECT 1), grouping(k), count(*) OVER (),"
                        + " (SELECT max(range) FROM range(3) WHERE range > 1), sum(k) OVER (PARTITION BY k ORDER BY k DESC ROWS 1 PRECEDING)"
                        + " FROM (SELECT 1 AS k) GROUP BY k";
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:")) {
            ResultSetMetaData expected =
                    duck.createStatement().executeQuery(sql).getMetaData();
            Schema schema = db.prepare(sql).schema();
            for (int i = 0; i < schema.size(); i++) {
                assertEquals(
                        expected.getColumnLabel(i + 1).replace("\"", ""),
                        schema.column(i).name().replace("\"", ""));
            }
        }
    }

    @Test
    void stopsACrossJoinAtItsTimeoutOrACancel() throws InterruptedException {
        Prepared endless = db.prepare("SELECT count(*) FROM big p, big q WHERE p.id + q.id < 0");
        assertEquals(
                BitloomException.Kind.TIMEOUT,
                assertThrows(
                                BitloomException.class,
                                () -> endless.withTimeout(Duration.ofMillis(200))
                                        .run())
                        .kind());
        Thread canceller = Thread.startVirtualThread(() -> {
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.parkNanos(100_000_000);
                endless.cancel();
            }
        });
        assertEquals(
                BitloomException.Kind.CANCELLED,
                assertThrows(BitloomException.class, endless::run).kind());
        canceller.interrupt();
        canceller.join();
    }

    @Test
    void answersAnInequalityWithoutTryingEveryPair() {
        String sql =
                "SELECT count(*) FROM big p WHERE EXISTS (FROM big q WHERE q.id > p.id + 5) AND id NOT IN (SELECT 2 * id FROM big)";
        assertEquals(List.of(List.of(199_997L)), db.query(sql).toList());
    }

    @Test
    void joinsThirtyTablesInAnOrderThatStaysSmall() {
        String tables =
                IntStream.range(0, 30).mapToObj(i -> "big t" + i * 7 % 30).collect(Collectors.joining(", "));
        String terms = IntStream.range(1, 30)
                .mapToObj(i -> "t" + i + ".id = t" + (i - 1) + ".id + 1")
                .collect(Collectors.joining(" AND "));
        assertEquals(
                List.of(List.of(34L)),
                db.query("SELECT t29.id FROM " + tables + " WHERE t0.id = 5 AND " + terms)
                        .toList());
    }

    @Test
    void showsTheOrderOfJoinsAndTheKeysThatPruneAScan() {
        String plan = db.query("EXPLAIN ANALYZE SELECT count(*) FROM b JOIN big ON id = k AND id <> 77")
                .toList()
                .toString();
        assertTrue(
                plan.matches(".*Join inner on .*keeps the second input, whose keys filter big.id.*Scan big.*Scan b.*"),
                plan);
        assertTrue(
                plan.contains("skipped: 6;") && plan.contains("inner join kept 3 rows; its keys filtered big.id"),
                plan);
    }

    @Test
    void joinsInTheBuilder() {
        assertEquals(
                db.query("SELECT s, y FROM a LEFT JOIN b USING (k) ORDER BY x").toList(),
                db.from("a")
                        .join(JoinType.LEFT, db.from("b"), "k")
                        .select("s", "y")
                        .orderBy("x")
                        .run()
                        .toList());
        Query other = db.from("a").as("q").where(col("x").gt(1));
        assertEquals(
                List.of(List.of("y", 4), List.of("x", 4)),
                db.from("a")
                        .as("p")
                        .join(other, col("p", "k").eq(col("q", "k")))
                        .select(col("p", "s"), col("q", "x"))
                        .run()
                        .toList());
    }
}
