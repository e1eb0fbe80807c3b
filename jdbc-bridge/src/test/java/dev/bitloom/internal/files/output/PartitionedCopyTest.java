package dev.bitloom.internal.files.output;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.Bitloom;
import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.files.scan.Inputs;
import dev.bitloom.query.Database;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Settings;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class PartitionedCopyTest {
    private static final String KEYS =
            "SELECT unnest(['München', 'Mänchen', repeat('東', 30), '', NULL, 'a', 'A', '%41 +', 'x/y=z']) k, unnest([0, 1, 2, 3, 4, 5, 6, 7, 8]) n";

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();
    private final Database db =
            Bitloom.open(Settings.defaults(), CsvOptions.defaults().withNotices(notes::add));

    @AfterEach
    void close() {
        db.close();
    }

    private String copy(String query) {
        return "COPY (" + query + ") TO '" + folder.resolve("out") + "' (FORMAT parquet, PARTITION_BY k, OVERWRITE)";
    }

    private List<String> files() throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> folder.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    @Test
    void stopsWritingWhenCancelledOrOutOfTimeAndChangesNothing() throws Exception {
        db.execute(copy("SELECT 1 k, 2 n"));
        Prepared many = db.prepare(copy("SELECT range k, 1 n FROM range(100000)"));
        CompletableFuture<Void> running =
                CompletableFuture.runAsync(() -> many.run().close());
        while (!running.isDone()
                && Stream.of(folder.toFile().listFiles(File::isHidden))
                        .allMatch(staging -> staging.list().length == 0)) {
            Thread.sleep(5);
        }
        many.cancel();
        assertEquals(
                BitloomException.Kind.CANCELLED,
                ((BitloomException) assertThrows(ExecutionException.class, running::get)
                                .getCause())
                        .kind());
        assertEquals(
                BitloomException.Kind.TIMEOUT,
                assertThrows(BitloomException.class, many.withTimeout(Duration.ofSeconds(1))::run)
                        .kind());
        assertEquals(List.of("out/k=1/data_00000.parquet"), files());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "notes.txt",
                "corrections.parquet",
                ".secret",
                "part-list.csv",
                "old/data_00000.parquet",
                "j=2/mine.csv"
            })
    void doesNotOverwriteAUsersFileInAPartition(String name) throws IOException {
        db.execute(copy("SELECT 1 k, 2 n"));
        Path own = folder.resolve("out/k=1").resolve(name);
        Files.createDirectories(own.getParent());
        Files.writeString(own, "mine");
        List<String> before = files();
        String message = assertThrows(BitloomException.class, () -> db.execute(copy("SELECT 3 k, 4 n")))
                .getMessage();
        assertTrue(message.contains("k=1/" + Path.of(name).getName(0)), message);
        assertEquals(before, files());
    }

    @Test
    void overwritesThePartitionsOfOtherWriters() throws IOException, SQLException {
        Inputs.duck(copy("SELECT 1 k, 2 n"));
        String spark = "part-00000-90177277-75c2-48db-92a2-20dcba39fd06.c000.snappy.parquet";
        for (String name : List.of(spark, "." + spark + ".crc", "part-0.parquet", "00000000.parquet", "../_SUCCESS")) {
            Files.createFile(folder.resolve("out/k=1").resolve(name));
        }
        db.execute(copy(KEYS));
        db.execute(copy("SELECT 3 k, 4 n"));
        assertEquals(List.of("out/k=3/data_00000.parquet"), files());
    }

    @Test
    void spellsKeysAsSparkReadsThemAndReadsThemBack() throws IOException, SQLException {
        db.execute(copy(KEYS));
        assertEquals(
                db.query(KEYS).toList(),
                db.query("SELECT k, n FROM '" + folder + "/out' ORDER BY n").toList());
        assertTrue(files().contains("out/k=München/data_00000.parquet"), files().toString());
        assertTrue(files().stream().noneMatch(file -> file.contains("=/")), files().toString());
        assertEquals(
                9,
                files().stream()
                        .map(file -> file.toLowerCase(Locale.ROOT))
                        .distinct()
                        .count());
        assertEquals(1, notes.size());
        assertTrue(notes.getFirst().contains("\"k\" is empty"), notes.toString());
        Inputs.duck("SELECT error(k) FROM (SELECT nullif(k, '') k, n FROM (" + KEYS + ") EXCEPT SELECT k, n FROM '"
                + folder + "/out/*/*.parquet')");
    }

    @Test
    void spellsTheNameOfAKeyAsDuckDbReadsIt() throws SQLException {
        db.execute("COPY (SELECT 1 \"Größe in m\", 2 n) TO '" + folder
                + "/out' (FORMAT parquet, PARTITION_BY \"Größe in m\")");
        String sql = "SELECT \"Größe in m\" FROM '" + folder + "/out/*/*.parquet'";
        Inputs.duck(sql);
        assertEquals("[[1]]", db.query(sql).toList().toString());
    }

    @Test
    void readsTheSpellingsOfEarlierReleasesAndKeepsOtherEscapesApart() throws IOException {
        for (String key : List.of("", "M%C3%BCnchen", "M%E4", "M%FC")) {
            Files.writeString(Files.createDirectory(folder.resolve("k=" + key)).resolve("t.csv"), "n\n1\n");
        }
        assertEquals(
                "[[], [M%E4], [M%FC], [München]]",
                db.query("SELECT k FROM '" + folder + "' ORDER BY k").toList().toString());
    }

    @Test
    void givesAKeyAnotherSpellingIfTheFileSystemTakesItsNameForAnothers() throws IOException {
        // A file system that ignores case finds these folders once those of `a` and `é` have been made.
        Files.createDirectory(folder.resolve("k=A"));
        Files.createDirectory(folder.resolve("k=É"));
        PartitionFolders folders = new PartitionFolders(folder, List.of("k"), notes::add);
        assertEquals(folder.resolve("k=%41/data_00000.csv"), folders.nextFile(List.of("A"), "csv"));
        assertEquals(folder.resolve("k=%41/data_00001.csv"), folders.nextFile(List.of("A"), "csv"));
        assertEquals(List.of(), notes);
        assertEquals(folder.resolve("k=%C3%89/data_00000.csv"), folders.nextFile(List.of("É"), "csv"));
        assertEquals(1, notes.size());
    }

    @Test
    void namesTheFinishedFileInANote() {
        List<String> heard = new ArrayList<>();
        Path out = folder.resolve("noted");
        try (Database noting =
                Bitloom.open(Settings.defaults(), CsvOptions.defaults().withNotices(heard::add))) {
            noting.execute("COPY (SELECT 1 AS k, '' AS s, 2 AS n) TO ? (FORMAT csv, PARTITION_BY k)", out.toString());
        }
        assertEquals(1, heard.size(), heard.toString());
        assertTrue(heard.getFirst().startsWith(out.resolve("k=1/data_00000.csv").toString()), heard.toString());
    }

    @Test
    void namesTheKeyWhoseValueIsTooLong() {
        String message = assertThrows(BitloomException.class, () -> db.execute(copy("SELECT repeat('x', 2000) k, 1 n")))
                .getMessage();
        assertTrue(message.contains("key \"k\"") && message.contains("too long"), message);
    }

    @Test
    void keepsKeysApartInALocaleThatLacksTheirCharactersAndExpandsTheTilde() throws Exception {
        ProcessBuilder other = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Duser.home=" + folder,
                        "-cp",
                        System.getProperty("jdk.module.path", "")
                                + File.pathSeparator
                                + System.getProperty("java.class.path"),
                        InOtherLocale.class.getName())
                .directory(folder.toFile())
                .redirectErrorStream(true);
        other.environment().put("LC_ALL", "C");
        Process process = other.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), output);
        assertTrue(
                files().containsAll(List.of("all.parquet", "all.loom", "loom/k=Mänchen/data_00000.loom")),
                files().toString());
    }

    static final class InOtherLocale {
        private InOtherLocale() {}

        public static void main(String[] arguments) {
            try (Database db = Bitloom.open()) {
                for (String format : List.of("parquet", "csv", "loom")) {
                    db.execute("COPY (" + KEYS + ") TO '~/" + format + "' (FORMAT " + format + ", PARTITION_BY k)");
                    assertEquals(
                            db.query(KEYS).toList(),
                            db.query("SELECT k, n::INT FROM '~/" + format + "' ORDER BY n")
                                    .toList());
                }
            }
            Bitloom.exportFile(Path.of("~/loom"), Path.of("~/all.parquet"), WriteOptions.defaults());
            Bitloom.importFile(Path.of("~/all.parquet"), Path.of("~/all.loom"), WriteOptions.defaults());
        }
    }
}
