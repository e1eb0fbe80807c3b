package dev.bitloom.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The types of parameters and the nested values that they take, in a JVM whose zone is five hours behind UTC. */
class ParametersTest {
    private static final Timestamp NOON = Timestamp.from(Instant.parse("2024-01-01T12:00:00Z"));
    private static final String INSTANT = "2024-01-01 12:00:00+00";
    private static final String LOCAL = "2024-01-01 07:00:00";

    private final TimeZone zone = TimeZone.getDefault();
    private Connection connection;

    @BeforeEach
    void connect() throws SQLException {
        TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
        connection = DriverManager.getConnection("jdbc:bitloom:?name=parameters");
    }

    @AfterEach
    void close() throws SQLException {
        TimeZone.setDefault(zone);
        connection.close();
    }

    private PreparedStatement run(String sql, Object... values) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int i = 0; i < statement.getParameterMetaData().getParameterCount(); i++) {
            statement.setObject(i + 1, values[i % values.length]);
        }
        statement.execute();
        return statement;
    }

    private ResultSet row(String sql, Object... values) throws SQLException {
        ResultSet rows = run(sql, values).getResultSet();
        assertTrue(rows.next());
        return rows;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "c = ?",
                "c = (SELECT ?)",
                "c IN (SELECT ?)",
                "c IN (VALUES (?), (?))",
                "c IN (SELECT unnest([?]))",
                "? IN (SELECT c FROM moments)",
                "EXISTS (FROM (SELECT ? AS p) WHERE p = c)",
                "c = (SELECT ?) AND l = (SELECT ?)",
                "c >= (WITH w AS (SELECT ? AS p) SELECT max(p) FROM w) AND c <= ?"
            })
    void findsAnInstantThroughASubquery(String condition) throws SQLException {
        Timestamp noon = Timestamp.from(Instant.parse("2024-01-15T12:00:00Z"));
        run(
                "CREATE TABLE moments AS SELECT TIMESTAMPTZ '2024-01-15 12:00:00+00' AS c, TIMESTAMP '2024-01-15 07:00:00' AS l");
        assertEquals(
                1, row("SELECT count(*) FROM moments WHERE " + condition, noon).getInt(1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            %s           | c      | VALUES (?)
            %s           | c      | SELECT ?
            %s           | c      | BY NAME SELECT ? AS c FROM range(3) ORDER BY range
            %s           | c      | SELECT ? UNION SELECT ?
            %s           | c      | FROM (VALUES (?), (?))
            %s           | c      | WITH w AS (SELECT ? AS x) SELECT DISTINCT x FROM w, range(2)
            %s           | c      | SELECT CASE WHEN range >= 0 THEN ? END FROM range(2)
            %s           | c      | SELECT ? + range * INTERVAL 0 DAY FROM range(2) WHERE ?::TIME = '07:00:00'
            %s           | c      | VALUES ((SELECT ?))
            %s[]         | c[2]   | VALUES ([NULL, ?])
            %s[][]       | c[1][1]| SELECT [[?]] FROM range(2)
            STRUCT(t %s) | c.t    | VALUES ({'t': ?})
            STRUCT(t %s, n BIGINT) | c.t | SELECT {'n': range, 't': ?} FROM range(2)
            STRUCT(t %s, z TIMESTAMPTZ, l TIMESTAMP) | c.t | VALUES ({'l': ?, 't': ?, 'z': now()})
            MAP(INT, %s) | c[1]   | VALUES (MAP {1: ?})
            """)
    void timestampIsAnInstantExactlyWhereItsColumnHasAZone(String type, String read, String source)
            throws SQLException {
        for (Map.Entry<String, String> expected :
                Map.of("TIMESTAMPTZ", INSTANT, "TIMESTAMP", LOCAL).entrySet()) {
            run("CREATE OR REPLACE TABLE t (c " + type.replace("%s", expected.getKey()) + ")");
            run("INSERT INTO t " + source, NOON);
            assertEquals(
                    expected.getValue(),
                    row("SELECT string_agg(DISTINCT (" + read + ")::VARCHAR) FROM t")
                            .getString(1));
        }
    }

    @Test
    void timestampsInsideAParameterAreInstantsToo() throws SQLException {
        run("CREATE TABLE t (z TIMESTAMPTZ[], l TIMESTAMP[])");
        Timestamp[] times = {NOON};
        for (Object list : List.of(List.of(NOON), times, connection.createArrayOf("timestamp", times))) {
            run("INSERT INTO t VALUES (?, ?)", list);
            run("INSERT INTO t SELECT $1, $1", list);
        }
        ResultSet stored = row("SELECT z[1], l[1], count(*) FROM t WHERE z = ? AND l = [?] GROUP BY ALL", times, NOON);
        assertEquals(
                List.of(INSTANT, LOCAL, "6"), List.of(stored.getString(1), stored.getString(2), stored.getString(3)));
        assertEquals(
                INSTANT,
                row("SELECT (?)[1]", connection.createArrayOf("timestamptz", times))
                        .getString(1));
        Object struct = connection.createStruct("STRUCT(z TIMESTAMPTZ, l TIMESTAMP)", new Object[] {NOON, NOON});
        assertEquals(
                INSTANT + LOCAL, row("SELECT ($1).z || '' || ($1).l", struct).getString(1));
        assertEquals(INSTANT, row("SELECT ? UNION ALL SELECT now()", NOON).getString(1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'a': 1, 'b': 'x', 'c': NULL::DATE}",
                "{'in': {'l': [1.5, NULL]}, 'm': MAP {'k': {'v': 1}}, 'i': INTERVAL 3 DAY, 'b': 'x'::BLOB}",
                "[{'a': 1}, NULL, {'a': NULL}]",
                "MAP {'k': {'v': [2::BIGINT]}}",
                "[]::VARCHAR[]",
                "{'skipped': [TIMESTAMP '2024-03-10 02:30:00'], 'z': TIMESTAMPTZ '2024-01-01 12:00:00+00'}"
            })
    void nestedValueThatWasReadCanBeBound(String literal) throws SQLException {
        run("CREATE TABLE t AS SELECT " + literal + " AS c");
        Object read = row("FROM t").getObject(1);
        run("INSERT INTO t VALUES (?)", read);
        assertEquals(
                2,
                row("SELECT count(*) FROM t WHERE c IS NOT DISTINCT FROM ?", read)
                        .getInt(1));
    }

    @Test
    void bindsAStructOfAnotherDriver() throws SQLException {
        try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
                ResultSet theirs = duckDb.createStatement().executeQuery("SELECT {'a': 1, 'b c': ['x']}")) {
            theirs.next();
            assertEquals(
                    "{'a': 1, 'b c': [x]}", row("SELECT ?", theirs.getObject(1)).getString(1));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "text, VARCHAR",
        "int4, INTEGER",
        "float8, DOUBLE",
        "bool, BOOLEAN",
        "varchar(9), VARCHAR",
        "int[], INTEGER[]"
    })
    void arrayTakesEveryNameOfAType(String name, String type) throws SQLException {
        assertEquals(type, connection.createArrayOf(name, new Object[0]).getBaseTypeName());
    }

    @Test
    void refusesAnUnknownTypeAndAStructOfTheWrongSize() {
        assertThrows(SQLException.class, () -> connection.createArrayOf("money", new Object[0]));
        assertThrows(SQLException.class, () -> connection.createStruct("STRUCT(a INT)", new Object[] {1, 2}));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            INSERT INTO sales VALUES (?, ?, ?, ?)                       | INTEGER DECIMAL(9,2) DATE VARCHAR
            INSERT INTO sales (day, id) VALUES (?, 1), (NULL, ?)        | DATE INTEGER
            INSERT INTO sales (price) SELECT ? FROM sales WHERE day > ? | DECIMAL(9,2) DATE
            FROM sales WHERE id IN (?, ?) AND ? < price LIMIT ?         | INTEGER INTEGER DECIMAL(9,2) BIGINT
            FROM sales WHERE day BETWEEN ? AND ? AND note LIKE ?        | DATE DATE VARCHAR
            SELECT ?::UUID, ?, coalesce(price, ?), id + ? FROM sales    | UUID ANY DECIMAL(9,2) INTEGER
            FROM sales WHERE EXISTS (FROM sales WHERE note = ?)         | VARCHAR
            COPY (FROM sales WHERE id = ?) TO ?                         | INTEGER VARCHAR
            FROM read_parquet(?)                                        | ANY
            """)
    void parametersHaveTheTypesThatTheyAreConvertedTo(String sql, String types) throws SQLException {
        run("CREATE TABLE sales (id INTEGER, price DECIMAL(9,2), day DATE, note VARCHAR)");
        ParameterMetaData marks = connection.prepareStatement(sql).getParameterMetaData();
        List<String> names = new ArrayList<>();
        for (int i = 1; i <= marks.getParameterCount(); i++) {
            names.add(marks.getParameterTypeName(i));
        }
        assertEquals(types, String.join(" ", names));
    }

    @Test
    void describesADecimalParameter() throws SQLException {
        ParameterMetaData marks =
                connection.prepareStatement("SELECT ?::DECIMAL(9,2)").getParameterMetaData();
        assertEquals(
                List.of(Types.DECIMAL, 9, 2, true, "java.math.BigDecimal"),
                List.of(
                        marks.getParameterType(1),
                        marks.getPrecision(1),
                        marks.getScale(1),
                        marks.isSigned(1),
                        marks.getParameterClassName(1)));
        assertThrows(SQLException.class, () -> marks.getParameterType(2));
    }

    @Test
    void urlMayHaveSeparatorsWithoutOptions(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("a.csv"), "n\n1\n");
        for (String rest : List.of("?", ";", "?&threads=1", "?threads=1&", ":memory:?")) {
            DriverManager.getConnection("jdbc:bitloom:" + rest).close();
        }
        for (String rest : List.of("?", ";", "/a.csv?", "/a.csv?&threads=1")) {
            try (Connection other = DriverManager.getConnection("jdbc:bitloom:" + folder + rest)) {
                assertTrue(other.createStatement().executeQuery("FROM a").next());
            }
        }
    }
}
