package dev.bitloom.internal.csv.write;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.csv.spi.TextExporter;
import java.nio.file.Path;

/** The provider behind {@code CsvTables}. */
public final class CsvExportProvider implements TextExporter<CsvOptions> {
    @Override
    public long write(BatchSource rows, long expectedRows, Path file, CsvOptions format, WriteOptions options) {
        return CsvExport.write(rows, expectedRows, file, format, options);
    }
}
