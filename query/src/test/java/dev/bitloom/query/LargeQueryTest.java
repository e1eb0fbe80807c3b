package dev.bitloom.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.query.fuzz.Oracle;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries on enough rows for every way of grouping and sorting, against DuckDB. */
class LargeQueryTest {
    private static final int ROWS = 600_000;

    private static Oracle oracle;
    private static Database db;

    @BeforeAll
    static void load() throws SQLException {
        // Both engines derive the same columns from the row numbers.
        String columns = """
                SELECT id, id // 3 AS sorted, id // 100000 AS few, id * 7919 % 300007 * 30000000000000 AS sparse,
                    CASE WHEN id % 11 > 0 THEN id * 31 % 200003 END AS dense, 'k' || id * 13 % 250007 AS text,
                    CASE id % 10 WHEN 0 THEN NULL WHEN 1 THEN '' ELSE 'note ' || id END AS own,
                    'n' || id % 5003 AS coded, id * 17 % 1001 / 7 AS real,
                    CASE WHEN id < 400000 THEN id ELSE 799999 - id END * 1000 AS folded""";
        oracle = new Oracle();
        oracle.execute("CREATE TABLE t AS " + columns + " FROM range(" + ROWS + ") AS r(id)");
        db = Oracle.database(Settings.defaults().withThreads(3));
        db.register("r", numbers(ROWS));
        db.execute("CREATE TABLE t AS " + columns + " FROM r");
    }

    static Table numbers(int count) {
        return Table.builder(Schema.of(new Column("id", DataType.INT64)))
                .addColumns(LongStream.range(0, count).toArray())
                .build();
    }

    @AfterAll
    static void close() throws SQLException {
        db.close();
        oracle.close();
    }

