package dev.bitloom.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.error.BitloomException.Kind;
import dev.bitloom.query.fuzz.Oracle;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Names that hide each other, parameters, labels and rare spellings, against DuckDB. */
class HandWrittenSqlTest {
    private static Oracle oracle;
    private static Database db;

    @BeforeAll
    static void load() throws SQLException {
        Schema schema = Schema.of(new Column("id", DataType.INT32), new Column("d", DataType.DATE));
        List<List<Object>> columns = List.of(
                IntStream.range(0, 12).<Object>mapToObj(id -> id).toList(),
                IntStream.range(0, 12)
                        .<Object>mapToObj(id -> LocalDate.of(2024, 1, 29).minusDays(100L * id))
                        .toList());
        oracle = new Oracle();
        oracle.load("t", schema, columns);
        db = Oracle.database(Settings.defaults());
        db.register("t", Table.builder(schema).addColumns(columns.toArray()).build());
    }

    @AfterAll
    static void close() throws SQLException {
        db.close();
        oracle.close();
    }

    private static BitloomException failure(String sql, Object... values) {
        return assertThrows(BitloomException.class, () -> db.execute(sql, values), sql);
    }

    static Stream<String> queries() {
        return """
                SELECT id // 2 AS id FROM t GROUP BY id // 2 ORDER BY id // 2 DESC
                SELECT year(d) AS d, count(*) FROM t GROUP BY year(d) ORDER BY year(d)
                SELECT -id AS id, count(*) FROM t GROUP BY ALL ORDER BY -id
                SELECT -id AS id, count(*) FROM t GROUP BY ALL ORDER BY id
                SELECT -sum(id) AS id FROM t GROUP BY id + 1 ORDER BY id + 1
                SELECT id // 2 AS id FROM t GROUP BY 1 HAVING id > 1 ORDER BY id // 2
                SELECT sum(id) AS total FROM t GROUP BY id % 3 ORDER BY -total
                WITH t AS (SELECT id + 1 AS id FROM t) SELECT max(id) FROM main.t
                SELECT count(*) FROM "main"."t"
                SELECT * FROM ((SELECT id FROM t ORDER BY id LIMIT 5)) ORDER BY id DESC LIMIT 2
                SELECT current_date FROM (SELECT 1 AS "current_date")
                SELECT current_date > d, current_date() > d, CURRENT_TIMESTAMP > d FROM t
                SELECT -170141183460469231731687303715884105728, 0000000000000000000000000000000000000000001
                SELECT date(d + INTERVAL 30 HOUR), date('2024-01-05') FROM t
                SELECT 1, WHERE true
                SELECT memory.main.t.id, main.t.id, memory.t.id, MAIN.T.d FROM memory.main.t
                SELECT main.t.id FROM memory.t WHERE EXISTS (SELECT 1 FROM range(3) WHERE range = main.t.id)
                SELECT main.t.id FROM (SELECT {'id': 5} AS t) main
                SELECT information_schema.tables.table_schema FROM system.information_schema.tables WHERE table_name = 't'
                SELECT INTERVAL '2' MILLENNIA, INTERVAL 2 CENTURIES, INTERVAL '2 days' span, INTERVAL '2' AS mins
                SELECT grouping(), grouping_id(), count(*) FROM t GROUP BY CUBE (id % 2, id % 3)
                SELECT grouping(), count(*) FROM t GROUP BY GROUPING SETS ((id % 2), (id % 3)), id % 5
                SELECT 'EU' AS r, 'EU', upper('EU'), r || 'x', grouping(r), count(*) FROM t GROUP BY ROLLUP (r)
                SELECT 'EU' AS r, 'EU' AS s, count(*) FROM t GROUP BY ROLLUP (r, s)
                SELECT 'EU', id % 2, count(*) FROM t GROUP BY CUBE (1, 2)
                SELECT 1 + 1, 2, (1 + 1) * 3, sum(1 + 1) FROM t WHERE id > 1 + 1 GROUP BY GROUPING SETS ((1 + 1), ())
                SELECT 'EU' AS r, count(*) FROM t WHERE r = 'EU' GROUP BY ROLLUP (r) HAVING r IS NULL
                SELECT 'year' AS c, date_trunc('year', max(d)) FROM t GROUP BY ROLLUP (c)
                SELECT *, 'EU', count(*) FROM t GROUP BY ROLLUP (3, 1, 2)
                SELECT id, coalesce(1, id) AS c, rank() OVER (PARTITION BY c) FROM t GROUP BY ROLLUP (id, c)
                SELECT sum(x ORDER BY o), avg(x ORDER BY o), sum(x ORDER BY o DESC) FROM (VALUES (1e16, 1), (-1e16, 3), (1, 2), (1, 4)) v(x, o)
                SELECT id % 2, sum(if(id % 4 = 0, 1e16, id::DOUBLE) ORDER BY -id) FILTER (id > 1) FROM t GROUP BY 1 ORDER BY 1
                SELECT sum(id::DOUBLE ORDER BY d), sum(DISTINCT id::FLOAT ORDER BY id::FLOAT) FROM t WHERE id < 0
                SELECT sum(range) FROM range(1000000000000000) LIMIT 0
                SELECT * FROM (SELECT range % 7 FROM range(1000000000000000) GROUP BY 1 LIMIT 0) UNION ALL SELECT 1
                """.lines();
    }

    @ParameterizedTest
    @MethodSource("queries")
    void answersAsDuckDbDoes(String sql) {
        Oracle.Answer expected = oracle.duckDb(sql);
        assertNull(expected.error(), sql);
        assertNull(Oracle.difference(expected, Oracle.bitloom(db, sql), sql.contains("ORDER BY"), 0), sql);
    }

