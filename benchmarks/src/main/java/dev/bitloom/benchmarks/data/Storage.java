package dev.bitloom.benchmarks.data;

import dev.bitloom.Bitloom;
import dev.bitloom.file.LoomFile;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.files.scan.FileSet;
import dev.bitloom.internal.table.TableMemory;
import dev.bitloom.table.ColumnStorage;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Measures the size of some files under each policy, and the memory that importing them takes. */
public final class Storage {

    private Storage() {}

    /** Takes {@code size} or {@code import}, and Parquet files. */
    public static void main(String[] args) throws IOException, SQLException {
        if (args.length < 2 || !List.of("size", "import").contains(args[0])) {
            System.err.println("Usage: Storage size|import FILE.parquet...");
            System.exit(2);
        }
        for (String file : List.of(args).subList(1, args.length)) {
            if (args[0].equals("size")) {
                System.out.print(sizes(file));
            } else {
                reportImport(file);
            }
        }
    }

    /** The sizes of each file. */
    public static String report(Collection<Path> files) throws IOException, SQLException {
        StringBuilder text = new StringBuilder("```\n");

        for (Path file : files) {
            text.append(sizes(file.toString()));
        }
        return text.append("```\n").toString();
    }

    private static void reportImport(String file) throws IOException {
        Path saved = Files.createTempFile("bitloom", ".loom");
        AtomicLong peak = new AtomicLong();
        WriteOptions options = WriteOptions.defaults()
                .withOverwrite(true)
                .withProgress((done, all) -> peak.accumulateAndGet(anonymousKilobytes(), Math::max));
        try {
            long start = System.nanoTime();
            long rows = Bitloom.importFile(Path.of(file), saved, options);
            System.out.printf(
                    Locale.ROOT,
                    "%s: %d rows in %.1f s, %d MiB of anonymous memory%n",
                    file,
                    rows,
                    (System.nanoTime() - start) / 1e9,
                    peak.get() >> 10);
        } finally {
            Files.delete(saved);
        }
    }

    // Only Linux tells.
    private static long anonymousKilobytes() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/self/status"))) {
            return lines.filter(line -> line.startsWith("RssAnon"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException e) {
            throw new UncheckedIOException("Measuring memory needs Linux", e);
        }
    }

    private static Table load(String file, Policy policy) {
        try (FileSet files = FileSet.open(file)) {
            return files.load(
                    files.columnsExcept(List.of()),
                    policy,
                    Runtime.getRuntime().availableProcessors(),
                    TableMemory.UNOWNED,
                    () -> {});
        }
    }

    private static String sizes(String file) throws IOException, SQLException {
        Formatter text = new Formatter(Locale.ROOT);
        Path saved = Files.createTempFile("bitloom", ".size");
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                java.sql.Statement statement = duck.createStatement()) {
            statement.execute("COPY (FROM " + quote(file) + ") TO " + quote(saved.toString())
                    + " (FORMAT parquet, COMPRESSION zstd)");
            double parquet = Files.size(saved);
            text.format(
                    "%s: %.2f MB as given, %.2f MB as DuckDB's zstd Parquet%n",
                    file, Files.size(Path.of(file)) / 1e6, Files.size(saved) / 1e6);
            for (Policy policy : Policy.values()) {
                try (Table table = load(file, policy)) {
                    LoomFile.write(table, saved, WriteOptions.defaults().withOverwrite(true));
                    text.format(
                            "  %s: %.2f MB in memory, %.2f MB on disk, %.3f of zstd Parquet%n",
                            policy, table.sizeInBytes() / 1e6, Files.size(saved) / 1e6, Files.size(saved) / parquet);
                    for (ColumnStorage column : table.inspect()) {
                        String commonest =
                                column.encodings().keySet().stream().findFirst().orElse("");
                        text.format(
                                "    %-18s %6.2f bits  %s%n", column.column().name(), column.bitsPerValue(), commonest);
                    }
                }
            }
        } finally {
            Files.delete(saved);
        }
        return text.toString();
    }

    private static String quote(String text) {
        return "'" + text.replace("'", "''") + "'";
    }
}
