package dev.bitloom.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.Bitloom;
import dev.bitloom.arrow.ArrowTables;
import dev.bitloom.error.BitloomException;
import dev.bitloom.file.LoomFile;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.files.scan.Inputs;
import dev.bitloom.query.Database;
import dev.bitloom.query.Result;
import dev.bitloom.query.Settings;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import dev.bitloom.table.TableAppender;
import dev.bitloom.table.TableBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens to a running service when its files are replaced, and when its tables outgrow their memory. */
class ChangedFilesTest {
    private static final int ROWS = 150_000;
    private static final long[] NUMBERS = numbers(ROWS, 1);
    private static final long SUM = LongStream.of(NUMBERS).sum();
    private static final String QUERY = "SELECT sum(n)::BIGINT FROM t WHERE word <> 'none'";
    private static final Settings TIGHT = Settings.defaults().withTableMemoryLimit(100_000);

    @TempDir
    Path folder;

    private static long[] numbers(int rows, int seed) {
        return new Random(seed).longs(rows, 0, 1 << 24).toArray();
    }

    private static Table table(long[] numbers) {
        Schema schema = Schema.of(new Column("n", DataType.INT64), new Column("word", DataType.STRING));
        try (TableBuilder builder = Table.builder(schema)) {
            for (long n : numbers) {
                builder.addRow(n, "word " + n % 5);
            }
            return builder.build();
        }
    }

