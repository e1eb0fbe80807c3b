package dev.bitloom.internal.csv.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.github.luben.zstd.Zstd;
import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.internal.thread.WorkerPool;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvScanTest {
    private static final long SEED = Long.getLong("bitloom.seed", 11);
    private static final int ROUNDS = Integer.getInteger("bitloom.rounds", 30);
    private static final int THREADS = 3;

    @TempDir
    Path folder;

    private static CsvFile open(Path file, CsvOptions options) {
        return new SurveyCache(options, THREADS).of(List.of(file), () -> {}).open(file);
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "gzip", "zstd", "utf-16", "zip"})
    void threadsReadAnyPiecesOfRandomFilesAsTheyWereWritten(String form) throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("a.zip"), Map.of("create", true))) {
            for (int round = 0; round < ROUNDS; round++) {
                long seed = SEED * 1_000_000 + form.hashCode() % 1000 * 1000L + round;
                SplittableRandom random = new SplittableRandom(seed);
                boolean large = round % 30 == 0;
                RandomCsv model = new RandomCsv(random, large ? 4_000_000 : random.nextInt(4000));
                Path path = form.equals("zip") ? zip.getPath("t.csv") : folder.resolve("t.csv");
                byte[] bytes = model.text.toString().getBytes(form.equals("utf-16") ? form : "utf-8");
                try (OutputStream file = Files.newOutputStream(path);
                        OutputStream out = form.equals("gzip") ? new GZIPOutputStream(file) : file) {
                    out.write(form.equals("zstd") ? Zstd.compress(bytes) : bytes);
                }
                CsvFile file = open(path, model.options);
                assertEquals(model.rows.size(), file.rowCount(), "Seed " + seed);
                assertTrue(!large || file.rowGroups() > 3, "Seed " + seed);
                int width = file.schema().size();
                compare(model, file, IntStream.range(0, width).toArray(), random, seed);
                compare(model, file, random.ints(random.nextInt(4), 0, width).toArray(), random, seed);
            }
        }
    }

    private static void compare(RandomCsv model, CsvFile file, int[] columns, SplittableRandom random, long seed) {
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, file.rowGroups()).boxed().toList());
        if (random.nextBoolean()) {
            Collections.shuffle(order, random);
        }
        order.add(0);
        Queue<Integer> pieces = new ConcurrentLinkedQueue<>(order);
        try (CsvScan scan = file.scan(columns)) {
            WorkerPool.run(THREADS, () -> {
                CsvScan.PieceReader reader = scan.reader();
                for (Integer piece; (piece = pieces.poll()) != null; ) {
                    Batch batch = reader.read(piece);
                    int first = IntStream.range(0, piece)
                            .map(each -> (int) file.rows(each))
                            .sum();
                    assertEquals(file.rows(piece), batch.rows());
                    for (int i = 0; i < columns.length; i++) {
                        for (int row = 0; row < batch.rows(); row++) {
                            int at = first + row;
                            assertEquals(
                                    model.rows.get(at).get(columns[i]),
                                    JavaValues.get(
                                            file.schema().column(columns[i]).type(), batch.column(i), row),
                                    () -> "Row " + at + " with seed " + seed);
                        }
                    }
                }
            });
        }
    }

    @Test
    void boundsPiecesByRowsAndBytesAndKnowsTheirMemory() throws IOException {
        String wide = "x".repeat(3_000_000);
        Path path = Files.writeString(
                folder.resolve("t.csv"),
                "n,s\n" + "1,\n".repeat(150_000) + "2," + wide + "\n" + ("3," + "y".repeat(20_000) + "\n").repeat(200));
        CsvFile file = open(path, CsvOptions.defaults());
        int[] columns = {1, 0};
        List<Long> large = new ArrayList<>();
        try (CsvScan scan = file.scan(columns)) {
            for (int piece = 0; piece < file.rowGroups(); piece++) {
                assertTrue(file.rows(piece) >= 1 && file.rows(piece) <= 65_536);
                assertTrue(scan.reader().read(piece).sizeInBytes() + file.bytes(piece) <= file.memory(piece, columns));
                if (file.bytes(piece) > 1 << 20) {
                    large.add(file.bytes(piece));
                }
            }
        }
        assertEquals(List.of(wide.length() + 3L), large);
        assertEquals(150_201, file.rowCount());
    }

    @Test
    void endsATableOfOneColumnAtItsLastValueAcrossPieces() throws IOException {
        Path path =
                Files.writeString(folder.resolve("t.csv"), "n\n1" + "\n".repeat(100_000) + "2" + "\n".repeat(200_000));
        CsvOptions quiet = CsvOptions.defaults().withNotices(unheard -> {});
        assertEquals(100_001, open(path, quiet).rowCount());
        assertEquals(300_000, open(path, quiet.withEmptyRows(true)).rowCount());
    }

    @Test
    void refusesAFileThatChangedSinceItsSurvey() throws IOException {
        Path path = folder.resolve("t.csv");
        FileTime past = FileTime.fromMillis(0);
        SurveyCache surveys = new SurveyCache(CsvOptions.defaults());
        List<Path> files = List.of(Files.setLastModifiedTime(Files.writeString(path, "n\n11\n22\n"), past));
        CsvFile before = surveys.of(files, () -> {}).open(path);
        Files.setLastModifiedTime(Files.writeString(path, "n\n1\n2\n3\n"), past);
        try (CsvScan scan = before.scan(new int[] {0})) {
            assertChanged(() -> scan.reader().read(0));
        }
        CsvFile after = surveys.of(files, () -> {}).open(path);
        assertEquals(3, after.rowCount());
        try (CsvScan scan = after.scan(new int[] {0})) {
            Files.write(path, Arrays.copyOf(Files.readAllBytes(path), 4));
            assertChanged(() -> scan.reader().read(0));
        }
        Files.writeString(path, "4\n5\n6\n", StandardOpenOption.APPEND);
        assertChanged(() -> after.scan(new int[0]).close());
    }

    private static void assertChanged(Runnable reading) {
        String message = assertThrows(BitloomException.class, reading::run).getMessage();
        assertTrue(message.contains("t.csv") && message.contains("changed"), message);
    }
}
