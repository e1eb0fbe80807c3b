package dev.bitloom.internal.parquet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.files.scan.Inputs;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ParquetFileTest {
    private static final Map<String, String> REFUSED_FILES = Map.of(
            "datapage_v1-corrupt-checksum.parquet", "checksum mismatch in column",
            "uniform_encryption.parquet.encrypted", "is an encrypted Parquet file");

    private static final String EVERY_TYPE = """
            SELECT i % 3 = 0 b, (i % 256 - 128)::TINYINT i8, (i % 256)::UTINYINT u8, (-i)::SMALLINT i16,
                (65535 - i)::USMALLINT u16, nullif(i % 7, 0)::INTEGER i32, (4294967295 - i)::UINTEGER u32,
                CASE WHEN i % 5 > 0 THEN hash(i) END u64, (i / 7)::FLOAT f, CASE i % 9 WHEN 0 THEN 'nan'::DOUBLE ELSE i / 8 END d,
                (-i / 100)::DECIMAL(9,2) d9, (i * 1e12)::DECIMAL(18,1) d18, nullif(-i * 1e25, 0)::DECIMAL(38,5) d38,
                DATE '1960-01-01' + i::INTEGER AS day, TIME '01:02:03.000004' + to_seconds(i) t,
                make_timestamp(i * 1000003 - 99999999) ts, make_timestamp_ns(i * 1001) ns, to_timestamp(i) tz,
                to_months(i::INTEGER) + to_days(3) + to_milliseconds(i) iv, md5(i::VARCHAR)::UUID id,
                CASE WHEN i % 4 > 0 THEN 'żółć ' || i END s, encode('x' || i % 9) bin,
                CASE WHEN i % 6 > 0 THEN [i, NULL, -i][1 : i % 4] END l
            FROM range(9000) r(i)""";

    @TempDir
    Path folder;

    @Test
    void readsTheCorpusAsDuckDbDoes() throws Exception {
        List<Path> files;
        try (Stream<Path> listed = Files.list(Inputs.corpus("parquet"))) {
            files = listed.filter(file -> file.toString().contains(".parquet")).toList();
        }
        assertEquals(32, files.size());
        org.junit.jupiter.api.Assertions.assertAll(files.stream().map(file -> () -> {
            String name = file.getFileName().toString();
            if (REFUSED_FILES.containsKey(name)) {
                String message = assertThrows(BitloomException.class, () -> Inputs.load(file))
                        .getMessage();
                assertTrue(message.contains(name) && message.contains(REFUSED_FILES.get(name)), message);
            } else {
                assertEquals(List.of(), Inputs.refusals(file), name);
                assertReadAsByDuckDb(file);
            }
        }));
    }

    @ParameterizedTest
    @CsvSource({"uncompressed, V1", "snappy, V2", "gzip, V1", "zstd, V2", "brotli, V1", "lz4_raw, V2"})
    void readsEveryTypeUnderEveryCodec(String codec, String version) throws SQLException {
        Path file = folder.resolve("no extension");
        Inputs.duck("COPY (%s) TO '%s' (FORMAT parquet, COMPRESSION %s, PARQUET_VERSION %s, ROW_GROUP_SIZE 4096)"
                .formatted(EVERY_TYPE, file, codec, version));
        assertEquals(List.of(), Inputs.refusals(file));
        assertReadAsByDuckDb(file);
    }

    @Test
    void readsRowGroupsThatDoNotLineUpWithOurs() throws SQLException {
        Path file = folder.resolve("t.parquet");
        String strings =
                "CASE WHEN i % 7 > 0 THEN repeat('ab', i % 5) END few, CASE WHEN i // 40000 % 2 = 1 THEN 'row ' || i END many";
        Inputs.duck("COPY (SELECT nullif(i, 333333) n, " + strings + " FROM range(420000) r(i)) TO '" + file
                + "' (ROW_GROUP_SIZE 50000)");
        assertReadAsByDuckDb(file);
    }

    @Test
    void readsOrRefusesEveryMutationOfAFile() throws Exception {
        Path file = folder.resolve("t.parquet");
        Inputs.duck(
                "COPY (SELECT i32, d38, s, bin, l, {'m': MAP {i32 IS NULL: [s]}, 'b': b} n FROM (%s) LIMIT 60) TO '%s' (COMPRESSION uncompressed)"
                        .formatted(EVERY_TYPE, file));
        byte[] original = Files.readAllBytes(file);
        SplittableRandom random = new SplittableRandom(7);
        int refused = 0;
        for (int round = 0; round < 400; round++) {
            byte[] bytes =
                    round % 10 == 0 ? Arrays.copyOf(original, 1 + random.nextInt(original.length)) : original.clone();
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            Files.write(file, bytes);
            try {
                Inputs.load(file).close();
            } catch (BitloomException e) {
                assertTrue(e.getMessage().contains("t.parquet"), e.getMessage());
                refused++;
            }
        }
        assertTrue(refused >= 40);
    }

    private void assertReadAsByDuckDb(Path file) throws SQLException {
        try (Table table = Inputs.load(file);
                Table saved = Inputs.throughLoom(table, folder)) {
            assertEquals(table.schema(), saved.schema());
            List<List<Object>> expected = readWithDuckDb(file, table.schema());
            for (Table actual : List.of(table, saved)) {
                List<List<Object>> rows = Inputs.rows(actual);
                assertEquals(expected.size(), rows.size(), file.toString());
                for (int row = 0; row < rows.size(); row++) {
                    assertEquals(expected.get(row).toString(), rows.get(row).toString(), file + ", row " + row);
                }
            }
        }
    }

    private static List<List<Object>> readWithDuckDb(Path file, Schema schema) throws SQLException {
        StringJoiner select = new StringJoiner(", ", "SELECT ", " FROM read_parquet('" + file + "')").add("1");
        for (Column column : schema.columns()) {
            String template = switch (column.type().kind()) {
                case BINARY -> "lower(hex(%s))";
                case INTERVAL ->
                    "'Interval[months=' || 12 * year(%1$s) + month(%1$s) || ', days=' || day(%1$s) || ', micros=' || microsecond(%1$s) || ']'";
                case TIMESTAMP -> column.type().resolution() == Resolution.NANOS ? "epoch_ns(%s)" : "epoch_us(%s)";
                default -> "%s";
            };
            select.add(template.formatted('"' + column.name() + '"'));
        }
        List<List<Object>> rows = new ArrayList<>();
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                java.sql.Statement statement = duck.createStatement();
                ResultSet result = statement.executeQuery(select.toString())) {
            while (result.next()) {
                List<Object> row = new ArrayList<>();
                for (int i = 0; i < schema.size(); i++) {
                    row.add(convert(result.getObject(i + 2), schema.column(i).type()));
                }
                rows.add(row);
            }
        }
        return rows;
    }

    private static Object convert(Object value, DataType type) throws SQLException {
        if (value instanceof Long units && type.kind() == DataType.Kind.TIMESTAMP) {
            Instant instant = type.resolution() == Resolution.NANOS
                    ? Instant.EPOCH.plusNanos(units)
                    : Instant.EPOCH.plus(units, java.time.temporal.ChronoUnit.MICROS);
            OffsetDateTime time = instant.atOffset(ZoneOffset.UTC);
            return type.zone().isPresent() ? time : time.toLocalDateTime();
        }
        if (value instanceof java.sql.Array list) {
            List<Object> elements = new ArrayList<>();
            for (Object element : (Object[]) list.getArray()) {
                elements.add(convert(element, type.element()));
            }
            return elements;
        }
        Map<Object, Object> entries = new LinkedHashMap<>();
        if (value instanceof java.sql.Struct struct) {
            for (Column field : type.fields()) {
                entries.put(field.name(), convert(struct.getAttributes()[entries.size()], field.type()));
            }
        } else if (value instanceof Map<?, ?> map) {
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                entries.put(
                        entry.getKey(),
                        convert(entry.getValue(), type.children().get(1)));
            }
        }
        return value != null && type.isNested() ? entries : value;
    }
}
