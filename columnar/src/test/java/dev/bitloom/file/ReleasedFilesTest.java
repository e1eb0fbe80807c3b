package dev.bitloom.file;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.bitloom.internal.table.Snapshots;
import dev.bitloom.internal.table.TableSnapshot;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import dev.bitloom.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files that releases wrote, which must never be written again: those of format version 1 by 42b57da, and those of
 * version 2 by d11ec93. The values that their writers were given are in tab-separated text of the same first word, or
 * follow from {@link #url}. "encodings" has three row groups and a dictionary that grows from one to the next, and
 * "dictionaries" a column that starts a second dictionary.
 */
class ReleasedFilesTest {
    private static final Path FOLDER = Path.of("src/test/resources/dev/bitloom/file");
    private static final List<String> VERSION_1 = List.of(
            "types-balanced", "encodings-fast", "encodings-balanced", "encodings-compact", "dictionaries-balanced");
    private static final List<String> VERSION_2 = Stream.of(
                    "types-balanced",
                    "encodings-fast",
                    "encodings-balanced",
                    "encodings-compact",
                    "nested-balanced",
                    "nested-compact")
            .map(name -> "version-2/" + name)
            .toList();
    private static final String TOKENS = "version-2/tokens-compact";
    static final List<String> FILES =
            Stream.concat(VERSION_1.stream(), VERSION_2.stream()).toList();

    @ParameterizedTest
    @FieldSource("FILES")
    void readsEveryValue(String name) throws IOException {
        List<String> lines;
        try (InputStream in = new GZIPInputStream(
                Files.newInputStream(FOLDER.resolve(name.replaceAll(".*/|-\\w+$", "") + ".tsv.gz")))) {
            lines = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        }
        Path file = FOLDER.resolve(name + ".loom");
        assertEquals(lines.size() - 1, LoomFile.verify(file));
        try (Table table = LoomFile.open(file)) {
            assertEquals(Map.of("written by", "0.1.0"), table.schema().metadata());
            Iterator<String> expected = lines.iterator();
            assertEquals(expected.next(), line(table.schema().columns().stream()));
            table.forEachRow(row -> assertEquals(expected.next(), line(row.stream())));
            assertFalse(expected.hasNext());
            for (int row = 0; row < table.rowCount(); row += 13) {
                int at = row;
                assertEquals(
                        lines.get(row + 1),
                        line(IntStream.range(0, table.schema().size()).mapToObj(column -> table.get(at, column))));
            }
        }
    }

    private static String url(int number) {
        return IntStream.range(0, 4)
                .mapToObj(i -> "/" + UUID.nameUUIDFromBytes(new byte[] {(byte) i, (byte) ((number >> 3 * i) % 8)}))
                .collect(Collectors.joining("", "https://example.org", ""));
    }

    private static void assertTexts(Path file, int rows, IntFunction<String> expected) {
        assertEquals(rows, LoomFile.verify(file));
        try (Table table = LoomFile.open(file)) {
            AtomicInteger next = new AtomicInteger();
            table.forEachRow(row -> assertEquals(List.of(expected.apply(next.getAndIncrement())), row));
            assertEquals(rows, next.get());
        }
    }

    @Test
    void readsTextAsTokens() {
        assertTexts(FOLDER.resolve(TOKENS + ".loom"), 2000, ReleasedFilesTest::url);
    }

    @Test
    void readsDictionaryPagesOfDeflateAndOfTokensWithAndWithoutATable() {
        Path file = FOLDER.resolve("version-2/pages-balanced.loom");
        assertTexts(file, 8100, row -> url(row / 3 % 8).repeat(12) + row / 3);
        try (Table table = LoomFile.open(file);
                TableSnapshot snapshot = Snapshots.of(table)) {
            assertEquals(
                    List.of(4, 2, 3),
                    snapshot.dictionaries(0).getFirst().pages().stream()
                            .map(page -> (int) page.extent().fetch().get(ValueLayout.JAVA_BYTE, 0))
                            .toList());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"types-balanced", "version-2/types-balanced"})
    void holdsEveryTypeOfVersion1(String name) {
        List<DataType> types;
        try (Table table = LoomFile.open(FOLDER.resolve(name + ".loom"))) {
            types = table.schema().columns().stream().map(Column::type).toList();
        }
        assertEquals(
                EnumSet.range(DataType.Kind.NULL, DataType.Kind.LIST),
                types.stream().map(DataType::kind).collect(Collectors.toSet()));
        List<DataType> variants = new ArrayList<>();
        for (Resolution unit : Resolution.values()) {
            variants.addAll(List.of(DataType.time(unit), DataType.timestamp(unit), DataType.duration(unit)));
            variants.add(DataType.timestamp(unit, unit == Resolution.MICROS ? "UTC" : "Europe/Paris"));
        }
        types.stream()
                .filter(type -> type.isInteger() && !type.equals(DataType.INT128))
                .forEach(element -> variants.add(DataType.list(element)));
        variants.removeAll(types);
        assertEquals(List.of(), variants);
    }

    @Test
    void holdsEveryEncodingOfVersion1() {
        assertEncodings(VERSION_1, "sequences");
    }

    @Test
    void holdsEveryEncodingAndNestedTypeOfVersion2() {
        assertEncodings(Stream.concat(VERSION_2.stream(), Stream.of(TOKENS)).toList(), "sliced tokens list struct map");
    }

    private static void assertEncodings(List<String> files, String ofVersion) {
        Set<String> missing =
                new TreeSet<>(List.of(("constant packed divisor variable patched delta runs dictionary wide"
                                + " bits alp plain fsst null sparse " + ofVersion)
                        .split(" ")));
        missing.addAll(List.of("dictionary of text", "validity bitmap"));
        for (String name : files) {
            try (Table table = LoomFile.open(FOLDER.resolve(name + ".loom"))) {
                table.inspect().forEach(storage -> {
                    String used = String.join(" ", storage.encodings().keySet());
                    boolean text = storage.column().type().equals(DataType.STRING);
                    for (String word : used.split("\\W+")) {
                        missing.remove(text && word.equals("dictionary") ? "dictionary of text" : word);
                    }
                    if (storage.nullCount() > 0 && !used.contains("sparse") && !used.contains("null")) {
                        missing.remove("validity bitmap");
                    }
                });
            }
        }
        assertEquals(Set.of(), missing);
    }

    private static String line(Stream<?> values) {
        return values.map(ReleasedFilesTest::text).collect(Collectors.joining("\t"));
    }

    private static String text(Object value) {
        return switch (value) {
            case null -> "\\N";
            case byte[] bytes -> HexFormat.of().formatHex(bytes);
            case Column column ->
                column.name() + " " + column.type()
                        + column.type().zone().map(zone -> " " + zone).orElse("")
                        + (column.nullable() ? "" : " NOT NULL")
                        + (column.metadata().isEmpty() ? "" : " " + column.metadata());
            default -> value.toString();
        };
    }
}
