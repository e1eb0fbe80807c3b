package dev.bitloom.query;

import static org.junit.jupiter.api.Assertions.assertNull;

import dev.bitloom.query.fuzz.Oracle;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Large partitions, long values and tables that grew by small inserts give DuckDB's answers in little memory. */
@Timeout(120)
class LargeInputsTest {
    private static final String TABLE =
            "CREATE TABLE t AS SELECT range i, nullif(range * 7919 % 1009, 7) v, range // 50000 g,"
                    + " CASE WHEN range % 11 > 0 THEN 'k' || range * 31 % 977 END s, (range * 13 % 64) / 4 d FROM range(140000)";

    private static Oracle oracle;
    private static Database db;

    @BeforeAll
    static void load() throws SQLException {
        oracle = new Oracle();
        db = Oracle.database(Settings.defaults().withThreads(2).withMemoryLimit(8_000_000));
        execute(TABLE);
        execute("CREATE TABLE grown AS SELECT range i, 'name ' || range % 9000 s FROM range(70000)");
        for (int i = 0; i < 45; i++) {
            execute("INSERT INTO grown VALUES (" + i + ", 'name " + i * 400 + "'), (1, NULL), (2, 'other')");
        }
    }

    private static void execute(String sql) throws SQLException {
        oracle.execute(sql);
        db.execute(sql);
    }

    @AfterAll
    static void close() throws SQLException {
        db.close();
        oracle.close();
    }

    private static void check(String sql) {
        Oracle.Answer expected = oracle.duckDb(sql);
        assertNull(expected.error());
        assertNull(Oracle.difference(expected, Oracle.bitloom(db, sql), false, 1e-9));
    }

    static Stream<String> windows() {
        List<String> byPeers = List.of(
                "rank() OVER w, dense_rank() OVER w, (percent_rank() OVER w * 1e9)::BIGINT, (cume_dist() OVER w * 1e9)::BIGINT",
                "sum(v) OVER w, count(s) OVER w, length(max(s) OVER w), (4 * sum(d) OVER w)::BIGINT",
                "count(*) OVER (w RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING), min(v) OVER (w GROUPS CURRENT ROW),"
                        + " sum(i::HUGEINT << 70) OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING) >> 70");
        List<String> byRows = List.of(
                "row_number() OVER w, ntile(7) OVER w, lag(v) OVER w, length(lead(s, 3000, 'none') OVER w)",
                "sum(v) OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND 2 PRECEDING), max(v) OVER (w ROWS 1500 PRECEDING),"
                        + " count(v) OVER (w ROWS BETWEEN 2 FOLLOWING AND UNBOUNDED FOLLOWING),"
                        + " first_value(v) OVER (w ROWS BETWEEN 3 PRECEDING AND 1 FOLLOWING)");
        return Stream.concat(
                over(byPeers, "ORDER BY v", "ORDER BY g", "PARTITION BY g ORDER BY i // 40000", "PARTITION BY i % 2"),
                over(byRows, "ORDER BY s DESC, i", "PARTITION BY g ORDER BY i", "PARTITION BY v IS NULL ORDER BY -i"));
    }

    private static Stream<String> over(List<String> calls, String... windows) {
        return calls.stream()
                .flatMap(list ->
                        Stream.of(windows).map(window -> "SELECT i, " + list + " FROM t WINDOW w AS (" + window + ")"));
    }

    @ParameterizedTest
    @MethodSource("windows")
    void cutsThroughThePartitionsOfAWindow(String sql) {
        check(
                "SELECT i % 100, sum(coalesce(a, -1)::HUGEINT * i), sum(coalesce(b, -1)::HUGEINT * i), sum(coalesce(c, -1)::HUGEINT * i),"
                        + " sum(coalesce(e, -1)::HUGEINT * i) FROM (SELECT *, 0 FROM (" + sql
                        + ")) r(i, a, b, c, e) GROUP BY 1");
    }

