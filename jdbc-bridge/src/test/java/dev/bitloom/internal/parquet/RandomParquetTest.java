package dev.bitloom.internal.parquet;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.query.fuzz.Fuzzer;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RandomParquetTest {
    @Test
    void agreesWithDuckDbOnAttachedFiles(@TempDir Path folder) throws SQLException {
        Fuzzer run = Fuzzer.run(new RandomParquet(folder, false), 800, 4, _ -> {});
        assertEquals(List.of(), run.differences, run.toString());
    }

    @Test
    void agreesWithDuckDbOnTablesLoadedFromFilesAndCopied(@TempDir Path folder) throws SQLException {
        Fuzzer run = Fuzzer.run(new RandomParquet(folder, true), 400, 7, _ -> {});
        assertEquals(List.of(), run.differences, run.toString());
    }
}
