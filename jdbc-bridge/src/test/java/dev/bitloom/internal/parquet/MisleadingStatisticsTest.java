package dev.bitloom.internal.parquet;

import static dev.bitloom.internal.parquet.TinyParquet.struct;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.Bitloom;
import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.files.scan.Inputs;
import dev.bitloom.query.Database;
import dev.bitloom.query.Result;
import dev.bitloom.query.Settings;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files whose statistics are false. DuckDB believes them too, so the model is the same rows in a table. */
class MisleadingStatisticsTest {
    private static final String ROWS = """
            SELECT i + 1000000 AS n, i + 0.5::DOUBLE AS d, 'k' || (i + 100000) AS s, 'tag' || i // 2500 AS tag,
                (i + 1000000)::DECIMAL(38,0) * 100000000000000000000 AS wide
            FROM range(%d) r(i)""";

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();
    private final Database db = Bitloom.open(
            Settings.defaults().withThreads(1), CsvOptions.defaults().withNotices(notes::add));

    @AfterEach
    void close() {
        db.close();
    }

    private String rows(String sql) {
        return db.query(sql).toList().toString();
    }

    private static byte[] longBytes(long value) {
        return ByteBuffer.allocate(8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(value)
                .array();
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }

    private static String latin1(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    /** The value 7, or the text "7", under exact bounds that say 9. */
    private static TinyParquet sevenCalledNine(String writer, boolean text) {
        TinyParquet file = text
                ? new TinyParquet(TinyParquet.BYTE_ARRAY, 1, new byte[] {1, 0, 0, 0, '7'})
                : new TinyParquet(TinyParquet.INT64, 1, longBytes(7));
        byte[] nine = text ? ascii("9") : longBytes(9);
        file.leaf.putAll(text ? struct(6, 0) : struct());
        file.columnMetadata.put(12, struct(5, nine, 6, nine, 7, true, 8, true));
        file.footer.putAll(struct(6, writer, 7, List.of(struct(1, struct()))));
        return file;
    }

    private boolean skipsTheRow(TinyParquet file) throws IOException {
        return rows("FROM '" + file.write(folder.resolve("t")) + "' WHERE x < '8'")
                .equals("[]");
    }

    @ParameterizedTest
    @CsvSource({
        "parquet-mr version 1.15.2 (build 859eac1), true, true",
        "DuckDB version v1.1.3 (build 19864453f7), true, true",
        "DuckDB, true, true",
        "hardwood version 1.1.0.Beta3, true, true",
        "parquet-cpp-arrow version 20.0.0, true, true",
        "parquet-cpp-arrow version 9.0.0, true, false",
        "parquet-cpp version 1.5.1-SNAPSHOT, true, false",
        "Polars, true, false",
        "fastparquet-python version 2024.11.0 (build 0), false, false",
        "parquet-mr-imitation version 1.15.2, false, false",
        "'', false, false"
    })
    void believesOnlyWritersThatAreKnownToBeRight(String writer, boolean numbers, boolean text) throws IOException {
        assertEquals(numbers, skipsTheRow(sevenCalledNine(writer, false)));
        assertEquals(text, skipsTheRow(sevenCalledNine(writer, true)));
    }

    @ParameterizedTest
    @CsvSource({"9.0.0, false", "9.0.0, true", "25.0.0, false", "25.0.0, true"})
    void believesArrowOnlyOfColumnsThatWereNoDictionaries(String version, boolean dictionary) throws IOException {
        TinyParquet file = sevenCalledNine("parquet-cpp-arrow version " + version, true);
        FieldType type =
                new FieldType(false, new ArrowType.Utf8(), dictionary ? new DictionaryEncoding(0, false, null) : null);
        file.metadata.put(
                "ARROW:schema",
                Base64.getEncoder()
                        .encodeToString(new Schema(List.of(new Field("x", type, List.of()))).serializeAsMessage()));
        assertEquals(!dictionary, skipsTheRow(file));
    }

    @ParameterizedTest
    @CsvSource({"1.5.2, 7", "1.5.3, 9", "2.0.0, 9"})
    void takesTheMinimumOfTextFromTheFooterOnlyWhereDuckDbHasItRight(String version, String minimum)
            throws IOException {
        Path file = sevenCalledNine("DuckDB version v" + version, true).write(folder.resolve("t"));
        assertEquals("[[" + minimum + "]]", rows("SELECT min(x) FROM '" + file + "'"));
    }

    @Test
    void ignoresAllStatisticsIfToldTo() throws IOException, SQLException {
        Path file = sevenCalledNine("DuckDB version v2.0.0", false).write(folder.resolve("t"));
        for (boolean ignored : new boolean[] {false, true}) {
            try (Connection connection = DriverManager.getConnection("jdbc:bitloom:?ignore_statistics=" + ignored);
                    ResultSet count = connection
                            .createStatement()
                            .executeQuery("SELECT count(*) FROM '" + file + "' WHERE x = 7")) {
                assertTrue(count.next());
                assertEquals(ignored ? 1 : 0, count.getInt(1));
            }
        }
    }

    /** Writes the table {@code model} to the file {@code t}, in row groups of 5,000 rows. */
    private Path written(int rows) {
        Path file = folder.resolve("t.parquet");
        db.execute("CREATE TABLE model AS " + ROWS.formatted(rows));
        db.execute("COPY model TO '" + file + "' (ROW_GROUP_SIZE 5000)");
        db.attach("t", file);
        return file;
    }

    /** Replaces a bound in the footer, or in the page indexes before it. The pages are compressed, and stay. */
    private static void patch(Path file, boolean footer, byte[] bound, byte[] claim) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        int split = bytes.length
                - 8
                - ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - 8);
        String all = latin1(bytes);
        // With its length, which Thrift puts before it.
        String field = (char) bound.length + latin1(bound);
        int at = all.lastIndexOf(field, split);
        String changed = footer
                ? all.substring(0, split) + all.substring(split).replace(field, field.charAt(0) + latin1(claim))
                : all.substring(0, at + 1) + latin1(claim) + all.substring(at + field.length());
        assertNotEquals(all, changed);
        Files.writeString(file, changed, StandardCharsets.ISO_8859_1);
    }

