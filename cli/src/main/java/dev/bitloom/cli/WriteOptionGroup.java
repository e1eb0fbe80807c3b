package dev.bitloom.cli;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.disk.AtomicFile;
import dev.bitloom.internal.files.scan.FileOpener;
import dev.bitloom.internal.files.scan.FileSet;
import dev.bitloom.internal.tablefile.FileLocation;
import dev.bitloom.internal.text.Printable;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.query.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options of the commands that convert a file. */
final class WriteOptionGroup extends OptionGroup<WriteOptions> {
    @Option(
            names = "--exclude",
            order = 3,
            paramLabel = "COLUMN",
            description = "Leaves a column out. May be repeated.")
    List<String> excluded = new ArrayList<>();

    WriteOptionGroup() {
        super(WriteOptions.defaults());
    }

    @Option(
            names = "--force",
            order = 2,
            description = "Replaces the output file if it exists, once the new one is whole.")
    void force(boolean allowed) {
        choose("--force", options -> options.withOverwrite(allowed));
    }

    @Option(names = "--threads", order = 4, paramLabel = "N", description = "The threads to use. Default: all cores.")
    void threads(int count) {
        choose(
                "--threads",
                options -> options.withThreads(
                        Settings.defaults().withThreads(count).threads()));
    }

    /** Checks the target first, since opening text files reads them through. */
    FileSet open(String source, CsvOptions csv, Path target) {
        if (target.toString().equals("-")) {
            throw misuse("The output must be a file. To print rows, use query --format csv.");
        }
        AtomicFile.requireWritable(target, chosen.overwrite());
        return new FileOpener(csv, chosen.threads()).openFor(target, FileLocation.of(source));
    }

    BatchSource read(FileSet files) {
        return files.read(files.columnsExcept(excluded), chosen.threads(), () -> {});
    }

    static String summary(Path target, long rows) throws IOException {
        return Printable.escape(
                target + ": " + Quantities.count(rows, "row") + " in " + Quantities.bytes(Files.size(target)));
    }
}
