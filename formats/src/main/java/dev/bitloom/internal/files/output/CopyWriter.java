package dev.bitloom.internal.files.output;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.file.ExportFormat;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.files.format.CopyOptions;
import dev.bitloom.internal.files.format.FileExport;
import dev.bitloom.internal.tablefile.CopyTarget;
import dev.bitloom.internal.tablefile.FileLocation;
import dev.bitloom.internal.tablefile.FileWriter;
import dev.bitloom.table.Policy;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Runs {@code COPY ... TO}. Its notices are those of a CSV export. */
public record CopyWriter(Consumer<String> notices) implements FileWriter {
    @Override
    public long write(
            BatchSource rows, CopyTarget target, Policy policy, int threads, long memory, Runnable checkpoint) {
        CopyOptions given = new CopyOptions(target.options());
        try {
            if (target.location().isEmpty() || target.location().matches("(?s)\\w\\w+://.*")) {
                throw new IllegalArgumentException("the target must be a local path");
            }
            Path path = Path.of(FileLocation.expandHome(target.location()));
            WriteOptions options = WriteOptions.defaults()
                    .withPolicy(policy)
                    .withThreads(threads)
                    .withProgress((_, _) -> checkpoint.run())
                    .withOverwrite(given.takeFlag("overwrite", false));
            if (given.take("format") instanceof String name) {
                options = options.withFormat(format(name));
            }
            FileExport export = FileExport.of(
                            path, ExportFormat.CSV, CsvOptions.defaults().withNotices(notices), options)
                    .configured(given);
            boolean keepsKeys = !target.partitionBy().isEmpty() && given.takeFlag("write_partition_columns", false);
            given.requireAllTaken(export.format());
            return target.partitionBy().isEmpty()
                    ? export.write(rows, -1, path)
                    : new PartitionedExport(export, rows.schema(), target.partitionBy(), keepsKeys, memory, checkpoint)
                            .write(rows, path);
        } catch (IllegalArgumentException e) {
            throw new BitloomException(
                    BitloomException.Kind.INVALID,
                    "Cannot COPY to '" + target.location() + "': " + e.getMessage() + ".",
                    e);
        }
    }

    private static ExportFormat format(String name) {
        return ExportFormat.of(Path.of("file." + name))
                .orElseThrow(() -> new BitloomException(
                        BitloomException.Kind.UNSUPPORTED,
                        "COPY writes PARQUET, ARROW, CSV, TSV or LOOM, not " + name + "."));
    }
}
