package dev.bitloom.benchmarks.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.benchmarks.data.WebLog;
import dev.bitloom.internal.compare.Comparison;
import dev.bitloom.internal.compare.NamedQuery;
import dev.bitloom.internal.compare.Report;
import dev.bitloom.query.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SuiteInputsTest {
    private static final Path CHECKOUT = Path.of("..");

    @Test
    void findsTheFlightsInTheCorpusOrElseAmongTheDownloads(@TempDir Path root) throws Exception {
        SuiteInputs inputs = new SuiteInputs(root, root.resolve("corpus"));
        assertEquals(Map.of(), inputs.tables("flights"));
        assertTrue(inputs.takeNotes().contains("benchmarks/fetch"));

        Path fetched = touch(root.resolve("benchmarks/downloads/flights-3m.parquet"));
        assertEquals(Map.of("flights", fetched), inputs.tables("flights"));
        Path given = touch(root.resolve("corpus/data/real/flights-3m.parquet"));
        assertEquals(Map.of("flights", given), inputs.tables("flights"));
        assertEquals("", inputs.takeNotes());
    }

    @Test
    void saysWhenTheWebLogIsGenerated(@TempDir Path root) throws Exception {
        Path kept = touch(root.resolve("benchmarks/target/data/hits-generated.parquet"));
        SuiteInputs inputs = new SuiteInputs(root, root.resolve("corpus"));
        assertEquals(Map.of("hits", kept), inputs.tables("hits"));
        assertTrue(inputs.takeNotes().contains("generated"));
    }

    @Test
    void leavesOutTheQueriesOfAMissingTable(@TempDir Path empty) throws IOException {
        SuiteInputs inputs = new SuiteInputs(CHECKOUT, empty);
        assertEquals(6, inputs.workload("losses", Set.of("flights", "lineitem")).size());
        assertEquals(3, inputs.workload("losses", Set.of("lineitem")).size());
    }

    @Test
    void generatesAWebLogInWhichEveryQueryFindsRows(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("hits.parquet");
        WebLog.write(5_000, file);
        List<NamedQuery> queries = new SuiteInputs(CHECKOUT, folder).workload("hits", Set.of("hits"));
        assertFalse(queries.isEmpty());
        try (Comparison comparison = new Comparison(Settings.defaults(), null)) {
            comparison.load("hits", file);
            Report report = comparison.run(queries, Duration.ZERO, 1, _ -> {});
            assertEquals(List.of(), report.failed());
        }
        try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duckDb.createStatement()) {
            statement.execute("CREATE VIEW hits AS FROM '" + file + "'");
            for (NamedQuery query : queries) {
                try (ResultSet rows = statement.executeQuery(query.sql())) {
                    assertTrue(rows.next(), query.name());
                    if (query.sql().startsWith("SELECT count(*)")) {
                        assertTrue(rows.getLong(1) > 0 && rows.getLong(1) < 5_000, query.name());
                    }
                }
            }
        }
    }

    private static Path touch(Path file) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.createFile(file);
    }
}
