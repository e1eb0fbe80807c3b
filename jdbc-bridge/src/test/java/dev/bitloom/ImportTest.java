package dev.bitloom;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.file.LoomFile;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.files.scan.Inputs;
import dev.bitloom.query.Database;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Table;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ImportTest {
    @TempDir
    Path folder;

    /** Imports a file and counts its rows. With a third argument it dies midway, as under {@code kill -9}. */
    static final class Child {
        public static void main(String[] args) {
            Bitloom.importFile(
                    Path.of(args[0]),
                    Path.of(args[1]),
                    WriteOptions.defaults().withOverwrite(true).withProgress((done, all) -> {
                        if (args.length > 2) {
                            Runtime.getRuntime().halt(9);
                        }
                    }));
            try (Database db = Bitloom.open()) {
                System.out.print(db.load("t", Path.of(args[1])).rowCount());
            }
        }
    }

    // Without Arrow's jars and without its JVM flags, in a small heap.
    private static Process start(String... args) throws IOException {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !new File(entry).getName().startsWith("arrow-"))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx96m",
                "-cp",
                classPath,
                Child.class.getName()));
        command.addAll(List.of(args));
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    @Test
    void needsNothingOfArrowAndLeavesTheEarlierFileWholeWhenKilled() throws Exception {
        Path source = folder.resolve("in.parquet");
        Path target = folder.resolve("out.loom");
        Inputs.duck("COPY (SELECT hash(i) h FROM range(200000) r(i)) TO '" + source + "'");
        Process whole = start(source.toString(), target.toString());
        assertEquals("200000", new String(whole.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
        assertEquals(0, whole.waitFor());
        byte[] before = Files.readAllBytes(target);
        assertEquals(9, start(source.toString(), target.toString(), "die").waitFor());
        assertArrayEquals(before, Files.readAllBytes(target));
    }

    @Test
    void importsPagesThatTogetherExceedTheHeap() throws Exception {
        Path source = folder.resolve("wide.parquet");
        Path target = folder.resolve("wide.loom");
        String columns = IntStream.range(1, 201)
                .mapToObj(n -> "nullif(i // " + n + " % 50, 3) c" + n)
                .collect(Collectors.joining(", "));
        Inputs.duck("COPY (SELECT " + columns + " FROM range(60000) r(i)) TO '" + source + "'");
        assertEquals(0, start(source.toString(), target.toString()).waitFor());
        try (Table table = Inputs.load(target)) {
            assertEquals(60_000, table.rowCount());
            for (long row = 0; row < 60_000; row += 7) {
                long value = row / (row % 200 + 1) % 50;
                assertEquals(value == 3 ? null : value, table.get(row, (int) (row % 200)));
            }
        }
    }

    @Test
    void dropsAColumnOnlyWhenTold() throws Exception {
        Path source = folder.resolve("in.parquet");
        Path target = folder.resolve("out.loom");
        Inputs.duck("COPY (SELECT 7 n, {a: 1}::VARIANT nested) TO '" + source + "'");
        WriteOptions options = WriteOptions.defaults();
        String message = assertThrows(BitloomException.class, () -> Bitloom.importFile(source, target, options))
                .getMessage();
        assertTrue(message.contains("\"nested\" has the type VARIANT"), message);
        assertThrows(BitloomException.class, () -> Bitloom.importFile(source, target, options, "nested", "typo"));
        assertFalse(Files.exists(target));
        assertEquals(1, Bitloom.importFile(source, target, options, "nested"));
        assertEquals(1, Bitloom.exportFile(target, folder.resolve("out.arrow"), options));
        try (Table table = Inputs.load(folder.resolve("out.arrow"))) {
            assertEquals(List.of(List.of(7)), Inputs.rows(table));
        }
    }

    @ParameterizedTest
    @CsvSource({"BALANCED, 15000000", "COMPACT, 13493022"})
    void shrinksTheFlightsToTheSizeOfParquet(Policy policy, long mostBytes) throws IOException {
        Path target = folder.resolve("flights.loom");
        Bitloom.importFile(
                Inputs.corpus("real/flights-3m.parquet"),
                target,
                WriteOptions.defaults().withPolicy(policy));
        assertEquals(3_000_000, LoomFile.verify(target));
        assertTrue(Files.size(target) <= mostBytes, Files.size(target) + " bytes");
    }
}
