package dev.bitloom.internal.parquet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.Bitloom;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.files.scan.Inputs;
import dev.bitloom.query.Database;
import dev.bitloom.query.Settings;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a query on Parquet leaves unread, by the counts of {@code EXPLAIN ANALYZE}. */
class SkippingTest {
    // Ten row groups of 20 pages. Only `id` is sorted, `odd` has no dictionary, and each row group has two tags of its
    // own.
    private static final String ROWS =
            "SELECT i AS id, i * 7919 % 20000 * 2 + 1 AS odd, ['a', 'm' || i // 2000, 'z'][i % 3 + 1] AS tag, md5(i::VARCHAR) AS text FROM range(20000) r(i)";

    @TempDir
    static Path folder;

    private static Path file;

    @BeforeAll
    static void write() throws IOException, SQLException {
        file = folder.resolve("t.parquet");
        Inputs.duck("COPY (" + ROWS + ") TO '" + file + "'");
        ParquetJava.rewrite(
                file,
                writer -> writer.withRowGroupRowCountLimit(2000)
                        .withPageRowCountLimit(100)
                        .withDictionaryEncoding(false)
                        .withDictionaryEncoding("tag", true)
                        .withBloomFilterEnabled("odd", true)
                        .withBloomFilterNDV("odd", 2000)
                        .withBloomFilterFPP("odd", 1e-4));
    }

    /** Checks the answer, and returns the plan with its counts. */
    private static String analyze(Path source, String sql, String answer) {
        try (Database database = Bitloom.open(Settings.defaults().withThreads(1))) {
            database.attach("t", source);
            assertEquals(answer, database.query(sql).toList().toString());
            return database.query("EXPLAIN ANALYZE " + sql).toList().toString();
        }
    }

    private static long count(String plan, String label) {
        Matcher found = Pattern.compile(label + ": (\\d+)").matcher(plan);
        assertTrue(found.find(), plan);
        return Long.parseLong(found.group(1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
    id BETWEEN 3999 AND 4000 | 2   | 8
    id > 19999               | 0   | 10
    odd = 20000              | 0   | 10
    odd IN (15839, 20000)    | 1   | 9
    tag = 'm3'               | 667 | 9
    tag LIKE '%q%'           | 0   | 10
    text IS NULL             | 0   | 10
    """)
    void skipsRowGroupsByStatisticsBloomFilterAndDictionary(String condition, int rows, int skipped) {
        String plan = analyze(file, "SELECT count(text) FROM t WHERE " + condition, "[[" + rows + "]]");
        assertEquals(skipped, count(plan, "row groups: \\d+, skipped"), plan);
    }

    @ParameterizedTest
    @CsvSource({"false, id > 19999, 10", "true, id > 19999, 0", "true, odd = 20000, 0", "true, tag = 'm3', 9"})
    void skipsOnlyByDictionariesWhenItIgnoresStatistics(boolean ignored, String condition, int skipped) {
        try (Database database = Bitloom.open(Settings.defaults().withIgnoreStatistics(ignored))) {
            String plan = database.query("EXPLAIN ANALYZE FROM '" + file + "' WHERE " + condition)
                    .toList()
                    .toString();
            assertEquals(skipped, count(plan, "row groups: \\d+, skipped"), plan);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"DuckDB", "Bitloom", "parquet-java"})
    void skipsByTheBoundsAndNullCountsOfEveryKindOfColumn(String writer) throws IOException, SQLException {
        Path sorted = folder.resolve(writer + ".parquet");
        String copy =
                "COPY (SELECT i::UINTEGER u, i::DOUBLE d, i::DECIMAL(30,2) wide, 's' || (i + 100000) s, {'f': i} st,"
                        + " CASE WHEN i > 0 THEN i END n FROM range(20480) r(i)) TO '" + sorted
                        + "' (ROW_GROUP_SIZE 2048)";
        try (Database database = Bitloom.open()) {
            if (writer.equals("DuckDB")) {
                Inputs.duck(copy);
            } else {
                database.execute(copy);
            }
        }
        if (writer.equals("parquet-java")) {
            ParquetJava.rewrite(sorted, options -> options.withRowGroupRowCountLimit(2048));
        }
        for (String condition : List.of("u < 1", "d < 1", "wide < 1", "s < 's100001'", "st.f < 1", "n IS NULL")) {
            String plan = analyze(sorted, "SELECT count(*) FROM t WHERE " + condition, "[[1]]");
            assertEquals(9, count(plan, "row groups: \\d+, skipped"), plan);
        }
    }

    @Test
    void readsOnlyThePagesThatHoldARow() {
        String plan = analyze(file, "SELECT odd FROM t WHERE id = 4100", "[[" + (4100 * 7919 % 20000 * 2 + 1) + "]]");
        assertEquals(2, count(plan, "pages") - count(plan, "pages: \\d+, skipped"), plan);
    }

    @Test
    void answersFromTheFooterAndStopsEarly() throws IOException, SQLException {
        // DuckDB marks its bounds as exact. Where a writer does not, the row groups with the best bounds are read.
        Path exact = folder.resolve("exact.parquet");
        Inputs.duck("COPY (" + ROWS + ") TO '" + exact + "'");
        String bounds = "SELECT count(*), min(id), max(odd) FROM t";
        assertEquals(0, count(analyze(exact, bounds, "[[20000, 0, 39999]]"), "bytes read"));
        assertTrue(count(analyze(file, bounds, "[[20000, 0, 39999]]"), "bytes read") > 0);
        for (String order : List.of("", "ORDER BY id")) {
            String plan = analyze(file, "SELECT id, length(text) FROM t " + order + " LIMIT 1", "[[0, 32]]");
            assertTrue(count(plan, "bytes read") < Files.size(file) / 4, plan);
        }
    }

    @Test
    void skipsFilesByPartitionValue() throws SQLException {
        Path parts = folder.resolve("parts");
        Inputs.duck("COPY (SELECT id, id % 4 AS part FROM '" + file + "') TO '" + parts
                + "' (FORMAT parquet, PARTITION_BY part)");
        assertEquals(
                3, count(analyze(parts, "SELECT sum(id) FROM t WHERE part = 1", "[[49995000]]"), "files: 4, skipped"));
    }

    @Test
    void readsThePathThatWasGivenOnAnyFileSystem() throws IOException, SQLException {
        Path onDisk = folder.resolve("same-name.parquet");
        Inputs.duck("COPY (SELECT -1 AS id) TO '" + onDisk + "'");
        try (FileSystem jar = FileSystems.newFileSystem(folder.resolve("data.jar"), Map.of("create", true));
                Database database = Bitloom.open()) {
            Path inside = jar.getPath(onDisk.toString());
            Files.createDirectories(inside.getParent());
            Files.copy(file, inside);
            Bitloom.importFile(file, folder.resolve("t.loom"), WriteOptions.defaults());
            Bitloom.exportFile(file, folder.resolve("t.arrow"), WriteOptions.defaults());
            for (Path path : List.of(
                    inside,
                    inside.getParent(),
                    Files.copy(folder.resolve("t.loom"), jar.getPath("t.loom")),
                    Files.copy(folder.resolve("t.arrow"), jar.getPath("t.arrow")))) {
                analyze(path, "SELECT sum(id) FROM t", "[[199990000]]");
                assertEquals(20000, database.load(path.toString(), path).rowCount());
            }
        }
    }
}
