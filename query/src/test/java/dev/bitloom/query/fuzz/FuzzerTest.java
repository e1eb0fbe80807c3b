package dev.bitloom.query.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.query.internal.optimize.RunRule;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A few thousand random queries: most with this JVM's kernels, the rest in a JVM with the scalar ones. */
class FuzzerTest {
    @Test
    void agreesWithDuckDbOnEveryEncoding() throws SQLException {
        Fuzzer run = Fuzzer.run(Fuzzer.LOADED, 1500, 15, _ -> {});
        assertEquals(List.of(), run.differences, run.toString());
        assertTrue(
                run.encodings.containsAll(List.of(
                        "alp",
                        "bits",
                        "constant",
                        "delta",
                        "dictionary",
                        "divisor",
                        "fsst",
                        "packed",
                        "patched",
                        "plain",
                        "runs",
                        "list",
                        "sliced",
                        "sparse",
                        "tokens",
                        "variable",
                        "wide")),
                run.toString());
        assertTrue(run.outOfRoom <= run.queries / 200, run.toString());
        assertTrue(run.failedAlike > 0 && run.failedAlike + run.failedInOne < run.queries / 10, run.toString());
    }

    @Test
    void agreesWithDuckDbOnJoinsSubqueriesAndWindows() throws SQLException {
        Fuzzer run = Fuzzer.run(Fuzzer.LOADED, 100, 1000, 45, _ -> {});
        assertEquals(List.of(), run.differences, run.toString());
        EnumSet.range(RunRule.GROUP_ONCE_FOR_UNION, RunRule.FETCH_COLUMNS_AFTER_TOP_N)
                .forEach(rule -> assertTrue(run.fired.containsKey(rule.name()), rule + " in " + run));
    }

    @Test
    void agreesWithDuckDbWithoutSimd() throws IOException, InterruptedException {
        Process scalar = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dbitloom.simd=off",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Fuzzer.class.getName(),
                        "500",
                        "30")
                .redirectErrorStream(true)
                .start();
        String output = new String(scalar.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, scalar.waitFor(), output);
        assertTrue(output.contains("500 queries, 0 differences"), output);
    }
}
