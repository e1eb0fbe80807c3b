package dev.bitloom.internal.files.format;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.file.ExportFormat;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.parquet.write.ParquetExport;
import java.nio.file.Path;
import java.util.Optional;

/** Writes rows as one file of some format. A failure leaves any earlier file as it was. */
public record FileExport(ExportFormat format, CsvOptions csv, ParquetExport.Layout parquet, WriteOptions options) {
    /** In the format of the options, or else of the file's name, or else the usual one. */
    public static FileExport of(Path file, ExportFormat usual, CsvOptions csv, WriteOptions options) {
        Optional<ExportFormat> format = options.format().or(() -> ExportFormat.of(file));
        if (format.isEmpty() && file.toString().matches("(?is).*\\.((nd)?jsonl?|xlsx?|orc|avro|txt|gz|zstd?)")) {
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED,
                    file
                            + " is named as a format that Bitloom does not write. End the name in .parquet, .arrow, .csv, .tsv or .loom, or set the format.");
        }
        return new FileExport(format.orElse(usual), csv, ParquetExport.Layout.USUAL, options);
    }

    /** Takes the options of {@code COPY} that belong to the format. */
    public FileExport configured(CopyOptions given) {
        return FileFormat.writing(format).configure(this, given);
    }

    /** Returns the number of rows, and leaves their source open. */
    public long write(BatchSource rows, long expectedRows, Path file) {
        return FileFormat.writing(format).write(rows, expectedRows, file, this);
    }
}
