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
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Measures the size of some files under each policy, and their load time against DuckDB's in the same process. */
public final class Storage {
    private static final int WARM_UP = 2;
    private static final int ROUNDS = 5;

    private Storage() {}

    /** Takes {@code size}, {@code load} or {@code import}, and Parquet files. */
    public static void main(String[] args) throws IOException, SQLException {
        if (args.length < 2 || !List.of("size", "load", "import").contains(args[0])) {
            System.err.println("Usage: Storage size|load|import FILE.parquet...");
            System.exit(2);
        }
        for (String file : List.of(args).subList(1, args.length)) {
            switch (args[0]) {
                case "size" -> System.out.print(sizes(file));
                case "load" -> System.out.print(loadTime(file));
                default -> reportImport(file);
            }
        }
    }

    /** The warm load time and the sizes of each file. */
    public static String report(Collection<Path> files) throws IOException, SQLException {
        StringBuilder text = new StringBuilder("```\n");
        for (Path file : files) {
            text.append(loadTime(file.toString()));
        }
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

    private static String loadTime(String file) throws SQLException {
        double[] ours = new double[ROUNDS];
        double[] theirs = new double[ROUNDS];
        for (int round = -WARM_UP; round < ROUNDS; round++) {
            long start = System.nanoTime();
            long rows;
            try (Table table = load(file, Policy.BALANCED)) {
                ours[Math.max(0, round)] = (System.nanoTime() - start) / 1e9;
                rows = table.rowCount();
            }
            try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                    java.sql.Statement statement = duck.createStatement()) {
                start = System.nanoTime();
                statement.execute("CREATE TABLE t AS SELECT * FROM " + quote(file));
                theirs[Math.max(0, round)] = (System.nanoTime() - start) / 1e9;
                try (ResultSet count = statement.executeQuery("SELECT count(*) FROM t")) {
                    if (!count.next() || count.getLong(1) != rows) {
                        throw new IllegalStateException("The engines loaded different numbers of rows");
                    }
                }
            }
        }
        Arrays.sort(ours);
        Arrays.sort(theirs);
        return String.format(
                Locale.ROOT,
                "%s: Bitloom %s, DuckDB %s, %.2f times its speed%n",
                file,
                spread(ours),
                spread(theirs),
                theirs[ROUNDS / 2] / ours[ROUNDS / 2]);
    }

    private static String spread(double[] sorted) {
        return String.format(Locale.ROOT, "%.2f s (%.2f to %.2f)", sorted[ROUNDS / 2], sorted[0], sorted[ROUNDS - 1]);
    }

    private static String quote(String text) {
        return "'" + text.replace("'", "''") + "'";
    }
}