    private static void agrees(String sql) {
        Oracle.Answer expected = oracle.duckDb(sql);
        assertNull(expected.error());
        assertNull(Oracle.difference(expected, Oracle.bitloom(db, sql), true, 1e-9), sql);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sorted",
                "sorted * 1000",
                "few * 10000000000",
                "folded",
                "dense / 4",
                "sorted * 7919 % 300007 * 30000000000000",
                "sparse",
                "dense",
                "dense, few",
                "text",
                "coded",
                "left(coded, 3)",
                "sparse, sorted",
                "text, real",
                "real"
            })
    void groupsByKeysOfEveryShape(String keys) {
        agrees("SELECT count(*), sum(n * n), sum(s % 1009), sum(least), max(m), sum(d), sum(q), sum(v) FROM ("
                + "SELECT count(*) AS n, sum(sparse) AS s, min(dense) AS least, max(text) AS m, count(DISTINCT few) AS d,"
                + " median(id) AS q, var_pop(real) AS v FROM t WHERE id % 10 < 9 GROUP BY " + keys + ")");
        agrees("SELECT " + keys + ", count(*) AS n FROM t GROUP BY ALL ORDER BY n DESC, " + keys + " LIMIT 50");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sparse DESC",
                "dense NULLS FIRST",
                "text",
                "coded DESC, real",
                "few DESC",
                "id % 7 DESC, id * 31 % 1009",
                "id % 3, CASE id % 9973 WHEN 0 THEN NULL WHEN 1 THEN -sparse WHEN 2 THEN sparse ELSE id % 50 END DESC, coded",
                "CASE id % 9973 WHEN 0 THEN NULL WHEN 1 THEN -id WHEN 2 THEN id ELSE 5 END NULLS FIRST, real",
                "dense % 2 NULLS FIRST, sparse",
                "sparse::HUGEINT * id"
            })
    void sortsWholeTablesAndTheirTops(String keys) {
        agrees("SELECT id FROM t ORDER BY " + keys + ", id LIMIT 30");
        agrees("SELECT id FROM t ORDER BY " + keys + ", id LIMIT 30 OFFSET 70000");
        agrees("SELECT id FROM t ORDER BY " + keys + ", id OFFSET " + (ROWS - 3000));
    }

    @Test
    void keepsTheOrderOfTheTableAndOfTies() {
        agrees("SELECT id, text FROM t WHERE dense % 1000 = 7");
        assertEquals(
                db.query("SELECT id FROM t ORDER BY coded, id LIMIT 500").toList(),
                db.query("SELECT id FROM t ORDER BY coded LIMIT 500").toList());
    }

    private static String analysis(String sql) {
        return db.query("EXPLAIN ANALYZE " + sql).toList().toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"= ''", "<> ''", "= 'note 77'", "<> 'note 77'", "= 'note 70'", "<> 'longer than any'"})
    void comparesStringsThatHaveNoDictionary(String test) {
        agrees("SELECT count(*), sum(id), min(own), max(own), arg_max(own, id) FROM t WHERE own " + test);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT CASE WHEN dense < 9 THEN 'a' WHEN real > 99 THEN NULL WHEN few = 2 THEN 'b' ELSE 'a' END AS k, count(DISTINCT few), count(*) FROM t GROUP BY k ORDER BY k",
                "SELECT count(*) FILTER (text < coded || own), count(*) FILTER (own >= 'note 123' || few), count(*) FILTER (own = 'note 1234' || few), count(*) FILTER (coded || chr(0) > coded) FROM t",
                "SELECT sum(greatest(id, sorted * 4, folded)), sum(least(dense, id)), sum(round((id - 9000) * 0.001, 2)), sum((real - 70)::INTEGER), sum(TRY_CAST(real AS TINYINT)), sum(coalesce(dense / 4, real)) FROM t",
                "SELECT count(*) FROM t WHERE id % 5000 = 1 AND coded LIKE '%1'",
                "SELECT count(*) FROM t WHERE id % 100 = 1 AND coded LIKE 'x%'",
                "SELECT count(*) FROM t WHERE id % 100 > 0 OR coded LIKE 'n%'",
                "SELECT count(*), max(upper(coded) || 'é') FROM t WHERE coded <> 'n1' AND few < 5",
                "SELECT count(*) FROM t WHERE id % 5003 = 7 AND substring(coded, 2)::TINYINT = 7",
                "SELECT few, count(DISTINCT sorted * 7919 % 300007 * 30000000000000) FROM t GROUP BY few ORDER BY few",
                "SELECT sum(sparse), sum(-sparse), sum(round(real)), count(*) FILTER (real > few * 20.0::DOUBLE) FROM t",
                "SELECT strftime(epoch_ms(id * 997), '%d %H:%M') AS m, max(dense::VARCHAR), min(strftime(epoch_ms(id * 99991), '%j')) FROM t GROUP BY m ORDER BY m",
                "SELECT lower(chr(id::INTEGER) || 'ÄЯx'), upper('я' || chr(id::INTEGER)) FROM t WHERE id < 55296 OR id BETWEEN 57344 AND 126000",
                "SELECT sum((id * 100.37)::FLOAT::DOUBLE::BIGINT), 18288929.02::FLOAT, round(0.49999999999999994::DOUBLE) FROM t"
            })
    void takesShortcutsWithoutChangingTheAnswer(String sql) {
        agrees(sql);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dense", "real", "long", "cut", "sparse::HUGEINT << 40"})
    void findsTheFirstRowsWhereBoundsRuleOutRowGroups(String key) throws SQLException {
        String texts =
                "'the same start ' || dense || id % 5 AS long, repeat('-', 57 + id % 2) || dense || id % 5 AS cut";
        String table = "CREATE OR REPLACE TABLE k AS SELECT id, " + key + " AS k FROM (SELECT *, " + texts + " FROM t)";
        oracle.execute(table);
        db.execute(table);
        for (String order : List.of("", "DESC", "NULLS FIRST", "DESC NULLS FIRST")) {
            for (String rows : List.of("1", "3 OFFSET 2", "9", "11")) {
                agrees("SELECT k, id FROM k ORDER BY k " + order + ", id DESC LIMIT " + rows);
                agrees("SELECT k, id FROM k WHERE id % 7 = 3 ORDER BY k " + order + ", id LIMIT " + rows);
            }
        }
    }

    @Test
    void explainsWhatWasSkippedFilteredAndDecoded() {
        String plan = analysis("SELECT max(dense) FROM t WHERE id < 131072 AND real > 5");
        assertTrue(plan.contains("row groups: 10, skipped: 8;"), plan);
        plan = analysis("SELECT sum(dense) FROM t WHERE few = 2");
        assertTrue(plan.matches(".*filtered while packed: [1-9].*"), plan);
        db.execute("CREATE TABLE u AS SELECT 'the same start ' || id * 7919 % 600011 AS k FROM t");
        plan = analysis("SELECT k FROM u ORDER BY k DESC LIMIT 2");
        assertTrue(plan.contains("decoded: 2;"), plan);
        plan = analysis("SELECT text FROM t LIMIT 5");
        assertTrue(plan.contains("decoded: 1; rows: 65536"), plan);
    }
}
