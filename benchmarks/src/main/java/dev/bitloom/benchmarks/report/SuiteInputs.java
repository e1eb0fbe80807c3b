package dev.bitloom.benchmarks.report;

import dev.bitloom.benchmarks.data.DuckDbFiles;
import dev.bitloom.benchmarks.data.Events;
import dev.bitloom.benchmarks.data.SourceLines;
import dev.bitloom.benchmarks.data.Tpcds;
import dev.bitloom.benchmarks.data.Tpch;
import dev.bitloom.benchmarks.data.WebLog;
import dev.bitloom.internal.compare.NamedQuery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tables and workloads of the suite. Data is generated when first asked for, and then kept. */
final class SuiteInputs {
    private final Path root;
    private final Path corpus;
    private final Set<String> notes = new LinkedHashSet<>();

    private interface Generator {
        void write(Path file) throws IOException, SQLException;
    }

    /** The corpus is a folder with real data under {@code data/real}, and need not exist. */
    SuiteInputs(Path root, Path corpus) {
        this.root = root;
        this.corpus = corpus;
    }

    /** The files of some tables, by name. A table whose data is missing is left out, with a note. */
    Map<String, Path> tables(String... names) throws IOException, SQLException {
        Map<String, Path> tables = new LinkedHashMap<>();
        for (String name : names) {
            Path file = table(name);
            if (file != null) {
                tables.put(name, file);
            }
        }
        return tables;
    }

    private @Nullable Path table(String name) throws IOException, SQLException {
        return switch (name) {
            case "flights" -> flights();
            case "lineitem" -> lineitem(1);
            case "events" -> generated("events.parquet", file -> Events.write(4_000_000, file));
            case "hits" -> hits();
            case "source" -> source();
            case "keys" -> generated("keys.parquet", DuckDbFiles::keys);
            case "labels" -> generated("labels.parquet", DuckDbFiles::labels);
            case "orders" -> generated("orders.csv", DuckDbFiles::orders);
            case "sales" -> generated("sales.parquet", DuckDbFiles::sales);
            default -> throw new IllegalArgumentException(name);
        };
    }

    private @Nullable Path flights() {
        for (Path folder : List.of(corpus.resolve("data/real"), root.resolve("benchmarks/downloads"))) {
            Path file = folder.resolve("flights-3m.parquet");
            if (Files.exists(file)) {
                return file;
            }
        }
        note("The queries on `flights` are left out. Run `benchmarks/fetch` to download that table.");
        return null;
    }

    private Path hits() throws IOException, SQLException {
        Path sample = corpus.resolve("data/real/hits-sample.parquet");
        if (Files.exists(sample)) {
            return generated(
                    "hits.parquet", file -> DuckDbFiles.hits(sample, sample.resolveSibling("hits-enlarge.sql"), file));
        }
        note("`hits` is a generated web log, so its figures differ from those on the sample of real requests.");
        return generated("hits-generated.parquet", file -> WebLog.write(2_000_000, file));
    }

    private @Nullable Path source() throws IOException, SQLException {
        if (Files.exists(SourceLines.archive())) {
            return generated("source.parquet", file -> SourceLines.write(2_000_000, file));
        }
        note("The queries on `source` are left out. Install the JDK's sources as " + SourceLines.archive() + ".");
        return null;
    }

    Path lineitem(int scale) throws IOException, SQLException {
        return tpch("lineitem", scale);
    }

    private Path tpch(String table, int scale) throws IOException, SQLException {
        return generated(table + (scale == 1 ? "" : "-" + scale) + ".parquet", file -> Tpch.write(table, scale, file));
    }

    Map<String, Path> tpch(int scale) throws IOException, SQLException {
        Map<String, Path> tables = new LinkedHashMap<>();
        for (String table : Tpch.TABLES) {
            tables.put(table, tpch(table, scale));
        }
        return tables;
    }

    Map<String, Path> tpcds() throws IOException, SQLException {
        Map<String, Path> tables = new LinkedHashMap<>();
        for (String table : Tpcds.TABLES) {
            tables.put(table, generated("tpcds-" + table + ".parquet", file -> Tpcds.write(table, file)));
        }
        return tables;
    }

    /** The queries of a workload that read one of these tables. */
    List<NamedQuery> workload(String name, Set<String> tables) throws IOException {
        String text = Files.readString(root.resolve("benchmarks/workloads/" + name + ".sql"));
        return NamedQuery.parse(text).stream()
                .filter(query -> tables.stream().anyMatch(table -> query.sql().contains("FROM " + table)))
                .toList();
    }

    private void note(String note) {
        if (notes.add(note)) {
            System.err.println(note);
        }
    }

    /** What a report must say of the data that was asked for since the last call, as paragraphs of Markdown. */
    String takeNotes() {
        String text = notes.isEmpty() ? "" : String.join("\n\n", notes) + "\n\n";
        notes.clear();
        return text;
    }

    private Path generated(String name, Generator generator) throws IOException, SQLException {
        Path file =
                Files.createDirectories(root.resolve("benchmarks/target/data")).resolve(name);
        if (!Files.exists(file)) {
            System.err.println("Generating " + name);
            Path unfinished = file.resolveSibling("unfinished-" + name);
            Files.deleteIfExists(unfinished);
            generator.write(unfinished);
            Files.move(unfinished, file);
        }
        return file;
    }
}
