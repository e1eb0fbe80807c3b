package dev.bitloom;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.internal.files.format.FileFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WritingTest {
    private static final String EVERY_TYPE = """
    SELECT i % 3 = 0 b, (i % 256 - 128)::TINYINT i8, (i % 256)::UTINYINT u8, (-i)::SMALLINT i16, (65535 - i)::USMALLINT u16,
        nullif(i % 7, 0)::INTEGER i32, (4294967295 - i)::UINTEGER u32, i, CASE WHEN i % 5 > 0 THEN hash(i) END u64, (i / 8)::FLOAT f,
        CASE i % 9 WHEN 0 THEN 'nan'::DOUBLE ELSE i / 8 END d, (-i / 100)::DECIMAL(9,2) d9, (i * 1e12)::DECIMAL(18,1) d18,
        nullif(-i * 1e25, 0)::DECIMAL(38,5) d38, DATE '1960-01-01' + i::INTEGER AS day, TIME '01:02:03.000004' + to_seconds(i) t,
        make_timestamp(i * 1000003 - 99999999) ts, make_timestamp_ns(i * 1001) ns, to_timestamp(i) tz,
        to_months(i::INTEGER) + to_days(3) + to_milliseconds(i) iv, md5(i::VARCHAR)::UUID id,
        CASE WHEN i % 4 > 0 THEN repeat('żółć ', i % 30) || i END "s.t", encode('x' || i % 9) bin
    FROM range(5000) r(i)""";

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

    private String place(String sql) {
        return sql.replace("@", folder + "/");
    }

    private List<String> run(String sql) throws SQLException {
        return BothEngines.run(both.bitloom, place(sql));
    }

    private List<String> listing() throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> folder.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"zstd", "gzip", "lz4", "uncompressed"})
    void writesParquetThatDuckDbReadsWithTheSameTypesAndValues(String codec) throws SQLException {
        BothEngines.run(both.duck, place("COPY (" + EVERY_TYPE + ") TO '@in.parquet'"));
        assertEquals(
                List.of("changed 5000"),
                run("COPY (FROM '@in.parquet') TO '@out.parquet' (COMPRESSION " + codec + ", ROW_GROUP_SIZE 2000)"));
        String text = place("SELECT COLUMNS(*)::VARCHAR, typeof(COLUMNS(*)) FROM '@%s.parquet'");
        assertEquals(
                BothEngines.run(both.duck, text.formatted("in")), BothEngines.run(both.duck, text.formatted("out")));
        assertEquals(run("FROM '@in.parquet'"), run("FROM '@out.parquet'"));
        both.assertSame(
                place(
                        "SELECT count(*) FROM '@in.parquet' WHERE u32 < 4294966000 AND d38 < -1e27 AND \"s.t\" > 'ż' AND i < 4100"),
                place(
                        "SELECT count(*) FROM '@out.parquet' WHERE u32 < 4294966000 AND d38 < -1e27 AND \"s.t\" > 'ż' AND i < 4100"));
        assertEquals(
                "3 | 4999 | true",
                BothEngines.run(
                                both.duck,
                                place("SELECT count(*), max(stats_max_value::INT), bool_and(compression ILIKE '" + codec
                                        + "%') FROM parquet_metadata('@out.parquet') WHERE path_in_schema = 'i'"))
                        .getLast());
        assertEquals(
                "ARROW:schema",
                BothEngines.run(both.duck, place("SELECT decode(key) FROM parquet_kv_metadata('@out.parquet')"))
                        .getLast());
    }

    @ParameterizedTest
    @CsvSource({
        "t.PARQUET, '', PARQUET",
        "t.arrow, '', ARROW",
        "t.loom, '', LOOM",
        "t.csv.gz, '', TEXT",
        "t.tsv, '', TEXT",
        "t, '', TEXT",
        "t.bin, (FORMAT parquet), PARQUET"
    })
    void choosesTheFormatAndObeysTheOverwriteRule(String name, String options, FileFormat format) throws Exception {
        run("COPY (SELECT 7 n, 'a, b' s) TO '@" + name + "' " + options);
        assertEquals(format, FileFormat.of(folder.resolve(name)));
        both.refused(place("COPY (SELECT 8 n) TO '@" + name + "' " + options), "already exists");
        String replacing = " TO '@" + name + "' "
                + (options.isEmpty() ? "(OVERWRITE)" : options.replace(")", ", OVERWRITE true)"));
        both.refused(place("COPY (SELECT s::INT FROM '@" + name + "')" + replacing), "cannot be cast");
        run("COPY (SELECT n + 1 n, s FROM '@" + name + "')" + replacing);
        assertEquals("8 | a, b", run("FROM '@" + name + "'").getLast());
        assertEquals(List.of(name), listing());
    }

    @Test
    void writesAStructOfMoreLeavesThanItBuffers() throws SQLException {
        String fields =
                IntStream.range(0, 300).mapToObj(i -> "f" + i + ": " + i).collect(Collectors.joining(", "));
        run("COPY (SELECT unnest([{" + fields + "}, NULL]) s) TO '@wide.parquet'");
        both.assertSame("SELECT unnest([{" + fields + "}, NULL]) s", place("FROM '@wide.parquet'"));
        both.assertSame(place("FROM '@wide.parquet'"));
    }

    @Test
    void refusesWhatItCannotWriteAndLeavesNoFile() throws Exception {
        both.refused(place("COPY (SELECT INTERVAL 5 MICROSECOND i) TO '@a.parquet'"), "column \"i\"");
        both.refused(place("COPY (SELECT 1) TO '@a.json'"), "does not write");
        both.refused(place("COPY (SELECT 1) TO '@a.parquet' (HEADER)"), "no option HEADER");
        both.refused(place("COPY (SELECT 1) TO '@a.csv' (DELIMITER 'abc')"), "abc");
        both.refused(place("COPY (SELECT 1 a) TO '@p' (PARTITION_BY a)"), "leaves no column");
        both.refused(
                place("COPY (SELECT 1 a, INTERVAL 5 MICROSECOND i) TO '@p' (FORMAT parquet, PARTITION_BY a)"),
                "column \"i\"");
        both.refused(place("COPY (SELECT 1) TO '@missing/a.csv'"), "missing");
        for (String option : List.of("file_access=false", "read_only=true")) {
            try (Connection limited = DriverManager.getConnection("jdbc:bitloom:?" + option)) {
                assertEquals(
                        option.startsWith("file") ? "42501" : "25006",
                        assertThrows(
                                        SQLException.class,
                                        () -> BothEngines.run(limited, place("COPY (SELECT 1) TO '@a.csv'")))
                                .getSQLState());
            }
        }
        assertEquals(List.of(), listing());
    }

    @Test
    void partitionsWithinItsMemoryAndOverwritesOnlyPartitions() throws Exception {
        BothEngines.run(
                both.duck,
                place(
                        "CREATE TABLE t AS SELECT i, ['a/b c=%é', '..', NULL, '__HIVE_DEFAULT_PARTITION__'][1 + i % 4] k, i % 3 n FROM range(200000) r(i); COPY t TO '@in.parquet'"));
        try (Connection small = DriverManager.getConnection("jdbc:bitloom:?memory_limit=4MB&threads=1")) {
            BothEngines.run(small, place("CREATE TABLE t AS FROM '@in.parquet'"));
            BothEngines.run(small, place("COPY t TO '@out' (FORMAT parquet, PARTITION_BY (k, n))"));
        }
        assertTrue(listing().size() > 13, listing().toString());
        String sums = "SELECT k, n, count(*) c, sum(i) s FROM %s GROUP BY ALL ORDER BY ALL";
        both.assertSame(sums.formatted("t"), place(sums.formatted("'@out'")));
        both.assertSame(
                place("SELECT n, sum(i) s FROM '@out/**/*.parquet' WHERE k LIKE 'a/b c=%é' GROUP BY n ORDER BY n"));
        both.refused(place("COPY (SELECT 1 a, 2 b) TO '@out' (PARTITION_BY a)"), "not empty");
        both.refused(place("COPY (SELECT 1 a, 2 b) TO '@' (PARTITION_BY a, OVERWRITE)"), "no partition");
        run("COPY (SELECT 1 a, 2 b) TO '@out' (PARTITION_BY a, OVERWRITE)");
        assertEquals(List.of("in.parquet", "out/a=1/data_00000.csv"), listing());
    }

    @Test
    void readsAListOfFilesWhoseUnsupportedColumnIsNotNamed() throws SQLException {
        BothEngines.run(
                both.duck,
                place(
                        "COPY (SELECT 1 n, 5::VARIANT v, 6::VARIANT w) TO '@a.parquet'; COPY (SELECT 2 n) TO '@b.parquet';"
                                + " COPY (SELECT 'x' v, 3 n) TO '@c.parquet'"));
        String files =
                " FROM read_parquet(['@a.parquet', '@b.parquet', '@c.parquet', '@a.parquet'], union_by_name = true) t";
        both.assertSame(place("SELECT n" + files + " WHERE n < 3 ORDER BY n"));
        both.assertSame(place("SELECT * EXCLUDE (v, w)" + files + " ORDER BY n"));
        both.assertSame(place("SELECT count(*) c" + files + " JOIN range(3) r(i) ON i = n"));
        both.refused(place("SELECT v" + files), "VARIANT");
        run("COPY (SELECT 4 m, [1] n) TO '@d.parquet'");
        assertEquals(
                "4",
                run("SELECT sum(m) FROM read_parquet(['@a.parquet', '@d.parquet'])")
                        .getLast());
        both.refused(place("SELECT n FROM read_parquet(['@a.parquet', '@d.parquet'])"), "in different files");
        both.refused(place("FROM '@a.parquet' UNION ALL BY NAME FROM '@b.parquet'"), "VARIANT");
    }

    @Test
    void insertsAsDuckDbDoes() throws SQLException {
        for (String sql : List.of(
                "CREATE TABLE t (a INT NOT NULL, b VARCHAR(3), c DECIMAL(5,2) NULL, d DATE[])",
                "FROM t",
                "INSERT INTO t VALUES (1, 'a', 1.235, ['2020-01-01']), (2, DEFAULT, '3', NULL)",
                "INSERT INTO t (c, A) SELECT 1, 1.6",
                "INSERT INTO t BY NAME SELECT 'z' b, 5 a",
                "INSERT INTO t (SELECT * FROM t WHERE a > 1)",
                "INSERT INTO t FROM t LIMIT 0",
                "INSERT INTO t (VALUES (8, NULL, 1, NULL))",
                "FROM t",
                "SELECT table_schema, table_name, table_type FROM information_schema.tables",
                "SELECT column_name, ordinal_position, is_nullable, data_type, numeric_precision, numeric_scale FROM information_schema.columns WHERE table_name = 't'")) {
            both.assertSame(sql);
        }
        both.refused("INSERT INTO t (a) VALUES (1), (NULL)", "Column \"a\" of t");
        both.refused("INSERT INTO t (a, c) SELECT a, a * 300 FROM t", "Column \"c\" of t");
        both.refused("INSERT INTO t VALUES (1)", "needs 4 values");
        both.refused("INSERT INTO t (a, a) VALUES (1, 2)", "twice");
        both.refused("INSERT INTO t (e) VALUES (1)", "not in t");
        both.refused("CREATE TABLE u (a INT PRIMARY KEY)", "PRIMARY KEY");
        both.assertSame("FROM t");
        run("COPY t TO '@t.parquet'");
        assertEquals(run("DESCRIBE t"), run("DESCRIBE FROM '@t.parquet'"));
        both.assertSame(place("FROM '@t.parquet'"));
    }

    @Test
    void addsAWholeBatchOrNoneOfIt() throws SQLException {
        run("CREATE TABLE t (n SMALLINT, s TEXT)");
        try (PreparedStatement insert = both.bitloom.prepareStatement("INSERT INTO t VALUES (?, ?)")) {
            for (int last : new int[] {32_768, 5}) {
                for (int i = 0; i <= 70_000; i++) {
                    insert.setInt(1, i < 70_000 ? i % 10 : last);
                    insert.setString(2, "it's " + i % 3);
                    insert.addBatch();
                }
                if (last == 5) {
                    assertEquals(70_001, IntStream.of(insert.executeBatch()).sum());
                } else {
                    assertEquals(
                            0,
                            assertThrows(java.sql.BatchUpdateException.class, insert::executeBatch)
                                    .getUpdateCounts()
                                    .length);
                }
            }
            assertEquals(1, insert.executeUpdate());
        }
        assertEquals(
                "70002 | 315010 | it's 2",
                run("SELECT count(*), sum(n), max(s) FROM t").getLast());
    }

    @Test
    void writesBoundsAndDictionariesThatHoldFromPageToPage() throws SQLException {
        String rows = """
                SELECT i, CASE WHEN i < 40000 THEN i % 7 WHEN i >= 80000 THEN i END AS turning,
                       CASE WHEN i < 40000 THEN 'k' || i // 500 ELSE i::VARCHAR END AS text,
                       repeat('я', 31 + (i // 50000)::INTEGER) || 'ÿ' || i // 1000 AS long,
                       CASE WHEN i % 2 = 0 THEN 0.0 ELSE -(i // 100000) END::DOUBLE AS zeros, i % 3 = 0 AS flag,
                       18446744073709551615::UBIGINT - (i % 5)::UBIGINT * 4000000000000000000::UBIGINT AS unsigned
                FROM range(200000) r(i)""";
        String file = "'" + folder.resolve("t.parquet") + "'";
        BothEngines.run(both.duck, "CREATE TABLE expected AS " + rows);
        BothEngines.run(both.bitloom, "COPY (" + rows + ") TO " + file);
        String start = "'" + "я".repeat(32);
        for (String condition : List.of(
                "true",
                "turning IS NULL",
                "turning > 199990",
                "text = 'k79'",
                "long = " + start + "ÿ60'",
                "long > " + start + "яя'",
                "long < " + start + "'",
                "zeros = 0",
                "unsigned > 18000000000000000000")) {
            String query = "SELECT count(*), sum(i), sum(turning), min(text), min(long), max(long), min(unsigned),"
                    + " count(*) FILTER (WHERE flag) AS flags FROM %s WHERE " + condition;
            List<String> expected = BothEngines.run(both.duck, query.formatted("expected"));
            assertEquals(expected, BothEngines.run(both.duck, query.formatted(file)), condition);
            assertEquals(
                    expected.getLast(),
                    BothEngines.run(both.bitloom, query.formatted(file)).getLast(),
                    condition);
        }
    }
}
