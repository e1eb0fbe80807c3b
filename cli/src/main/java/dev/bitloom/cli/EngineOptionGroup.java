package dev.bitloom.cli;

import dev.bitloom.internal.text.Quantities;
import dev.bitloom.query.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The options of the commands that run queries. */
final class EngineOptionGroup extends OptionGroup<Settings> {
    @Option(
            names = "--table",
            order = 2,
            paramLabel = "NAME=FILE",
            description =
                    "Gives a name to a file, a folder or a glob. May be repeated. Without NAME=, the name is that of the file.")
    List<String> tables = new ArrayList<>();

    EngineOptionGroup() {
        super(Settings.defaults());
    }

    @Option(
            names = "--threads",
            order = 3,
            paramLabel = "N",
            description = "The threads of one query. Default: all cores.")
    void threads(int count) {
        choose("--threads", settings -> settings.withThreads(count));
    }

    @Option(
            names = "--memory-limit",
            order = 4,
            paramLabel = "SIZE",
            description = "The heap that one query may hold, such as 512MB.")
    void memoryLimit(String size) {
        choose("--memory-limit", settings -> settings.withMemoryLimit(Quantities.parseBytes(size)));
    }

    @Option(
            names = "--table-memory-limit",
            order = 5,
            paramLabel = "SIZE",
            description = "The memory that loaded and created tables may hold. Default: 70%% of the machine's.")
    void tableMemoryLimit(String size) {
        choose("--table-memory-limit", settings -> settings.withTableMemoryLimit(Quantities.parseBytes(size)));
    }

    @Option(
            names = "--spill-directory",
            order = 5,
            paramLabel = "FOLDER",
            description = "Where rows go that do not fit in memory. Default: the temporary folder.")
    void spillDirectory(Path folder) {
        choose("--spill-directory", settings -> settings.withSpillDirectory(folder));
    }

    @Option(
            names = "--spill-limit",
            order = 5,
            paramLabel = "SIZE",
            description = "What one query may write there, or 0 for nothing. Default: 100GB.")
    void spillLimit(String size) {
        choose("--spill-limit", settings -> settings.withSpillLimit(Quantities.parseBytes(size)));
    }

    @Option(
            names = "--timeout",
            order = 6,
            paramLabel = "TIME",
            description = "How long one statement may take, such as 30s.")
    void timeout(String time) {
        choose("--timeout", settings -> settings.withTimeout(Quantities.parseDuration(time)));
    }

    @Option(
            names = "--ignore-statistics",
            order = 6,
            description = "Skips no rows by the statistics of Parquet files, whoever wrote them.")
    void ignoreStatistics(boolean ignored) {
        choose("--ignore-statistics", settings -> settings.withIgnoreStatistics(ignored));
    }

    /** The sources that {@code --table} gave, by name. */
    Map<String, Path> sources() {
        Map<String, Path> sources = new LinkedHashMap<>();
        try {
            tables.forEach(table -> QueryJob.addTable(sources, table));
        } catch (IllegalArgumentException e) {
            throw misuse(String.valueOf(e.getMessage()));
        }
        return sources;
    }
}
