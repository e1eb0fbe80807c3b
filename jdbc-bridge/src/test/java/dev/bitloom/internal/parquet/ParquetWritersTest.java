package dev.bitloom.internal.parquet;

import static dev.bitloom.internal.parquet.TinyParquet.struct;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.Bitloom;
import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.query.Database;
import dev.bitloom.query.Result;
import dev.bitloom.query.Settings;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.ParseException;
import java.text.SimpleDateFormat;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Parquet files that are sound, and not as DuckDB would write them. */
class ParquetWritersTest {
    private static final String VERSION = "org.apache.spark.version";
    private static final List<String> DAYS =
            List.of("0001-01-01", "1000-03-01", "1500-06-15", "1582-10-04", "1582-10-15", "1880-01-01", "2024-02-29");

    @TempDir
    Path folder;

    private static ByteBuffer bytes(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static TinyParquet seven() {
        return new TinyParquet(TinyParquet.INT32, 1, bytes(4).putInt(7).array());
    }

    private String rows(TinyParquet file, String sql) throws IOException {
        try (Database db = Bitloom.open();
                Result result = db.query(sql.replace("$", "'" + file.write(folder.resolve("t")) + "'"))) {
            return result.toList().stream().flatMap(List::stream).toList().toString();
        }
    }

    private void assertUnsupported(TinyParquet file, String words) {
        BitloomException e = assertThrows(BitloomException.class, () -> rows(file, "FROM $"));
        assertEquals(BitloomException.Kind.UNSUPPORTED, e.kind(), e.getMessage());
        assertTrue(String.valueOf(e.getMessage()).contains(words), e.getMessage());
    }

    // Spark 2 counted as this class does.
    private static long hybridMillis(String time, String zone) throws ParseException {
        SimpleDateFormat format = new SimpleDateFormat("yyyy-MM-dd HH:mm", Locale.ROOT);
        format.setTimeZone(TimeZone.getTimeZone(zone));
        return format.parse(time).toInstant().toEpochMilli();
    }

    @ParameterizedTest
    @CsvSource({"2.4.8, none, true", "3.5.1, legacyDateTime, true", "3.5.1, legacyINT96, false", "3.5.1, none, false"})
    void readsDatesInTheCalendarThatSparkNames(String version, String mark, boolean legacy) throws Exception {
        ByteBuffer days = bytes(4 * DAYS.size());
        for (String day : DAYS) {
            days.putInt((int)
                    (legacy
                            ? hybridMillis(day + " 00:00", "UTC") / 86_400_000
                            : LocalDate.parse(day).toEpochDay()));
        }
        TinyParquet file = new TinyParquet(TinyParquet.INT32, DAYS.size(), days.array());
        file.leaf.put(6, 6);
        file.metadata.putAll(Map.of(VERSION, version, "org.apache.spark." + mark, ""));
        assertEquals(DAYS.toString(), rows(file, "FROM $"));
        assertEquals("[1]", rows(file, "SELECT count(*) FROM $ WHERE x = '1500-06-15'"));
    }

    @ParameterizedTest
    @CsvSource({
        "false, 3.2.0, legacyDateTime, UTC",
        "false, 3.2.0, legacyDateTime, America/Los_Angeles",
        "true, 3.2.0, legacyINT96, Europe/Berlin",
        "true, 3.0.1, none, UTC"
    })
    void readsOldTimesAsTheClockOfTheirWriterShowedThem(boolean int96, String version, String mark, String zone)
            throws Exception {
        ByteBuffer times = bytes((int96 ? 12 : 8) * DAYS.size());
        List<Long> expected = new ArrayList<>();
        for (String day : DAYS) {
            long millis = hybridMillis(day + " 12:30", zone);
            if (int96) {
                times.putLong(Math.floorMod(millis, 86_400_000L) * 1_000_000)
                        .putInt((int) Math.floorDiv(millis, 86_400_000L) + 2_440_588);
            } else {
                times.putLong(millis * 1000);
            }
            expected.add(LocalDate.parse(day)
                    .atTime(12, 30)
                    .atZone(ZoneId.of(zone))
                    .toInstant()
                    .toEpochMilli());
        }
        TinyParquet file = new TinyParquet(int96 ? TinyParquet.INT96 : TinyParquet.INT64, DAYS.size(), times.array());
        file.leaf.putAll(int96 ? struct() : struct(6, 10));
        file.metadata.putAll(
                Map.of(VERSION, version, "org.apache.spark." + mark, "", "org.apache.spark.timeZone", zone));
        assertEquals(expected.toString(), rows(file, "SELECT epoch_ms(x) FROM $"));
    }

    @Test
    void readsVersion2PagesThatDoNotCountTheirNulls() throws IOException {
        TinyParquet file = seven();
        file.version2 = true;
        file.dataPage.putAll(struct(2, -1, 3, 1, 4, 0, 5, 0, 6, 0, 7, false));
        assertEquals("[7]", rows(file, "FROM $"));
    }

    @Test
    void readsDecimalsOfOver38DigitsAsDoublesWithANote() throws IOException {
        ByteBuffer values = bytes(100);
        for (String number : List.of("-18.75", "1e37", "0.1")) {
            byte[] digits = new BigDecimal(number).setScale(38).unscaledValue().toByteArray();
            values.putInt(digits.length).put(digits);
        }
        TinyParquet file = new TinyParquet(TinyParquet.BYTE_ARRAY, 3, values.array());
        file.leaf.putAll(struct(6, 5, 7, 38, 8, 76));
        List<String> notes = new ArrayList<>();
        try (Database db =
                Bitloom.open(Settings.defaults(), CsvOptions.defaults().withNotices(notes::add))) {
            db.attach("t", file.write(folder.resolve("t")));
            assertEquals("[[3]]", db.query("SELECT count(*) FROM t").toList().toString());
            assertEquals(List.of(), notes);
            assertEquals(
                    List.of(List.of(-18.75), List.of(1e37), List.of(0.1)),
                    db.query("FROM t").toList());
            assertTrue(notes.getFirst().matches("Column \"x\" of .*t has decimals .* DOUBLE .*"), notes.toString());
        }
    }

    @Test
    void readsStringsThatLackTheirAnnotation() throws IOException {
        byte[] city = "Zürich".getBytes(StandardCharsets.UTF_8);
        TinyParquet file = new TinyParquet(
                TinyParquet.BYTE_ARRAY,
                1,
                bytes(4 + city.length).putInt(city.length).put(city).array());
        assertEquals("[BLOB, Zürich]", rows(file, "SELECT typeof(x), decode(x) FROM $"));
        assertEquals("[ZÜRICH]", rows(file, "SELECT upper(x) FROM read_parquet($, binary_as_string = true)"));
        TinyParquet binary = new TinyParquet(TinyParquet.BYTE_ARRAY, 1, new byte[] {1, 0, 0, 0, -1});
        BitloomException e = assertThrows(
                BitloomException.class, () -> rows(binary, "FROM read_parquet($, binary_as_string = true)"));
        assertTrue(
                String.valueOf(e.getMessage()).contains("UTF-8") && e.kind() != BitloomException.Kind.CORRUPT,
                e.getMessage());
    }

    @Test
    void readsASchemaWhoseRootHasATypeOrWhoseLeavesCountTheirChildren() throws IOException {
        TinyParquet file = seven();
        file.root.putAll(struct(1, 0, 3, 2));
        file.leaf.put(5, 0);
        assertEquals("[7]", rows(file, "FROM $"));
    }

    @Test
    void readsTheStoredValuesOfAnUnknownLogicalType() throws IOException {
        TinyParquet file = seven();
        file.leaf.put(10, struct(99, struct(1, 5)));
        assertEquals("[7]", rows(file, "FROM $"));
    }

    @Test
    void readsListsThatAreAllEmptyAndHaveNoElementType() throws IOException {
        TinyParquet file = new TinyParquet(TinyParquet.INT32, 1, new byte[] {2, 0, 0, 0, 2, 0, 2, 0, 0, 0, 2, 1});
        file.leaf.putAll(struct(3, 1, 4, "element", 10, struct(11, struct())));
        file.fields.addAll(0, List.of(struct(3, 1, 4, "x", 5, 1, 6, 3), struct(3, 2, 4, "list", 5, 1)));
        assertEquals("[INTEGER[], []]", rows(file, "SELECT typeof(x), x FROM $"));
    }

    @Test
    void callsNothingDamagedThatItMerelyCannotRead() {
        TinyParquet summary = seven();
        summary.summary = true;
        summary.columnChunk.put(1, "part-0.parquet");
        assertUnsupported(summary, "summary");
        for (int encoding : new int[] {4, 10, 25}) {
            TinyParquet newer = seven();
            newer.dataPage.put(2, encoding);
            assertUnsupported(newer, "encoding");
        }
        TinyParquet oldLevels = seven();
        oldLevels.leaf.put(3, 1);
        oldLevels.dataPage.put(3, 4);
        assertUnsupported(oldLevels, "BIT_PACKED");
        TinyParquet codec = seven();
        codec.columnMetadata.put(4, 42);
        assertUnsupported(codec, "codec 42");
    }
}
