package dev.bitloom.csv;

import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.csv.spi.TextExporter;
import dev.bitloom.internal.table.TableScan;
import dev.bitloom.query.Result;
import dev.bitloom.query.internal.seam.Engines;
import dev.bitloom.table.Table;
import java.nio.file.Path;
import java.util.ServiceLoader;

/**
 * Writes CSV and TSV in UTF-8, compressed for a name that ends in {@code .gz} or {@code .zst}. Values have the text of
 * {@code CAST(value AS VARCHAR)}. The options' notices hear of guarded formulas, and of any option that the file needs to
 * be read back whole. A failure leaves any earlier file as it was. Threads may call these methods at once.
 */
public final class CsvTables {
    @SuppressWarnings("unchecked")
    private static final TextExporter<CsvOptions> EXPORTER = ServiceLoader.load(
                    TextExporter.class, CsvTables.class.getClassLoader())
            .iterator()
            .next();

    private CsvTables() {}

    /** Writes the rows that a table has now, and returns how many there were. */
    public static long export(Table table, Path file, CsvOptions csv, WriteOptions options) {
        try (BatchSource rows = new TableScan(table)) {
            return EXPORTER.write(rows, table.rowCount(), file, csv, options);
        }
    }

    /** Writes the remaining rows of a result, which stays the caller's to close, and returns how many there were. */
    public static long export(Result result, Path file, CsvOptions csv, WriteOptions options) {
        return EXPORTER.write(Engines.batches(result), -1, file, csv, options);
    }
}
