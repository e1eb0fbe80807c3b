package dev.bitloom.driver;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.error.BitloomException.Kind;
import dev.bitloom.internal.table.NativeMemory;
import dev.bitloom.internal.table.WriteTurn;
import dev.bitloom.query.Database;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Result;
import dev.bitloom.table.Table;
import dev.bitloom.table.TableAppender;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A statement happens whole or not at all, and says which. */
@Timeout(60)
class WholeStatementsTest {
    private static final String URL = "jdbc:bitloom:?name=whole";

    private Connection connection;
    private Database db;

    @BeforeEach
    void connect() throws SQLException {
        connection = DriverManager.getConnection(URL);
        db = connection.unwrap(Database.class);
        db.execute("CREATE TABLE t AS SELECT 1 AS i, 'a' AS s");
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    private String rows(String sql) {
        try (Result result = db.query(sql)) {
            return result.toList().toString();
        }
    }

    private static <T> CompletableFuture<T> elsewhere(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> Thread.ofPlatform().start(task));
    }

    private static Kind failure(CompletableFuture<?> work) {
        return ((BitloomException)
                        assertThrows(ExecutionException.class, work::get).getCause())
                .kind();
    }

    @ParameterizedTest
    @ValueSource(strings = {"INSERT INTO t VALUES (2, 'b')", "CREATE OR REPLACE TABLE t AS SELECT 2", "DROP TABLE t"})
    void waitingWriterObeysTimeoutAndCancelWhileReadersGoOn(String sql) throws Exception {
        try (var _ = WriteTurn.await(db.table("t").orElseThrow(), () -> {})) {
            assertEquals(Kind.TIMEOUT, failure(elsewhere(db.prepare(sql).withTimeout(Duration.ofMillis(30))::run)));
            Prepared statement = db.prepare(sql);
            CompletableFuture<Result> waiting = elsewhere(statement::run);
            assertEquals("[[1, a]]", elsewhere(() -> rows("FROM t")).get());
            while (!waiting.isDone()) {
                statement.cancel();
                Thread.sleep(5);
            }
            assertEquals(Kind.CANCELLED, failure(waiting));
        }
        assertEquals("[[1, a]]", rows("FROM t"));
    }

    @Test
    void interruptedThreadCanStillDropATable() throws Exception {
        List<String> left = elsewhere(() -> {
                    Thread.currentThread().interrupt();
                    db.drop("t");
                    return db.tableNames();
                })
                .get();
        assertEquals(List.of(), left);
    }

    @Test
    void replacementThatTimesOutLeavesTheTable() {
        for (int millis = 1; millis < 60; millis += 3) {
            db.execute("CREATE OR REPLACE TABLE t AS SELECT 'old' AS s");
            String expected = "[[60000]]";
            try {
                db.prepare("CREATE OR REPLACE TABLE t AS SELECT 'new' || range * 7919 AS s FROM range(60000)")
                        .withTimeout(Duration.ofMillis(millis))
                        .run()
                        .toList();
            } catch (BitloomException late) {
                expected = "[[1]]";
            }
            assertEquals(expected, rows("SELECT count(*) FROM t"));
        }
    }

    @Test
    void failedInsertAndAbandonedAppenderLeaveNoStrings() {
        db.execute("CREATE TABLE n (i INTEGER, s VARCHAR, l VARCHAR[])");
        db.execute("INSERT INTO n SELECT 1, 'a', ['b'] FROM range(100)");
        Table table = db.table("n").orElseThrow();
        long size = table.sizeInBytes();
        long memory = NativeMemory.liveBytes();
        assertThrows(BitloomException.class, () -> db.execute("""
                INSERT INTO n SELECT CASE WHEN range = 449999 THEN 'bad' ELSE '1' END,
                'secret' || range // 8 * 2654435761, ['hidden' || range % 50] FROM range(450000)"""));
        try (TableAppender appender = table.appender()) {
            for (int i = 0; i < 300_000; i++) {
                appender.addRow(i, "secret" + i % 100, null);
            }
        }
        assertEquals(size, table.sizeInBytes());
        assertTrue(NativeMemory.liveBytes() <= memory);
        db.execute("INSERT INTO n SELECT 2, 'c', ['d'] FROM range(100)");
        assertEquals("[[1, a, [b]], [2, c, [d]]]", rows("SELECT DISTINCT * FROM n ORDER BY i"));
    }

