package dev.bitloom.query.internal.expr;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.query.Settings;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EntryResultsTest {
    @ParameterizedTest
    @CsvSource({"20000, 2, false, true", "20000, 40, false, false", "20000, 40, true, true", "500, 4000, true, false"})
    void declinesWhatWouldNotFitInMemory(int entries, int repeats, boolean measured, boolean completes) {
        Bytes column = new Bytes();
        for (int row = 0; row < entries; row++) {
            column.set(column.addRow(), new byte[] {'a', 'b', 'c', 'd', 'e'}, 0, 5);
        }
        Expr text = Functions.call("repeat", Expr.column(0, DataType.STRING), Expr.of(DataType.INT64, repeats));
        EntryResults results =
                EntryResults.of(measured ? Functions.call("length", text) : text, new ColumnDictionary(column, false));
        try (QueryRun run = new QueryRun(Settings.defaults().withMemoryLimit(8_000_000), Duration.ZERO)) {
            assertEquals(completes, run.<Boolean>work(results::complete));
        }
    }
}
