package dev.bitloom.cli;

import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.files.scan.FileSet;
import dev.bitloom.internal.loom.LoomImport;
import dev.bitloom.table.Policy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Encodes files as one .loom file, which opens at once.",
        footer = {
            "  bitloom import flights.parquet flights.loom",
            "  bitloom import 'logs/*.csv.gz' logs.loom --policy compact --exclude payload --force"
        })
final class ImportCommand implements Callable<Integer> {
    private final StandardStreams streams;

    @Parameters(index = "0", paramLabel = "SOURCE", description = "A file, a folder or a glob.")
    String source = "";

    @Parameters(index = "1", paramLabel = "OUT.loom", description = "The file to write.")
    Path target = Path.of("");

    @Option(
            names = "--policy",
            order = 1,
            paramLabel = "POLICY",
            description = "fast, balanced or compact. Default: balanced.")
    Policy policy = Policy.BALANCED;

    @Mixin
    WriteOptionGroup write = new WriteOptionGroup();

    @Mixin
    CsvOptionGroup csv;

    ImportCommand(StandardStreams streams) {
        this.streams = streams;
        csv = new CsvOptionGroup(streams);
    }

    @Override
    public Integer call() throws IOException {
        // A glob that the shell has expanded to two files would otherwise lose the second.
        if (target.toString().matches("(?is).*\\.(parquet|pq|arrows?|feather|ipc|[ct]sv|gz|zstd?)")) {
            throw write.misuse("import writes a .loom file, and " + target
                    + " is named as another format. Put a glob in quotes. For Parquet, Arrow or CSV, use export.");
        }
        WriteOptions options = write.chosen.withPolicy(policy).withProgress(streams.progress("Importing"));
        streams.status("Opening " + source);
        try (FileSet files = write.open(source, csv.chosen, target);
                BatchSource rows = write.read(files)) {
            streams.line(WriteOptionGroup.summary(target, LoomImport.write(rows, files.rowCount(), target, options)));
        }
        return 0;
    }
}
