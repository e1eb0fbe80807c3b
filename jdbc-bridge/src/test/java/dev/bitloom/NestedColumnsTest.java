package dev.bitloom;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.file.LoomFile;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.driver.type.JdbcValues;
import dev.bitloom.internal.files.scan.Inputs;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import dev.bitloom.table.TableBuilder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NestedColumnsTest {
    @TempDir
    Path folder;

    private BothEngines both;

    @BeforeEach
    void connect() throws SQLException {
        both = new BothEngines();
    }

    @AfterEach
    void close() throws SQLException {
        both.close();
    }

    @Test
    void answersAndFailsAsDuckDbDoes() throws Exception {
        for (String sql :
                Files.readAllLines(Path.of(getClass().getResource("nested.sql").toURI()))) {
            if (sql.startsWith("! ")) {
                assertThrows(SQLException.class, () -> BothEngines.run(both.duck, sql.substring(2)), sql);
                assertTrue(both.refused(sql.substring(2), "").getSQLState().matches("22...|42..."), sql);
            } else {
                both.assertSame(sql);
            }
        }
    }

    /** The file in the three formats that keep types, each written from the one before. */
    private List<Path> trips(Path source) {
        List<Path> files = new ArrayList<>(List.of(source));
        for (String extension : List.of("loom", "arrow", "parquet")) {
            Path next = folder.resolve("trip." + extension);
            Bitloom.exportFile(files.getLast(), next, WriteOptions.defaults().withOverwrite(true));
            files.add(next);
        }
        return files;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "datapage_v2.snappy",
                "list_columns",
                "nested_maps.snappy",
                "nullable.impala",
                "nulls.snappy",
                "repeated_primitive_no_list"
            })
    void readsTheNestedFilesOfTheCorpusAsDuckDbDoes(String name) throws SQLException {
        Path source = Inputs.corpus("parquet/" + name + ".parquet");
        List<Path> files = trips(source);
        for (Path file : files) {
            both.assertSame("FROM '" + source + "'", "FROM '" + file + "'");
        }
        both.assertSame("FROM '" + files.getLast() + "'");
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 3", "2, 1, 2", "3, 65, 2", "4, 700, 3", "5, 1500, 9", "6, 1025, 9999", "7, 300, 4", "8, 2100, 5"
    })
    void keepsRandomTablesThroughEveryFormat(int seed, int count, int rarity) throws SQLException {
        RandomNested random = new RandomNested(new SplittableRandom(seed));
        List<Column> columns = new ArrayList<>(List.of(new Column("id", DataType.INT32)));
        IntStream.range(0, 5).forEach(i -> columns.add(new Column("c" + i, random.type(4))));
        List<List<Object>> rows = new ArrayList<>();
        Path saved = folder.resolve("saved.loom");
        try (TableBuilder builder = Table.builder(new Schema(columns), Policy.values()[seed % 3])) {
            for (int row = 0; row < count; row++) {
                Object[] values = columns.stream()
                        .map(column -> random.value(column.type(), rarity))
                        .toArray();
                values[0] = row;
                builder.addRow(values);
                rows.add(Arrays.asList(values));
            }
            try (Table table = builder.build()) {
                LoomFile.write(table, saved);
            }
        }
        assertEquals(count, LoomFile.verify(saved));
        List<Path> files = trips(saved);
        Path theirs = folder.resolve("theirs.parquet");
        BothEngines.run(both.duck, "CREATE TABLE t AS FROM '" + files.getLast() + "'");
        BothEngines.run(both.duck, "COPY t TO '" + theirs + "' (PARQUET_VERSION V" + (1 + seed % 2) + ")");
        files.add(theirs);
        List<String> fields = new ArrayList<>();
        columns.forEach(column -> addFields(column.name(), column.type(), fields));
        for (Path file : files) {
            try (Table table = Inputs.load(file)) {
                assertEquals(
                        columns.stream().map(Column::type).toList(),
                        table.schema().columns().stream().map(Column::type).toList());
                assertEquals(rows, Inputs.rows(table), file.toString());
            }
            assertSameOn(file, "SELECT " + String.join(", ", fields) + " FROM %s WHERE id %% 7 = 1");
        }
        for (String field : fields) {
            assertSameOn(
                    files.get(1 + random.random().nextInt(4)),
                    "SELECT " + field + " k, count(*) n FROM %s WHERE " + field
                            + " IS NOT NULL GROUP BY k ORDER BY k LIMIT 20");
        }
    }

    private void assertSameOn(Path file, String query) throws SQLException {
        both.assertSame(query.formatted("t"), query.formatted("'" + file + "'"));
    }

    private static void addFields(String path, DataType type, List<String> fields) {
        fields.add(path);
        type.fields().forEach(field -> addFields(path + ".\"" + field.name() + '"', field.type(), fields));
    }

    @Test
    void readsListsOfMoreEntriesThanAChunkHolds() throws SQLException {
        Path source = folder.resolve("long.parquet");
        BothEngines.run(both.duck, """
    CREATE TABLE t AS SELECT i, CASE WHEN i % 9 > 0 THEN {'a': nullif(i // 100, 5), 't': 'v' || i % 7} END s,
        list_transform(range(CASE WHEN i = 70 THEN 140000 ELSE i % 4 END), lambda x: {'w': 'w' || x % 1000, 'n': [x / 2]}) l
    FROM range(70000) r(i)""");
        BothEngines.run(both.duck, "COPY t TO '" + source + "'");
        for (Path file : trips(source)) {
            assertSameOn(file, "SELECT i, s, len(l), l[1], l[-1], l[65537] FROM %s WHERE i %% 997 = 70");
            assertSameOn(
                    file,
                    "SELECT s.t, count(e.w) c, sum(e.n[1]) n FROM (SELECT s, unnest(l) e FROM %s) GROUP BY ALL ORDER BY ALL");
            assertSameOn(
                    file,
                    "SELECT s.t, count(*) c, count(s.a) a, max(s.a) m FROM %s WHERE s.a > 3 OR s.a IS NULL GROUP BY ALL ORDER BY ALL");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "loom"})
    void skipsRowGroupsByTheStatisticsOfAField(String format) throws SQLException {
        Path file = folder.resolve("t." + format);
        Inputs.duck("COPY (SELECT {'pad': md5(i::VARCHAR), 'in': {'a': i}} s, i FROM range(300000) r(i)) TO '"
                + folder.resolve("source.parquet") + "'");
        Bitloom.exportFile(folder.resolve("source.parquet"), file, WriteOptions.defaults());
        List<List<String>> plans = new ArrayList<>();
        for (String column : List.of("i", "s.in.a")) {
            List<String> lines = BothEngines.run(
                    both.bitloom,
                    "EXPLAIN ANALYZE SELECT sum(%s) FROM '%s' WHERE %s > 290000".formatted(column, file, column));
            plans.add(lines.stream()
                    .filter(line -> line.contains("skipped"))
                    .map(line -> line.replaceAll(", [^,]* bytes.*", ""))
                    .toList());
        }
        assertFalse(plans.getFirst().isEmpty());
        assertEquals(plans.get(0), plans.get(1));
    }

    @Test
    void sortsAndGroupsNestedValuesThatSpill() throws SQLException {
        Path file = folder.resolve("t.parquet");
        BothEngines.run(
                both.duck,
                "CREATE TABLE t AS SELECT {'a': i * 7919 % 100003, 'm': MAP {'k' || i % 5: [i / 2]}} s FROM range(100000) r(i); COPY t TO '"
                        + file + "'");
        try (Connection small = DriverManager.getConnection("jdbc:bitloom:" + file + "?memory_limit=8MB")) {
            for (String query : List.of(
                    "SELECT s::VARCHAR v FROM (FROM t ORDER BY s OFFSET 99990)",
                    "SELECT count(*) n, max(s)::VARCHAR v FROM (SELECT DISTINCT s FROM t)")) {
                assertEquals(BothEngines.run(both.duck, query), BothEngines.run(small, query));
            }
        }
    }

    @Test
    void givesTheObjectsOfDuckDbsDriver() throws SQLException {
        String sql = "SELECT {'a': [0.5::DOUBLE], 'm': MAP {1: {'t': TIMESTAMP '2020-01-01'}}} s";
        try (java.sql.Statement ours = both.bitloom.createStatement();
                java.sql.Statement theirs = both.duck.createStatement()) {
            ResultSet actual = ours.executeQuery(sql);
            ResultSet expected = theirs.executeQuery(sql);
            assertTrue(actual.next() && expected.next());
            assertEquals(JdbcValues.natural(expected.getObject(1)), JdbcValues.natural(actual.getObject(1)));
        }
    }

    @Test
    void unitesTheFieldsOfFilesByName() throws SQLException {
        Inputs.duck(
                "COPY (SELECT {'a': 1, 'b': ['x']} s) TO '%1$s/1.parquet'; COPY (SELECT {'c': true, 'A': 2.5} s) TO '%1$s/2.parquet'; COPY (SELECT 1 n) TO '%1$s/3.parquet'"
                        .formatted(folder));
        for (String items : List.of("*", "s.a, s.b, s.c")) {
            both.assertSame("SELECT " + items + " FROM read_parquet('" + folder + "/*.parquet', union_by_name = true)");
        }
    }

    @Test
    void refusesWhatIsNestedTooDeeply() throws SQLException {
        for (int depth : new int[] {DataType.MAX_DEPTH, DataType.MAX_DEPTH + 1, 200}) {
            Path file = folder.resolve(depth + ".parquet");
            Inputs.duck("COPY (SELECT 1 id, '%s'::TEXT%s l) TO '%s'"
                    .formatted("[".repeat(depth) + "x" + "]".repeat(depth), "[]".repeat(depth), file));
            if (depth == DataType.MAX_DEPTH) {
                Bitloom.exportFile(file, folder.resolve("deep.loom"), WriteOptions.defaults());
                assertEquals(
                        "1 | " + "[".repeat(depth) + "x" + "]".repeat(depth),
                        BothEngines.run(both.bitloom, "FROM '" + folder.resolve("deep.loom") + "'")
                                .getLast());
            } else {
                both.refused("FROM '" + file + "'", "more than 64 levels deep");
            }
        }
        assertEquals(
                "1",
                BothEngines.run(both.bitloom, "SELECT id FROM '" + folder.resolve("65.parquet") + "'")
                        .getLast());
        both.refused("SELECT " + "[".repeat(65) + "]".repeat(65), "at most 64 levels");
    }

    @Test
    void givesJdbcItsOwnClasses() throws SQLException {
        try (PreparedStatement query =
                both.bitloom.prepareStatement("SELECT {'n': 1, 'l': ?} s, MAP {'k': {'x': 2}} m")) {
            query.setArray(1, both.bitloom.createArrayOf("VARCHAR", new String[] {"a", null}));
            ResultSet row = query.executeQuery();
            assertTrue(row.next());
            assertEquals(Types.STRUCT, row.getMetaData().getColumnType(1));
            Object[] fields = ((java.sql.Struct) row.getObject(1)).getAttributes();
            assertEquals(Arrays.asList("a", null), Arrays.asList((Object[]) ((java.sql.Array) fields[1]).getArray()));
            assertEquals(2, ((java.sql.Struct) ((Map<?, ?>) row.getObject(2)).get("k")).getAttributes()[0]);
        }
    }

    @Test
    void addsNothingOfAJavaValueThatDoesNotFit() {
        DataType type = DataType.struct(
                new Column("a", DataType.INT8), new Column("b", DataType.map(DataType.INT64, DataType.STRING)));
        try (TableBuilder builder = Table.builder(Schema.of(new Column("s", type)))) {
            for (Object wrong : List.of(
                    Map.of("c", 1),
                    List.of(1),
                    List.of(1, Map.of(1, 2)),
                    List.of(1, Map.of(1, "x", 1L, "y")),
                    Map.of("a", 300))) {
                assertThrows(BitloomException.class, () -> builder.addRow(wrong), wrong.toString());
            }
            try (Table table = builder.addRow(Map.of("A", 1)).build()) {
                assertEquals("[[{a=1, b=null}]]", Inputs.rows(table).toString());
            }
        }
    }
}