    static Stream<String> queries() {
        String rows = IntStream.range(0, 300)
                .mapToObj(i -> "(" + (i == 5 ? "NULL" : i * 3) + ", 'k" + i * 7 % 977 + "')")
                .collect(Collectors.joining(", "));
        return Stream.concat(
                Stream.of(
                        "SELECT i FROM t WHERE (v, s) IN (" + rows + ")",
                        "SELECT (v, s) NOT IN (" + rows + "), (v, s) IN (" + rows
                                + ", (1, NULL)), count(*) FROM t GROUP BY ALL"),
                """
                SELECT sum(i * r), max(r), min(total) FROM (SELECT i, row_number() OVER () r, sum(v) OVER () total FROM t WHERE v % 3 = 1)
                SELECT max(v - m), max(n) FROM (SELECT v, median(v) OVER () m, count(DISTINCT s) OVER () n FROM t)
                SELECT sum(i * p) FROM (SELECT i, lag(v) OVER () p FROM t)
                SELECT sum(i * p), max(a), min(n), sum(r) FROM (SELECT i, lag(v) OVER () p, arg_max(s, i) OVER () a, count(DISTINCT s) OVER () n, row_number() OVER () r FROM t)
                SELECT count(p), sum(i * q) FROM (SELECT i, lead(v, NULL) OVER (ORDER BY i) p, lag(v) OVER (ORDER BY i) q FROM t)
                WITH k AS (SELECT i * 9000000000000000 a, 1700000000000000000 + i % 100 b FROM t WHERE i < 200) SELECT count(*) FROM k x JOIN k y USING (a, b)
                SELECT length(r), n FROM (SELECT repeat(s, 6000) r, count(*) n FROM t WHERE i < 4 GROUP BY r)
                SELECT row_number() OVER (), count(*) OVER () FROM t WHERE v < 0
                SELECT i, mode(v % 5 * (i % 3)) OVER (ORDER BY i) FROM t WHERE i < 9000 QUALIFY i % 1000 = 999
                SELECT sum(x + len(l) + length(s)) FROM (SELECT l, s, unnest(l) x FROM (SELECT list(i) l, string_agg('é') s FROM t WHERE i < 20000))
                SELECT upper(s), sum(x) FROM (SELECT s || v s, unnest([i, v, 1]) x FROM t WHERE i < 3000) GROUP BY 1
                SELECT sum(length(s)) FROM (SELECT repeat('ab', 20000) || v s FROM t WHERE i < 700 ORDER BY s OFFSET 1)
                SELECT range % 50 * 1000000007, median(range * 7919 % 100003) FROM range(1200000) GROUP BY 1
                SELECT range // 30000 * 1000000007, len(list(range)), list(range)[777] FROM range(900000) GROUP BY 1
                SELECT s, count(*), sum(i) FROM grown GROUP BY s
                SELECT sum(n * k), max(total) FROM (SELECT i // 2 % 69997 * 1000003 k, count(*) n, sum(v) total FROM t GROUP BY k)
                SELECT s, v FROM t ORDER BY s DESC NULLS FIRST, v LIMIT 30 OFFSET 99000
                SELECT s, sum(r * i) FROM (SELECT *, rank() OVER (PARTITION BY s ORDER BY v) + rank() OVER (ORDER BY s) r FROM t) GROUP BY s
                SELECT name, upper(name), count(*) FROM t LEFT JOIN (SELECT i k, s || i % 3 AS name FROM t WHERE i < 900) ON v = k AND i < 2 * k * k GROUP BY ALL
                SELECT upper(substr(s, 6)), count(DISTINCT s), max(s) FROM grown WHERE s LIKE '%00' OR s = 'other' GROUP BY 1
                """.lines());
    }

    static Stream<String> rangeJoins() {
        List<String> conditions = List.of(
                "b.v BETWEEN a.v AND a.v + 2",
                "a.g = b.g AND b.i > a.i - 300 AND b.i <= a.i + 100",
                "a.v >= b.v AND a.v < b.v + CASE WHEN b.i % 997 = 0 THEN 900 ELSE b.i % 3 END",
                "a.d = b.d AND b.v < a.v AND b.i > a.i + 100000",
                "b.d > a.d + 15 AND b.s >= a.s",
                "a.s > b.s AND a.s <= b.s || '5'");
        return Stream.of("", "LEFT", "FULL", "SEMI", "ANTI")
                .flatMap(kind -> conditions.stream()
                        .flatMap(condition -> Stream.of(40, 400)
                                .map(step ->
                                        "SELECT count(*), sum(a.i)" + (kind.matches("SEMI|ANTI") ? "" : ", sum(b.i)")
                                                + " FROM (FROM t WHERE i % 101 = 0) a " + kind
                                                + " JOIN (FROM t WHERE i % " + step
                                                + " = 1 OR i % 997 = 0) b ON " + condition)));
    }

    @ParameterizedTest
    @MethodSource({"queries", "rangeJoins"})
    void givesTheSameRows(String sql) {
        check(sql);
    }
}
