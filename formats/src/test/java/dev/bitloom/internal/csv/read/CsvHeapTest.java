package dev.bitloom.internal.csv.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that are larger than the heap, read in a JVM of their own. */
class CsvHeapTest {
    private static final int ROWS = 2500;
    private static final String TEXT = "twenty bytes, here.\n".repeat(1000);

    @TempDir
    Path folder;

    /** Prints the bytes of text in the second column of each file, or why there are none. */
    static final class SmallHeap {
        public static void main(String[] files) throws IOException {
            for (String name : files) {
                try (FileSystem zip = name.endsWith(".zip") ? FileSystems.newFileSystem(Path.of(name)) : null) {
                    System.out.println(textBytes(zip == null ? Path.of(name) : zip.getPath("t.csv")));
                } catch (BitloomException e) {
                    System.out.println(e.kind() + " " + e.getMessage());
                }
            }
        }

        private static long textBytes(Path path) {
            CsvFile file = new SurveyCache(CsvOptions.defaults())
                    .of(List.of(path), () -> {})
                    .open(path);
            long bytes = 0;
            try (CsvScan scan = file.scan(new int[] {1})) {
                CsvScan.PieceReader reader = scan.reader();
                for (int piece = 0; piece < file.rowGroups(); piece++) {
                    Bytes texts = (Bytes) reader.read(piece).column(0);
                    for (int row = 0; row < texts.size; row++) {
                        bytes += texts.length(row);
                    }
                }
            }
            return bytes;
        }
    }

    private static String write(Path file, String start, String repeated, String end) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(start);
            for (int i = 0; i < ROWS; i++) {
                out.write(repeated);
            }
            out.write(end);
        }
        return file.toString();
    }

    @Test
    void readsManyLongRowsAndBlamesTheHeapForOneThatIsTooLong() throws Exception {
        String row = "1,\"" + TEXT + "\"\n";
        Path archive = folder.resolve("long.zip");
        try (FileSystem zip = FileSystems.newFileSystem(archive, Map.of("create", true))) {
            write(zip.getPath("t.csv"), "i,s\n", row, "");
        }
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx40m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SmallHeap.class.getName(),
                        write(folder.resolve("long.csv"), "i,s\n", row, ""),
                        archive.toString(),
                        write(folder.resolve("huge.csv"), "i,s\n1,a\n2,\"", TEXT, "\"\n"),
                        write(folder.resolve("first.csv"), "2,\"", TEXT, "\"\n"))
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        List<String> lines = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .toList();
        assertEquals(0, child.waitFor(), lines.toString());
        String bytes = Long.toString((long) ROWS * TEXT.length());
        assertEquals(List.of(bytes, bytes), lines.subList(0, 2));
        assertTrue(lines.get(2).matches("MEMORY Line 3 of .*huge.csv .*heap.*-Xmx.*"), lines.get(2));
        assertTrue(lines.get(3).matches("MEMORY .*first.csv .*heap.*-Xmx.*"), lines.get(3));
    }
}