    @Test
    void refusesAnUnknownUnitThatWouldBecomeAnAlias() {
        for (String sql : List.of(
                "SELECT INTERVAL '2' mins", "SELECT d + INTERVAL '2' fortnights FROM t", "SELECT INTERVAL 2 ms")) {
            assertTrue(failure(sql).getMessage().contains("a unit from MICROSECONDS to MILLENNIA"), sql);
        }
    }

    @Test
    void suggestsACastOnlyWhereOneCanHelp() {
        for (String call : List.of("upper(1)", "abs(d::VARCHAR)", "d::VARCHAR + 1", "coalesce(id, d::VARCHAR)")) {
            assertTrue(failure("SELECT " + call + " FROM t").getMessage().endsWith("A CAST may help."), call);
        }
        for (String call : List.of(
                "max(id, 2)",
                "quantile_cont(id, [0.5])",
                "repeat([1], 2)",
                "abs(INTERVAL 1 DAY)",
                "date_trunc('day', INTERVAL 1 DAY)",
                "time_bucket(INTERVAL 1 DAY, d, d)")) {
            String message = failure("SELECT " + call + " FROM t").getMessage();
            assertTrue(message.endsWith("is not supported."), message);
        }
    }

    @Test
    void quotesKeywordsInLabelsAsDuckDbDoes() throws SQLException {
        try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:")) {
            List<String> words = new ArrayList<>(List.of("date", "price", "Value", "a b"));
            ResultSet keywords = duckDb.createStatement()
                    .executeQuery("SELECT DISTINCT keyword_name FROM duckdb_keywords() WHERE keyword_name <> 'value'");
            while (keywords.next()) {
                words.add(keywords.getString(1));
            }
            String sql = "SELECT year(min(DATE '2020-01-01')), ifnull(1, 2), if(true, 1, 2), left('a', 1), "
                    + String.join(
                            ", ", words.stream().map("sum(\"%s\")"::formatted).toList()) + " FROM (SELECT "
                    + String.join(
                            ", ", words.stream().map("1 AS \"%s\""::formatted).toList()) + ")";
            ResultSet expected = duckDb.createStatement().executeQuery(sql);
            Schema schema = db.prepare(sql).schema();
            for (int i = 0; i < schema.size(); i++) {
                assertEquals(
                        expected.getMetaData().getColumnLabel(i + 1),
                        schema.column(i).name());
            }
        }
    }

    @Test
    void numbersColumnsWhoseNamesDifferOnlyInCase() {
        Schema schema = Schema.of(new Column("a", DataType.INT32), new Column("A", DataType.INT32));
        Table table = Table.builder(schema).addColumns(List.of(1), List.of(2)).build();
        db.register("cases", table);
        assertEquals(
                List.of(List.of(1, 1, 2)),
                db.query("SELECT a, \"A\", a_1 FROM cases").toList());
        assertEquals("A_1", db.query("DESCRIBE cases").toList().getLast().getFirst());
        assertEquals(List.of(List.of(2)), db.from(table).select("A").run().toList());
    }

    @Test
    void takesNumberedParameters() {
        assertEquals(
                List.of(List.of("b", "c", "a", "a")),
                db.query("SELECT $2, ?, $1, ?1", "a", "b", "c").toList());
        assertEquals(1, db.prepare("SELECT $1 FROM t WHERE id = $1 LIMIT $1").parameterCount());
        assertEquals(
                "The statement has the parameter $3, but not $2.",
                failure("SELECT $1, $3", 1, 2, 3).getMessage());
        assertEquals(Kind.SYNTAX, failure("SELECT $0").kind());
        assertEquals(Kind.SYNTAX, failure("SELECT $99999999999").kind());
    }

    @Test
    void takesAFileNameAsAParameter() {
        Prepared query = db.prepare("FROM read_parquet(?, hive_partitioning = true, union_by_name = true)");
        for (String name : List.of("a'.parquet", "b.parquet")) {
            assertEquals(
                    name + " does not exist.",
                    assertThrows(BitloomException.class, () -> query.run(name)).getMessage());
        }
        assertEquals(Kind.INVALID, failure("FROM read_csv($1)", 5).kind());
        try (Database shut = Oracle.database(Settings.defaults().withFileAccess(false))) {
            assertEquals(
                    Kind.DENIED,
                    assertThrows(BitloomException.class, () -> shut.execute("FROM read_csv(?)", "a"))
                            .kind());
        }
    }

    @ParameterizedTest
    @CsvSource({"random,", "md5,", "format,", "ant,", "lenght,length", "cuont,count", "nwo,now"})
    void suggestsOnlyCloseNamesOfFunctions(String typed, String meant) {
        assertEquals(
                "The function " + typed + " is not supported."
                        + (meant == null ? "" : " Did you mean \"" + meant + "\"?"),
                failure("SELECT " + typed + "(1)").getMessage());
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            TABLE t => TABLE
            SHOW t => SHOW
            FROM (DESCRIBE t) => DESCRIBE
            EXPLAIN (ANALYZE) FROM t => options
            SELECT count(t.*) FROM t => *
            SELECT * LIKE 'i%' FROM t => LIKE
            SELECT * EXCLUDE (t.id) FROM t => table's name
            SELECT 1::FLOAT(30) => precision
            SELECT $name => named parameter
            FROM read_parquet('a', hive_partitioning = false) => hive_partitioning
            FROM read_parquet('a' || 'b') => file names
            """)
    void refusesByNameWhatItDoesNotRun(String sql, String name) {
        BitloomException refusal = failure(sql);
        assertEquals(Kind.UNSUPPORTED, refusal.kind(), refusal.getMessage());
        assertTrue(refusal.getMessage().contains(name), refusal.getMessage());
    }
}