    @Test
    void appendersThatOverlapKeepTheirOwnStrings() {
        db.execute("INSERT INTO t SELECT 1, 'a' FROM range(99)");
        Table table = db.table("t").orElseThrow();
        try (TableAppender first = table.appender();
                TableAppender second = table.appender()) {
            for (int i = 0; i < 300_000; i++) {
                first.addRow(i % 10, "first" + i % 10);
                second.addRow(i % 20, "second" + i % 20);
            }
            second.commit();
            db.execute("INSERT INTO t SELECT 3, 'third3' FROM range(100)");
            first.commit();
        }
        assertEquals(
                "[[a, 100], [first, 300000], [second, 300000], [third, 100]]",
                rows("SELECT replace(s, i::VARCHAR, ''), count(*) FROM t GROUP BY 1 ORDER BY 1"));
    }

    @Test
    void batchSeesItsEarlierRowsAndStaysAllOrNothing() throws SQLException {
        PreparedStatement insert = connection.prepareStatement(
                "INSERT INTO t VALUES ((SELECT max(i) + ?::INT FROM main.t), (SELECT max(s) || 'x' FROM t))");
        for (String step : List.of("1", "10", "100")) {
            insert.setString(1, step);
            insert.addBatch();
        }
        insert.executeBatch();
        String expected = "[[1, a], [2, ax], [12, axx], [112, axxx]]";
        assertEquals(expected, rows("FROM t"));
        for (String step : List.of("1", "2", "bad")) {
            insert.setString(1, step);
            insert.addBatch();
        }
        assertEquals(
                0,
                assertThrows(BatchUpdateException.class, insert::executeBatch).getUpdateCounts().length);
        assertEquals(expected, rows("FROM t"));
    }

    @Test
    void rollbackThrowsOnlyAfterAWrite() throws SQLException {
        Statement statement = connection.createStatement();
        connection.setAutoCommit(false);
        statement.executeQuery("FROM t").close();
        assertThrows(SQLException.class, () -> statement.execute("INSERT INTO t VALUES ('bad', '')"));
        connection.rollback();
        statement.execute("INSERT INTO t VALUES (2, 'b')");
        connection.commit();
        connection.rollback();
        PreparedStatement batch = connection.prepareStatement("INSERT INTO t VALUES (3, 'c')");
        batch.addBatch();
        for (Executable write : List.<Executable>of(
                batch::executeBatch, () -> statement.execute("CREATE TABLE u (i INT)"), () -> db.drop("u"))) {
            assertDoesNotThrow(write);
            assertEquals(
                    "0A000",
                    assertThrows(SQLException.class, connection::rollback).getSQLState());
        }
        DatabaseMetaData about = connection.getMetaData();
        assertFalse(about.supportsTransactions());
        assertFalse(about.supportsTransactionIsolationLevel(Connection.TRANSACTION_READ_COMMITTED));
        assertEquals(Connection.TRANSACTION_NONE, about.getDefaultTransactionIsolation());
        assertEquals(Connection.TRANSACTION_NONE, connection.getTransactionIsolation());
    }

    @Test
    void readOnlyConnectionWritesNothingThroughTheJavaApi(@TempDir Path folder) throws SQLException {
        Path file = folder.resolve("t.csv");
        db.execute("COPY t TO ?", file.toString());
        try (Connection guarded = DriverManager.getConnection(URL + "&read_only=true")) {
            Database view = guarded.unwrap(Database.class);
            Table table = view.table("t").orElseThrow();
            for (Executable write : List.<Executable>of(
                    () -> view.execute("INSERT INTO t VALUES (2, 'b')"),
                    () -> view.query("DROP TABLE t"),
                    () -> view.prepare("COPY t TO ?").withTimeout(Duration.ZERO).run(folder + "/u.csv"),
                    () -> view.load("u", file),
                    () -> view.attach("u", file),
                    () -> view.register("u", table),
                    () -> view.drop("t"),
                    table::appender)) {
                assertEquals(
                        Kind.DENIED, assertThrows(BitloomException.class, write).kind());
            }
            table.close();
            assertEquals("[[1, a]]", view.from(table).run().toList().toString());
        }
        assertEquals(List.of("t"), db.tableNames());
        assertFalse(Files.exists(folder.resolve("u.csv")));
    }

    @Test
    void closingDuringExecuteLeavesNoResultOpen() throws Exception {
        for (int round = 0; round < 500; round++) {
            Connection racing = DriverManager.getConnection(URL);
            Statement statement = racing.createStatement();
            db.execute("CREATE OR REPLACE TABLE t AS FROM range(100)");
            long withTable = NativeMemory.liveBytes();
            CompletableFuture<Boolean> client = elsewhere(() -> {
                try {
                    return statement.execute("FROM t");
                } catch (SQLException closed) {
                    return false;
                }
            });
            for (long until = System.nanoTime() + round * 1000L; System.nanoTime() < until; ) {
                Thread.onSpinWait();
            }
            racing.close();
            client.get();
            db.drop("t");
            assertTrue(NativeMemory.liveBytes() < withTable, "A result still holds the table");
        }
    }
}
