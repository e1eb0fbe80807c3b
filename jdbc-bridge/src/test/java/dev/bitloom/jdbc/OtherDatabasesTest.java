package dev.bitloom.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.Bitloom;
import dev.bitloom.arrow.ArrowStreams;
import dev.bitloom.error.BitloomException;
import dev.bitloom.query.Database;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Table;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.apache.arrow.c.ArrowArrayStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.duckdb.DuckDBConnection;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OtherDatabasesTest {
    // Row 0 is all nulls, and rows 1 and 2 hold the extremes.
    private static final String TYPES = """
            CREATE TABLE source AS SELECT i AS id, n % 2 = 0 AS flag,
              CASE n WHEN 1 THEN -128 ELSE n % 128 END::TINYINT AS i8, (n % 32768)::SMALLINT AS i16, (-n)::INTEGER AS i32,
              CASE n WHEN 1 THEN -9223372036854775808 WHEN 2 THEN 9223372036854775807 ELSE n END::BIGINT AS i64,
              CASE n WHEN 1 THEN 99999999999999999999999999999999999999 ELSE -n END::HUGEINT AS i128,
              (n % 256)::UTINYINT AS u8, (n % 65536)::USMALLINT AS u16, (4294967295 - n)::UINTEGER AS u32,
              (18446744073709551615 - n)::UBIGINT AS u64, (n / 7)::FLOAT AS f32,
              CASE n WHEN 1 THEN 'nan'::DOUBLE WHEN 2 THEN '-inf'::DOUBLE ELSE n / 7 END AS f64,
              (n % 999 / 10)::DECIMAL(4,1) AS d4, (n / 100)::DECIMAL(18,2) AS d18,
              (n * 1234567890123456789012.12345)::DECIMAL(38,10) AS d38, DATE '1400-01-01' + (n * 5)::INTEGER AS day,
              TIME '00:00:00.000001' + to_seconds(n) AS clock, make_timestamp(n * 1000000007) AS ts,
              make_timestamp(n * 1000000)::TIMESTAMP_S AS ts_s, make_timestamp(n * 1000)::TIMESTAMP_MS AS ts_ms,
              make_timestamp_ns(n * 1000000007) AS ts_ns, ('12:00:00.' || n || '0001')::TIME_NS AS clock_ns,
              [18446744073709551615 - n]::UBIGINT[] AS big_list, [n % 100]::TINYINT[] AS small_list,
              make_timestamptz(n * 1000000007) AS tz,
              to_months(n::INTEGER) + to_days(-n::INTEGER) + to_microseconds(n) AS span,
              repeat('é', n % 20) AS text, encode('a' || chr(0) || n) AS bytes, md5(n::VARCHAR)::UUID AS uuid,
              CASE WHEN n > 1 THEN [n::INTEGER, NULL] WHEN n = 1 THEN [] END AS list
            FROM (SELECT i, nullif(i, 0) AS n FROM range(70000) t(i))""";

    private Connection duckDb;
    private final BufferAllocator allocator = new RootAllocator();

    @BeforeEach
    void connect() throws SQLException {
        duckDb = DriverManager.getConnection("jdbc:duckdb:");
    }

    @AfterEach
    void leavesNothingAllocated() throws SQLException {
        duckDb.close();
        assertEquals(0, allocator.getAllocatedMemory());
        allocator.close();
    }

    private ResultSet query(String sql) throws SQLException {
        return duckDb.createStatement().executeQuery(sql);
    }

    private String text(String sql) throws SQLException {
        try (ResultSet rows = query(sql)) {
            assertTrue(rows.next());
            return rows.getString(1);
        }
    }

    private void assertCopied(Table table, String original) throws SQLException {
        try (table) {
            DuckDbTables.copy(table, duckDb, "the \"copy\"", allocator);
        }
        String copy = "FROM \"the \"\"copy\"\"\"";
        String describe = "SELECT string_agg(column_name || ' ' || column_type, ', ') FROM (DESCRIBE %s)";
        assertEquals(text(describe.formatted(original)), text(describe.formatted(copy)));
        assertEquals(text("SELECT count(*) FROM source"), text("SELECT count(*) " + copy));
        assertEquals("0", text("SELECT count(*) FROM ((" + original + ") EXCEPT ALL (" + copy + "))"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void returnsEveryTypeUnchangedOverArrow(boolean lossless) throws SQLException {
        duckDb.createStatement().execute(TYPES + "; SET arrow_lossless_conversion = " + lossless);
        try (ResultSet rows = query("FROM source")) {
            Table table = DuckDbTables.from(rows, allocator, Policy.BALANCED);
            assertEquals(false, table.get(1, 1));
            assertEquals(BigInteger.valueOf(-2), table.get(2, 6));
            assertCopied(table, "FROM source");
        }
    }

    @Test
    void loadsEveryTypeOfAResultSet() throws SQLException {
        duckDb.createStatement().execute(TYPES.replace("70000", "3000"));
        String sql = "SELECT * EXCLUDE (span) FROM source";
        try (ResultSet rows = query(sql)) {
            assertCopied(JdbcTables.from(rows), sql);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"170141183460469231731687303715884105727", "-170141183460469231731687303715884105728"})
    void returnsIntegersOfMoreDigitsThanADecimalHas(String value) throws SQLException {
        try (ResultSet rows = query("SELECT '" + value + "'::HUGEINT AS vast");
                Table table = DuckDbTables.from(rows, allocator, Policy.FAST)) {
            assertEquals(new BigInteger(value), table.get(0, 0));
            DuckDbTables.copy(table, duckDb, "t", allocator);
            assertEquals(value, text("SELECT vast FROM t"));
        }
    }

    @Test
    void namesTheColumnThatItCannotLoad() throws SQLException {
        try (ResultSet rows = query("SELECT 1 AS a, {'x': 1} AS nested")) {
            String message = assertThrows(BitloomException.class, () -> JdbcTables.from(rows))
                    .getMessage();
            assertTrue(message.contains("\"nested\"") && message.contains("STRUCT"), message);
        }
    }

    @Test
    void leaksNothingWhenDuckDbRefusesTheCopy() throws SQLException {
        duckDb.createStatement().execute("CREATE TABLE taken AS SELECT 1 AS a");
        try (ResultSet rows = query("FROM taken");
                Table table = JdbcTables.from(rows)) {
            assertThrows(SQLException.class, () -> DuckDbTables.copy(table, duckDb, "taken", allocator));
        }
        assertEquals("0", text("SELECT count(*) FROM duckdb_views() WHERE NOT internal"));
    }

    @Test
    void letsDuckDbQueryAResultThroughTheCStream() throws SQLException {
        String late = "SELECT delay FROM '../examples/flights.parquet' WHERE delay > 60";
        try (Database database = Bitloom.open();
                ArrowArrayStream stream = ArrowArrayStream.allocateNew(allocator);
                ArrowArrayStream again = ArrowArrayStream.allocateNew(allocator)) {
            ArrowStreams.export(database.query(late), allocator, stream);
            duckDb.unwrap(DuckDBConnection.class).registerArrowStream("late", stream);
            assertEquals(text("SELECT sum(delay) FROM (" + late + ")"), text("SELECT sum(delay) FROM late"));
            ArrowStreams.export(database.query(late), allocator, again);
            try (Table table = ArrowStreams.from(again, allocator, Policy.FAST)) {
                assertEquals(text("SELECT count(*) FROM (" + late + ")"), String.valueOf(table.rowCount()));
            }
        }
    }
}
