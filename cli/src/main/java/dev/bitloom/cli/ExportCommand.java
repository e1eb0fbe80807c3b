package dev.bitloom.cli;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.file.ExportFormat;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.files.format.FileExport;
import dev.bitloom.internal.files.scan.FileSet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Writes files as one Parquet, Arrow IPC, CSV, TSV or .loom file.",
            "If the input is not text, --delimiter, --no-header, --null and --compression describe the output."
        },
        footer = {
            "  bitloom export flights.loom flights.parquet",
            "  bitloom export flights.loom flights.csv.gz --force"
        })
final class ExportCommand implements Callable<Integer> {

    private final StandardStreams streams;

    @Parameters(index = "0", paramLabel = "IN", description = "A file, a folder or a glob.")
    String source = "";

    @Parameters(
            index = "1",
            paramLabel = "OUT",
            description = "The file to write. Text is compressed if the name ends in .gz or .zst.")
    Path target = Path.of("");

    @Option(
            names = "--format",
            order = 1,
            paramLabel = "FORMAT",
            description = "parquet, arrow, csv, tsv or loom. Default: by the name of OUT, or else arrow.")
    @Nullable
    ExportFormat format;

    @Mixin
    WriteOptionGroup write = new WriteOptionGroup();

    @Mixin
    CsvOptionGroup csv;

    ExportCommand(StandardStreams streams) {
        this.streams = streams;
        csv = new CsvOptionGroup(streams);
    }

    @Override
    public Integer call() throws IOException {
        ExportFormat chosen = format != null ? format : byName();
        WriteOptions options =
                write.chosen.withProgress(streams.progress("Exporting")).withFormat(chosen);
        streams.status("Opening " + source);
        try (FileSet files = write.open(source, csv.chosen, target);
                BatchSource rows = write.read(files)) {
            if (!files.isText()) {
                csv.requireFitForWriting();
            }
            CsvOptions text = files.isText()
                    ? CsvOptions.defaults().withRawText(csv.chosen.rawText()).withNotices(streams::notice)
                    : csv.chosen;
            long count = FileExport.of(target, chosen, text, options).write(rows, files.rowCount(), target);
            streams.line(WriteOptionGroup.summary(target, count));
        }
        return 0;
    }

    private ExportFormat byName() {
        try {
            return FileExport.of(target, ExportFormat.ARROW, csv.chosen, write.chosen)
                    .format();
        } catch (BitloomException unknown) {
            throw write.misuse(String.valueOf(unknown.getMessage()).replace("the format.", "--format."));
        }
    }
}
