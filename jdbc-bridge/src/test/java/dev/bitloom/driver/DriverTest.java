package dev.bitloom.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.bitloom.query.Database;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import sqlline.SqlLine;

@Timeout(120)
class DriverTest {
    private static final Path FLIGHTS = Path.of("../examples/flights.parquet");
    private static final String CREATE = "CREATE TABLE flights AS SELECT * FROM '" + FLIGHTS + "'";
    private static final String SLOW =
            "SELECT max(upper(origin || delay || '" + "é".repeat(5000) + "' || distance)) FROM flights";

    @TempDir
    Path folder;

    private static Connection connect(String options) throws SQLException {
        return DriverManager.getConnection("jdbc:bitloom:" + options);
    }

    private static List<String> column(ResultSet rows, String label) throws SQLException {
        List<String> values = new ArrayList<>();
        while (rows.next()) {
            values.add(rows.getString(label));
        }
        return values;
    }

    private static long number(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            assertTrue(rows.next());
            return rows.getLong(1);
        }
    }

    private static void assertState(String state, Executable action) {
        SQLException failure = assertThrows(SQLException.class, action);
        assertEquals(state, failure.getSQLState(), failure.getMessage());
    }

    @Test
    void givesTheClassesAndValuesOfDuckDb() throws SQLException {
        String sql =
                "SELECT true, 1::TINYINT, 2::SMALLINT, 3, 4::BIGINT, 5::HUGEINT, 6::UTINYINT, 7::USMALLINT, 8::UINTEGER,"
                        + " 9::UBIGINT, 1.5::FLOAT, 2.5::DOUBLE, 3.25::DECIMAL(9,2), DATE '1500-02-28', TIME '01:02:03.456789',"
                        + " TIMESTAMP '2020-01-02 03:04:05.678901', INTERVAL 3 DAY, 'é', NULL::INTEGER,"
                        + " '123e4567-e89b-12d3-a456-426614174000'::UUID";
        try (Connection ours = connect("");
                Connection theirs = DriverManager.getConnection("jdbc:duckdb:")) {
            ResultSet actual = ours.createStatement().executeQuery(sql);
            ResultSet expected = theirs.createStatement().executeQuery(sql);
            assertTrue(actual.next() && expected.next());
            for (int i = 1; i <= expected.getMetaData().getColumnCount(); i++) {
                String type = expected.getMetaData().getColumnTypeName(i);
                assertEquals(type, actual.getMetaData().getColumnTypeName(i));
                assertEquals(
                        expected.getMetaData().getColumnType(i),
                        actual.getMetaData().getColumnType(i),
                        type);
                assertEquals(
                        expected.getMetaData().getColumnClassName(i),
                        actual.getMetaData().getColumnClassName(i));
                assertEquals(expected.getObject(i), actual.getObject(i), type);
                assertEquals(expected.wasNull(), actual.wasNull(), type);
            }
            assertFalse(actual.next());
        }
    }

    @Test
    void convertsInGettersButNeverWraps() throws SQLException {
        try (Connection connection = connect("")) {
            ResultSet rows = connection
                    .createStatement()
                    .executeQuery(
                            "SELECT 3000000000 AS big, -2.7 AS d, '12' AS s, TIMESTAMP '2021-03-14 02:30:00' AS t, NULL::INT AS n, 1e300 AS vast");
            assertState("24000", () -> rows.getInt(1));
            assertTrue(rows.next());
            assertState("22003", () -> rows.getInt("big"));
            assertState("22018", () -> rows.getLong("t"));
            assertState("07009", () -> rows.getLong(7));
            assertState("22003", () -> rows.getFloat("vast"));
            assertEquals(-2, rows.getInt("D"));
            assertEquals(12.0, rows.getDouble("s"));
            assertEquals(LocalDateTime.of(2021, 3, 14, 2, 30), rows.getObject("t", LocalDateTime.class));
            assertEquals(
                    Instant.parse("2021-03-13T17:30:00Z"),
                    rows.getTimestamp("t", Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo")))
                            .toInstant());
            assertNull(rows.getObject("n", Long.class));
            assertEquals(0, rows.getInt("n"));
            assertTrue(rows.wasNull());
        }
    }

    @Test
    void bindsParametersAsValues() throws SQLException {
        try (Connection ours = connect("");
                Connection theirs = DriverManager.getConnection("jdbc:duckdb:")) {
            List<Long> counts = new ArrayList<>();
            for (Connection connection : List.of(ours, theirs)) {
                connection.createStatement().execute(CREATE);
                PreparedStatement query = connection.prepareStatement(
                        "SELECT count(*) FROM flights WHERE origin IN (?, ?) AND date >= ? AND delay > ?");
                query.setString(1, "SFO");
                query.setString(2, "x') OR ('1' = '1");
                query.setTimestamp(3, Timestamp.valueOf("2001-03-01 12:00:00"));
                assertThrows(SQLException.class, ours.prepareStatement("SELECT ?")::executeQuery);
                query.setBigDecimal(4, new BigDecimal("4.5"));
                ResultSet rows = query.executeQuery();
                assertTrue(rows.next());
                counts.add(rows.getLong(1));
            }
            assertEquals(counts.get(1), counts.get(0));
            assertTrue(counts.get(0) > 0);
        }
    }

    @Test
    void streamsEveryRowAndHonoursMaxRows() throws SQLException {
        try (Connection connection = connect(FLIGHTS.toString());
                Statement statement = connection.createStatement()) {
            assertEquals(
                    100_000,
                    column(statement.executeQuery("SELECT origin FROM flights"), "origin")
                            .size());
            statement.setMaxRows(7);
            assertEquals(
                    7,
                    column(statement.executeQuery("SELECT origin FROM flights"), "origin")
                            .size());
            ResultSet open = statement.executeQuery("SELECT 1; SELECT 2");
            assertTrue(open.next());
            assertEquals(2, open.getInt(1));
            connection.close();
            assertTrue(open.isClosed() && statement.isClosed());
        }
    }

    @Test
    void opensAFolderAsTables() throws Exception {
        Files.copy(FLIGHTS, folder.resolve("a_b.parquet"));
        Files.writeString(folder.resolve("axb.csv"), "day,n\n01/02/2024,1\n");
        Files.writeString(folder.resolve("README.md"), "Not a table.");
        try (Connection connection = connect(folder + "?threads=1&csv_date_order=dmy")) {
            DatabaseMetaData metadata = connection.getMetaData();
            assertEquals(List.of("a_b", "axb"), column(metadata.getTables(null, null, "%", null), "TABLE_NAME"));
            assertEquals(List.of("a_b"), column(metadata.getTables(null, null, "a\\_b", null), "TABLE_NAME"));
            assertEquals(List.of("DATE", "BIGINT"), column(metadata.getColumns(null, null, "axb", null), "TYPE_NAME"));
            assertEquals(List.of(), column(metadata.getPrimaryKeys(null, null, "axb"), "COLUMN_NAME"));
            assertTrue(column(metadata.getTypeInfo(), "TYPE_NAME").contains("DECIMAL"));
            assertEquals(2, number(connection, "SELECT month(day) FROM axb"));
            assertEquals(1, connection.unwrap(Database.class).settings().threads());
        }
    }

    @Test
    void givesEachFailureItsState() throws SQLException {
        assertState("08001", () -> connect("missing.parquet"));
        assertState("08001", () -> connect("?file_acess=false"));
        assertState("08001", () -> connect("?threads=0"));
        try (Connection connection = connect(FLIGHTS + "?file_access=false&read_only=true");
                Statement statement = connection.createStatement()) {
            assertState("42501", () -> statement.executeQuery("SELECT * FROM '" + FLIGHTS + "'"));
            assertState("25006", () -> statement.execute("DROP TABLE flights"));
            assertState("42601", () -> statement.execute("SELECT 1 +"));
            assertState("42704", () -> statement.execute("SELECT dealy FROM flights"));
            assertState("22018", () -> statement.execute("SELECT origin::INT FROM flights"));
            assertEquals(100_000, number(connection, "SELECT count(*) FROM flights"));
        }
    }

    @Test
    void timesOutAndCancels() throws Exception {
        try (Connection connection = connect(FLIGHTS + "?timeout=1ms")) {
            assertThrows(SQLTimeoutException.class, () -> number(connection, SLOW));
        }
        try (Connection connection = connect(FLIGHTS.toString());
                Statement statement = connection.createStatement()) {
            CompletableFuture<Void> query =
                    CompletableFuture.runAsync(() -> assertState("57014", () -> statement.executeQuery(SLOW)));
            while (!query.isDone()) {
                statement.cancel();
                Thread.sleep(1);
            }
            query.get();
            assertTrue(statement.executeQuery("SELECT 1").next());
        }
    }

    @Test
    void sharesTablesAcrossAPoolUntilItCloses() throws SQLException {
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl("jdbc:bitloom:");
        config.setMaximumPoolSize(3);
        config.setAutoCommit(false);
        try (HikariDataSource pool = new HikariDataSource(config);
                Connection first = pool.getConnection();
                Connection second = pool.getConnection();
                Connection apart = connect("?name=other")) {
            first.createStatement().execute(CREATE);
            first.commit();
            assertEquals(
                    List.of("date", "delay", "distance", "origin", "destination"),
                    column(second.getMetaData().getColumns(null, null, "flights", "%"), "COLUMN_NAME"));
            assertEquals(100_000, number(second, "SELECT count(*) FROM flights"));
            assertState("42704", () -> number(apart, "SELECT count(*) FROM flights"));
        }
        try (Connection later = connect("")) {
            assertEquals(List.of(), later.unwrap(Database.class).tableNames());
        }
    }

    @Test
    void servesSqlLine() throws IOException {
        Path script = Files.writeString(
                folder.resolve("script.sql"),
                CREATE + ";\n!tables\n!columns flights\nSELECT count(*) AS n FROM flights;\n!quit\n");
        ByteArrayOutputStream shown = new ByteArrayOutputStream();
        SqlLine client = new SqlLine();
        client.setOutputStream(shown);
        client.setErrorStream(shown);
        String[] args = {
            "-u",
            "jdbc:bitloom:?name=sqlline",
            "-n",
            "",
            "-p",
            "",
            "--outputformat=csv",
            "--historyFile=" + folder.resolve("history"),
            "--run=" + script
        };
        SqlLine.Status status = client.begin(args, InputStream.nullInputStream(), false);
        String text = shown.toString(StandardCharsets.UTF_8);
        assertEquals(SqlLine.Status.OK, status, text);
        for (String expected : List.of("'flights','TABLE'", "'flights','destination','12','VARCHAR'", "'100000'")) {
            assertTrue(text.contains(expected), text);
        }
        assertFalse(text.contains("Error"), text);
    }
}
