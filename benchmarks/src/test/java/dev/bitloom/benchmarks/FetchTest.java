package dev.bitloom.benchmarks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs a copy of {@code benchmarks/fetch} on file URLs, so that no test needs a network. */
@DisabledOnOs(OS.WINDOWS)
class FetchTest {
    @Test
    void keepsNothingOfAFileWithAnotherChecksum(@TempDir Path folder) throws Exception {
        String output = fetch(folder, Files.writeString(folder.resolve("other"), "PAR1"), 1);
        assertTrue(output.contains("is not the expected file"), output);
        try (Stream<Path> files = Files.list(folder.resolve("downloads"))) {
            assertEquals(List.of(), files.toList());
        }
    }

    @Test
    void replacesADamagedCopyAndThenDownloadsNoMore(@TempDir Path folder) throws Exception {
        String corpus = System.getProperty("bitloom.corpus");
        assumeTrue(corpus != null, "The system property bitloom.corpus is not set");
        Path flights = Path.of(corpus, "data/real/flights-3m.parquet");
        Path saved = Files.createDirectory(folder.resolve("downloads")).resolve("flights-3m.parquet");
        Files.writeString(saved, "damaged");
        fetch(folder, flights, 0);
        assertEquals(-1, Files.mismatch(flights, saved));
        fetch(folder, folder.resolve("missing"), 0);
    }

    private static String fetch(Path folder, Path source, int status) throws IOException, InterruptedException {
        Path script = Files.write(folder.resolve("fetch"), Files.readAllBytes(Path.of("fetch")));
        Process process = new ProcessBuilder(
                        "sh", script.toString(), source.toUri().toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(status, process.waitFor(), output);
        return output;
    }
}
