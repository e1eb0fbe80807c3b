package dev.bitloom;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.file.ExportFormat;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.files.format.FileExport;
import dev.bitloom.internal.files.output.CopyWriter;
import dev.bitloom.internal.files.scan.FileOpener;
import dev.bitloom.internal.files.scan.FileSet;
import dev.bitloom.internal.loom.LoomImport;
import dev.bitloom.internal.tablefile.FileLocation;
import dev.bitloom.query.Database;
import dev.bitloom.query.Settings;
import dev.bitloom.query.internal.seam.Engines;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Opens databases and converts files. Threads may call these methods at once. */
public final class Bitloom {
    private Bitloom() {}

    /** An empty database with the default settings, which the caller closes. */
    public static Database open() {
        return open(Settings.defaults());
    }

    /** An empty database, which the caller closes. */
    public static Database open(Settings settings) {
        return open(settings, CsvOptions.defaults());
    }

    /** An empty database that reads CSV and TSV files with these options. The caller closes it. */
    public static Database open(Settings settings, CsvOptions csv) {
        return Engines.open(
                settings,
                new FileOpener(Objects.requireNonNull(csv), settings.threads(), settings.ignoresStatistics()),
                new CopyWriter(csv.notices()));
    }

    /**
     * Encodes a file, a folder or a glob as a {@code .loom} file, and returns the number of rows. Memory use does not
     * grow with the rows. A column of an unsupported type is an error unless it is among the excluded ones. A failure
     * leaves any earlier file as it was.
     */
    public static long importFile(Path source, Path target, WriteOptions options, String... excludedColumns) {
        return importFile(source, target, CsvOptions.defaults(), options, excludedColumns);
    }

    /** As {@link #importFile(Path, Path, WriteOptions, String...)}, with options for a source of CSV or TSV. */
    public static long importFile(
            Path source, Path target, CsvOptions csv, WriteOptions options, String... excludedColumns) {
        Path file = FileLocation.expandHome(target);
        try (FileSet files = new FileOpener(csv, options.threads()).openFor(file, FileLocation.of(source));
                BatchSource rows =
                        files.read(files.columnsExcept(List.of(excludedColumns)), options.threads(), () -> {})) {
            return LoomImport.write(rows, files.rowCount(), file, options);
        }
    }

    /**
     * As {@link #importFile(Path, Path, WriteOptions, String...)}, in the format that the options or the target's extension
     * name: Parquet, CSV, TSV, {@code .loom}, or else Arrow IPC, which needs Arrow's JVM flags.
     */
    public static long exportFile(Path source, Path target, WriteOptions options, String... excludedColumns) {
        Path file = FileLocation.expandHome(target);
        FileExport export = FileExport.of(file, ExportFormat.ARROW, CsvOptions.defaults(), options);
        try (FileSet files = new FileOpener(CsvOptions.defaults(), options.threads())
                        .openFor(file, FileLocation.of(source));
                BatchSource rows =
                        files.read(files.columnsExcept(List.of(excludedColumns)), options.threads(), () -> {})) {
            return export.write(rows, files.rowCount(), file);
        }
    }
}