    private Path write(String name, long[] numbers) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        try (Table table = table(numbers)) {
            if (name.endsWith(".arrow")) {
                ArrowTables.export(table, file, WriteOptions.defaults());
            } else if (name.endsWith(".parquet")) {
                toParquet(numbers, file);
            } else {
                LoomFile.write(table, file);
            }
        }
        return Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000));
    }

    private static void toParquet(long[] numbers, Path file) throws IOException {
        Path text = Files.write(
                Path.of(file + ".csv"),
                LongStream.of(numbers).mapToObj(Long::toString).toList());
        try {
            Inputs.duck("COPY (FROM read_csv('" + text + "', columns = {n: 'BIGINT'})) TO '" + file
                    + "' (ROW_GROUP_SIZE 20000)");
        } catch (SQLException e) {
            throw new IOException(e);
        }
    }

    // As cp does, and Files.copy does not.
    private void copyOver(Path file, int rows) throws IOException {
        Path other = write("_new" + file.getFileName(), numbers(rows, 2));
        Files.write(file, Files.readAllBytes(other));
        Files.delete(other);
    }

    private static long answer(Database db, String sql) {
        try (Result result = db.query(sql)) {
            assertTrue(result.next());
            return result.getLong(0);
        }
    }

    private static void assertRefused(Path file, Executable read) {
        BitloomException e = assertThrows(BitloomException.class, read);
        String message = String.valueOf(e.getMessage());
        assertEquals(BitloomException.Kind.IO, e.kind(), message);
        assertTrue(message.contains(file.toString()) && message.contains("changed"), message);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, ROWS, 2 * ROWS})
    void keepsLoadedTablesAsTheyWere(int newRows) throws Exception {
        Path file = write("one/t.loom", NUMBERS);
        Path part = write("parts/key=1/a.loom", NUMBERS);
        write("parts/key=2/a.loom", NUMBERS);
        try (Database db = Bitloom.open();
                Connection connection = DriverManager.getConnection("jdbc:bitloom:" + file.getParent());
                Statement statement = connection.createStatement()) {
            db.load("t", file);
            db.load("parts", folder.resolve("parts"));
            db.execute("CREATE TABLE made AS SELECT * FROM '" + file + "'");
            copyOver(file, newRows);
            copyOver(part, newRows);
            assertEquals(SUM, answer(db, QUERY));
            assertEquals(SUM, answer(db, QUERY.replace("FROM t", "FROM made")));
            assertEquals(3 * SUM, answer(db, "SELECT sum(n * key)::BIGINT FROM parts WHERE word <> 'none'"));
            try (ResultSet rows = statement.executeQuery(QUERY)) {
                assertTrue(rows.next());
                assertEquals(SUM, rows.getLong(1));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {10, ROWS, 2 * ROWS})
    void refusesEveryReadOfAMappedFileThatWasCopiedOver(int newRows) throws IOException {
        Path file = write("t.loom", NUMBERS);
        List<Consumer<Table>> reads = List.of(
                table -> table.get(ROWS - 1, 0),
                table -> table.forEachRow(_ -> {}),
                Table::inspect,
                table -> LoomFile.write(table, folder.resolve("copy.loom")),
                table -> {
                    try (TableAppender appender = table.appender()) {
                        appender.addRow(1L, "word 1");
                        appender.commit();
                    }
                });
        List<Table> tables = reads.stream().map(_ -> LoomFile.open(file)).toList();
        try (Database db = Bitloom.open(TIGHT)) {
            db.load("t", file);
            assertEquals(SUM, answer(db, QUERY));
            tables.forEach(table -> assertEquals(NUMBERS[ROWS - 1], table.get(ROWS - 1, 0)));
            copyOver(file, newRows);
            assertRefused(file, () -> answer(db, QUERY));
            for (int i = 0; i < reads.size(); i++) {
                int which = i;
                assertRefused(file, () -> reads.get(which).accept(tables.get(which)));
            }
            assertFalse(Files.exists(folder.resolve("copy.loom")));
            db.execute("CREATE OR REPLACE TABLE t AS SELECT * FROM '" + file + "'");
            assertEquals(LongStream.of(numbers(newRows, 2)).sum(), answer(db, QUERY));
        } finally {
            tables.forEach(Table::close);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"load t.loom", "attach t.loom", "attach t.arrow", "attach t.parquet"})
    void neverGivesAWrongRowOfAResultThatIsBeingRead(String how) throws IOException {
        for (boolean cutShort : new boolean[] {true, false}) {
            Path file = write(cutShort + "/" + how.split(" ", -1)[1], NUMBERS);
            try (Database db = Bitloom.open(TIGHT.withThreads(1))) {
                if (how.startsWith("load")) {
                    db.load("t", file);
                } else {
                    db.attach("t", file);
                }
                try (Result result = db.query("SELECT n FROM t")) {
                    assertTrue(result.next());
                    if (cutShort) {
                        copyOver(file, 10);
                    } else {
                        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                            channel.write(ByteBuffer.allocate(100_000), 20_000);
                        }
                    }
                    assertRefused(file, () -> {
                        for (int row = 1; result.next(); row++) {
                            assertEquals(NUMBERS[row], result.getLong(0));
                        }
                    });
                }
            }
        }
    }

    @Test
    void noticesACopyThatKeptTheTimeOrWasThenDeleted() throws IOException {
        Path file = write("t.loom", NUMBERS);
        try (Table first = LoomFile.open(file);
                Table second = LoomFile.open(file)) {
            first.forEachRow(_ -> {});
            second.forEachRow(_ -> {});
            copyOver(file, ROWS);
            Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000));
            assertRefused(file, () -> first.get(0, 0));
            Files.delete(file);
            assertRefused(file, () -> second.get(0, 0));
        }
    }

    @Test
    void goesOnReadingAMappedFileThatWasRenamedOverOrDeleted() throws IOException {
        Path file = write("t.loom", NUMBERS);
        try (Database db = Bitloom.open(TIGHT)) {
            db.load("t", file);
            Files.move(write("new.loom", numbers(10, 2)), file, StandardCopyOption.ATOMIC_MOVE);
            assertEquals(SUM, answer(db, QUERY));
            Files.delete(file);
            assertEquals(SUM, answer(db, QUERY));
        }
    }

    @Test
    void failsALoadPastTheTableMemoryLimitAndKeepsWorking() throws Exception {
        String create = " AS SELECT * FROM '" + write("t.arrow", NUMBERS) + "'";
        try (Connection connection = DriverManager.getConnection("jdbc:bitloom:?table_memory_limit=800KB");
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE t" + create);
            for (String sql : List.of("CREATE TABLE u" + create, "CREATE TABLE u AS SELECT n + 1 FROM t")) {
                SQLException e = assertThrows(SQLException.class, () -> statement.execute(sql));
                assertEquals("53200", e.getSQLState());
                assertTrue(String.valueOf(e.getMessage()).contains("table_memory_limit"), e.getMessage());
            }
            try (ResultSet rows = statement.executeQuery(QUERY)) {
                assertTrue(rows.next());
                assertEquals(SUM, rows.getLong(1));
            }
            statement.execute("DROP TABLE t");
            statement.execute("CREATE TABLE u" + create);
        }
    }

    @Test
    void failsAnAppendPastTheLimitAndKeepsTheEarlierRows() {
        try (Database db = Bitloom.open(TIGHT)) {
            Table table = table(new long[] {7});
            db.register("t", table);
            BitloomException e = assertThrows(BitloomException.class, () -> append(table, NUMBERS));
            assertEquals(BitloomException.Kind.MEMORY, e.kind());
            append(table, new long[] {8});
            assertEquals(15, answer(db, QUERY));
        }
    }

    private static void append(Table table, long[] numbers) {
        try (TableAppender appender = table.appender()) {
            for (long n : numbers) {
                appender.addRow(n, "other " + n % 3);
            }
            appender.commit();
        }
    }

    @Test
    void namesTheLimitThatAQueryRanInto() {
        try (Database db =
                Bitloom.open(Settings.defaults().withMemoryLimit(100_000).withSpillLimit(0))) {
            db.register("t", table(NUMBERS));
            BitloomException e = assertThrows(BitloomException.class, () -> db.execute("SELECT * FROM t ORDER BY n"));
            assertTrue(String.valueOf(e.getMessage()).contains("Raise memory_limit"), e.getMessage());
        }
    }

    @Test
    void callsAnInterruptACancellation() throws IOException {
        Path loom = write("t.loom", NUMBERS);
        Path arrow = write("t.arrow", NUMBERS);
        Path csv = Files.writeString(folder.resolve("t.csv"), "a,b\n1,2\n");
        try (Database db = Bitloom.open();
                Table table = table(NUMBERS)) {
            List<Executable> works = List.of(
                    () -> LoomFile.verify(loom),
                    () -> db.load("t", loom),
                    () -> db.load("t", arrow),
                    () -> db.load("t", csv),
                    () -> db.load("t", Path.of("../examples/flights.parquet")),
                    () -> Bitloom.importFile(arrow, folder.resolve("out.loom"), WriteOptions.defaults()),
                    () -> LoomFile.write(table, folder.resolve("out.loom")),
                    () -> ArrowTables.export(table, folder.resolve("out.arrow"), WriteOptions.defaults()));
            for (Executable work : works) {
                Thread.currentThread().interrupt();
                try {
                    BitloomException e = assertThrows(BitloomException.class, work);
                    assertEquals(BitloomException.Kind.CANCELLED, e.kind(), e.getMessage());
                } finally {
                    assertTrue(Thread.interrupted());
                }
            }
        }
    }
}
