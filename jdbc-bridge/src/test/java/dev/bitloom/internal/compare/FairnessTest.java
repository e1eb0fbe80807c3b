package dev.bitloom.internal.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.Bitloom;
import dev.bitloom.query.Database;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Settings;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Neither engine may keep work between runs that the other has to repeat. */
class FairnessTest {
    private static final String QUERY = "SELECT 6 * 7 -- ends in a comment";

    @Test
    void neverSendsTheSameTextTwice() throws SQLException {
        List<String> sent = new ArrayList<>();
        try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
                Comparison comparison = new Comparison(Settings.defaults(), spy(Connection.class, duckDb, sent))) {
            Report report = comparison.run(NamedQuery.parse(QUERY), Duration.ZERO, 5, _ -> {});
            assertEquals(List.of(), report.failed());
        }
        assertTrue(sent.size() > 5, sent::toString);
        assertEquals(sent.size(), Set.copyOf(sent).size(), sent::toString);
    }

    @Test
    void makesBitloomPlanEveryRun() throws Exception {
        try (Database database = Bitloom.open();
                Comparison comparison = new Comparison(Settings.defaults(), null)) {
            assertSame(plan(database.prepare(QUERY)), plan(database.prepare(QUERY)));
            assertNotSame(
                    plan(database.prepare(comparison.unseenText(QUERY))),
                    plan(database.prepare(comparison.unseenText(QUERY))));
        }
    }

    @Test
    void letsDuckDbKeepParquetFooters() throws SQLException {
        try (Peer peer = new DuckDbPeer(1)) {
            assertEquals("true", value(peer, "SELECT current_setting('parquet_metadata_cache')"));
        }
    }

    @Test
    void letsDuckDbKeepTheLayoutOfACsvFile(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("it's [1].csv"), "city;people\nOslo;7\nBern;1\n");
        try (Peer peer = new DuckDbPeer(1)) {
            peer.attach("cities", List.of(file));
            // A view that detected the layout again would find other names.
            Files.writeString(file, "town;size\nOslo;7\nBern;2\n");
            assertEquals("9", value(peer, "SELECT sum(people) FROM cities"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,b\n2024-01-31,\"x\"\"y\"\n", "it's,b\n1,2\n", "1\t31/01/2024\n2\t01/02/2024\n", "a\n"})
    void readsTheSameRowsByTheKeptLayout(String text, @TempDir Path folder) throws Exception {
        Path file = Files.writeString(
                Files.createDirectory(folder.resolve("year=2024")).resolve("t.csv"), text);
        try (Peer peer = new DuckDbPeer(1)) {
            peer.attach("t", List.of(file));
            Connection duckDb = peer.forms().values().iterator().next();
            assertEquals(Answer.of(duckDb, "FROM read_csv('" + file + "')"), Answer.of(duckDb, "FROM t"));
        }
    }

    private static String value(Peer peer, String sql) throws SQLException {
        try (Statement statement = peer.forms().values().iterator().next().createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            assertTrue(rows.next());
            return rows.getString(1);
        }
    }

    // Reuse of a plan shows only in the time, so the test looks at the object that holds the plan.
    private static Object plan(Prepared statement) throws ReflectiveOperationException {
        Field planned = statement.getClass().getDeclaredField("planned");
        planned.setAccessible(true);
        return planned.get(statement);
    }

    private static <T> T spy(Class<T> type, T target, List<String> sent) {
        return type.cast(Proxy.newProxyInstance(
                FairnessTest.class.getClassLoader(), new Class<?>[] {type}, (_, method, arguments) -> {
                    if (method.getName().equals("executeQuery")) {
                        sent.add((String) arguments[0]);
                    }
                    Object result = method.invoke(target, arguments);
                    return result instanceof Statement statement ? spy(Statement.class, statement, sent) : result;
                }));
    }
}
