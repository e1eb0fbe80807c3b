package dev.bitloom.internal.files.output;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.file.ExportFormat;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.csv.CsvOptionText;
import dev.bitloom.internal.files.format.FileExport;
import dev.bitloom.internal.parquet.write.ParquetExport;
import dev.bitloom.internal.tablefile.CopyTarget;
import dev.bitloom.internal.tablefile.FileLocation;
import dev.bitloom.internal.tablefile.FileWriter;
import dev.bitloom.table.Policy;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Runs {@code COPY ... TO}. Its notices are those of a CSV export. */
public record CopyWriter(Consumer<String> notices) implements FileWriter {
    @Override
    public long write(
            BatchSource rows, CopyTarget target, Policy policy, int threads, long memory, Runnable checkpoint) {
        Map<String, String> given = new LinkedHashMap<>(target.options());
        try {
            if (target.location().isEmpty() || target.location().matches("(?s)\\w\\w+://.*")) {
                throw new IllegalArgumentException("the target must be a local path");
            }
            Path path = Path.of(FileLocation.expandHome(target.location()));
            WriteOptions options = WriteOptions.defaults()
                    .withPolicy(policy)
                    .withThreads(threads)
                    .withProgress((_, _) -> checkpoint.run())
                    .withOverwrite(flag(given, "overwrite", false));
            if (given.remove("format") instanceof String name) {
                options = options.withFormat(format(name));
            }
            FileExport export = configured(
                    FileExport.of(path, ExportFormat.CSV, CsvOptions.defaults().withNotices(notices), options), given);
            boolean keepsKeys = !target.partitionBy().isEmpty() && flag(given, "write_partition_columns", false);
            if (!given.isEmpty()) {
                throw new BitloomException(
                        BitloomException.Kind.UNSUPPORTED,
                        "COPY to " + export.format() + " has no option "
                                + given.keySet().iterator().next().toUpperCase(Locale.ROOT) + ".");
            }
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

    /** Takes the options that belong to the format. */
    private static FileExport configured(FileExport export, Map<String, String> given) {
        CsvOptions csv = export.csv();
        ParquetExport.Layout parquet = export.parquet();
        if (export.format() == ExportFormat.PARQUET) {
            String rows =
                    Objects.requireNonNullElse(given.remove("row_group_size"), String.valueOf(parquet.groupRows()));
            if (!rows.matches("[1-9]\\d{0,8}")) {
                throw new IllegalArgumentException("ROW_GROUP_SIZE must be from 1 to 999999999, not " + rows);
            }
            parquet = new ParquetExport.Layout(
                    Objects.requireNonNullElse(given.remove("compression"), parquet.codec()), Integer.parseInt(rows));
        } else if (export.format() == ExportFormat.CSV || export.format() == ExportFormat.TSV) {
            csv = csv.withHeader(flag(given, "header", true)).withRawText(flag(given, "raw_text", false));
            for (String name : List.of("delimiter", "delim", "sep", "null", "nullstr", "compression")) {
                if (given.remove(name) instanceof String value) {
                    csv = CsvOptionText.apply(
                            csv,
                            name.startsWith("null") ? "null" : name.equals("compression") ? name : "delimiter",
                            value);
                }
            }
        }
        return new FileExport(export.format(), csv, parquet, export.options());
    }

    private static boolean flag(Map<String, String> given, String name, boolean absent) {
        String value = given.remove(name);
        if (value != null && !value.matches("(?i)true|false|[01]")) {
            throw new IllegalArgumentException(name.toUpperCase(Locale.ROOT) + " is true or false, not " + value);
        }
        return value == null ? absent : value.matches("(?i)true|1");
    }
}