    private static byte[] wide(long n) {
        byte[] digits = BigInteger.TEN.pow(20).multiply(BigInteger.valueOf(n)).toByteArray();
        return ByteBuffer.allocate(16).put(16 - digits.length, digits).array();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT sum(n) FROM $",
                "SELECT n FROM $",
                "SELECT n FROM $ WHERE n < 1002000",
                "SELECT n % 7 k, n // 1000 m, count(*) FROM $ GROUP BY ALL ORDER BY ALL",
                "SELECT n, count(*) FROM $ GROUP BY n ORDER BY n",
                "SELECT count(*) FROM $ a JOIN $ b USING (n)",
                "SELECT d FROM $ WHERE d < 2000",
                "SELECT s FROM $ WHERE s < 'k102000'",
                "SELECT tag FROM $ WHERE tag < 'tag1'",
                "SELECT count(*) FROM $ WHERE wide > 100000000000000000000000000",
                "SELECT n FROM $ ORDER BY n DESC LIMIT 6000"
            })
    void answersFromValuesThatTheStatisticsDenyWithOneNote(String sql) throws IOException {
        Path file = written(10_000);
        patch(file, true, longBytes(1_004_999), longBytes(1_001_000));
        patch(file, true, longBytes(Double.doubleToLongBits(4999.5)), longBytes(Double.doubleToLongBits(1000.5)));
        patch(file, true, ascii("k104999"), ascii("k101000"));
        patch(file, true, ascii("tag1"), ascii("tag0"));
        patch(file, true, wide(1_004_999), wide(1_001_000));
        assertEquals(rows(sql.replace("$", "model")), rows(sql.replace("$", "t")));
        assertEquals("[[3999]]", rows("SELECT count(*) FROM t WHERE n BETWEEN 1001001 AND 1004999"));
        assertEquals(1, notes.size(), notes.toString());
        assertTrue(notes.getFirst().matches("In .*t.parquet, column .* row group 0 deny.*"), notes.getFirst());
    }

    @Test
    void writesEachRowOnceThoughItStartsAgain() throws IOException {
        patch(written(10_000), true, longBytes(1_009_999), longBytes(1_006_000));
        db.execute("CREATE TABLE copy (n BIGINT)");
        db.execute("INSERT INTO copy SELECT n FROM t WHERE n < 1007000");
        assertEquals("[[7000, 1006999]]", rows("SELECT count(*), max(n) FROM copy"));
    }

    @Test
    void checksLateRowsOfFloatsThatWereKeptByTheirBounds() throws IOException {
        Path file = written(100_000);
        patch(file, true, longBytes(Double.doubleToLongBits(95_000.5)), longBytes(Double.doubleToLongBits(99_000.5)));
        String sql = "SELECT sum(d) FROM $ WHERE d > 97000 OR d < 95000";
        assertEquals(rows(sql.replace("$", "model")), rows(sql.replace("$", "t")));
        assertEquals(1, notes.size());
    }

    @Test
    void goesOnIfNothingRestsOnTheStatistics() throws IOException {
        patch(written(200_000), true, longBytes(1_199_999), longBytes(1_196_000));
        assertEquals(rows("SELECT n FROM model"), rows("SELECT n FROM t"));
        assertEquals(1, notes.size());
    }

    @Test
    void failsRatherThanRepeatOrLoseRowsOnceItHasGivenSome() throws IOException {
        patch(written(200_000), true, longBytes(1_199_999), longBytes(1_196_000));
        String sql = "SELECT n FROM t WHERE n < 1197000";
        try (Result result = db.query(sql)) {
            assertTrue(result.next());
            assertTrue(assertThrows(BitloomException.class, result::toList)
                    .getMessage()
                    .contains("ignore_statistics"));
        }
        assertEquals(197_000, db.query(sql).toList().size());
    }

    @ParameterizedTest
    @CsvSource({
        // A page's maximum is below its minimum, above that of its chunk, or out of the stated order.
        "1000199, 1000050, 1000150",
        "1000999, 2000000, 1000950",
        "1000300, 1000000, 1000350"
    })
    void doesNotUseAPageIndexThatContradictsItself(long bound, long claim, long wanted) throws IOException {
        Path file = written(1000);
        ParquetJava.rewrite(file, writer -> writer.withPageRowCountLimit(100).withDictionaryEncoding(false));
        String sql = "SELECT count(*) FROM t WHERE n = " + wanted;
        assertTrue(rows("EXPLAIN ANALYZE " + sql).contains("pages: 10, skipped: 9"));
        patch(file, false, longBytes(bound), longBytes(claim));
        assertEquals("[[1]]", rows(sql));
        assertTrue(rows("EXPLAIN ANALYZE " + sql).contains("pages: 10, skipped: 0"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    polars-refund             | SELECT count(*), sum(amount) FROM $ WHERE amount < 0 | [[1, -2.50]]
    polars-nan                | SELECT count(*) FROM $ WHERE g < 10                  | [[6999]]
    polars-unsigned           | SELECT count(*) FROM $ WHERE u < 10                  | [[1]]
    null-page-claim           | SELECT count(*) FROM $ WHERE n IS NULL               | [[60]]
    pyarrow25-struct-category | SELECT count(s.d), max(s.d) FROM $                   | [[2, c]]
    pyarrow3-category-nulls   | SELECT count(c) FROM $                               | [[2]]
    duckdb151-enum            | SELECT min(e), max(e) FROM $                         | [[m, m]]
    v2-no-statistics          | SELECT sum(v) FROM $                                 | [[3]]
    bignumeric                | SELECT sum(big) FROM $                               | [[-18.75]]
    """)
    void answersRightlyOnFilesOfOtherWriters(String name, String sql, String answer) {
        assertEquals(answer, rows(sql.replace("$", "'" + Inputs.corpus("../faults/" + name + ".parquet") + "'")));
    }
}
