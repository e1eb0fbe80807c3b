package dev.bitloom.benchmarks.report;

import dev.bitloom.benchmarks.data.Events;
import dev.bitloom.benchmarks.data.Lineitem;
import dev.bitloom.internal.compare.Comparison;
import dev.bitloom.internal.compare.HtmlReport;
import dev.bitloom.internal.compare.JsonReport;
import dev.bitloom.internal.compare.NamedQuery;
import dev.bitloom.internal.compare.Report;
import dev.bitloom.internal.compare.TextReport;
import dev.bitloom.query.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Generates the data, checks every answer against DuckDB, times the queries and writes the report. */
public final class Suite {
    private static final List<String> PARTS = List.of("queries", "scaling", "large", "startup");
    private static final Duration WARM_UP = Duration.ofSeconds(Long.getLong("warm", 30));
    private static final int RUNS = Integer.getInteger("runs", 9);

    private final Path root;
    private final Path out;
    private final Map<String, Path> tables = new LinkedHashMap<>();
    private final List<NamedQuery> shared = new ArrayList<>();
    private final List<NamedQuery> onLineitem = new ArrayList<>();

    private Suite(Path root, Path material) throws IOException, SQLException {
        this.root = root;
        out = Files.createDirectories(root.resolve("benchmarks/target/report"));
        Path flights = material.resolve("data/real/flights-3m.parquet");
        if (Files.exists(flights)) {
            tables.put("flights", flights);
            shared.addAll(workload(material.resolve("workloads/flights.sql")));
        } else {
            System.err.println(flights + " is not there, so the flights queries are left out.");
        }
        onLineitem.addAll(workload(material.resolve("workloads/lineitem.sql")));
        shared.addAll(onLineitem);
        tables.put("lineitem", generated("lineitem.parquet", file -> Lineitem.write(1, file)));
        tables.put("events", generated("events.parquet", file -> Events.write(4_000_000, file)));
    }

    /** Arguments: the checkout, the folder with the workloads and the flights, and the parts to run. */
    public static void main(String[] arguments) throws IOException, SQLException, InterruptedException {
        List<String> parts = List.of(arguments).subList(2, arguments.length);
        if (!PARTS.containsAll(parts)) {
            System.err.println("The parts are " + String.join(", ", PARTS) + " and kernels.");
            System.exit(2);
        }
        Suite suite = new Suite(Path.of(arguments[0]), Path.of(arguments[1]));
        for (String part : parts) {
            String text = suite.run(part);
            Files.writeString(suite.out.resolve(part + ".md"), text);
            System.out.println(text);
        }
    }

    private static List<NamedQuery> workload(Path file) throws IOException {
        if (!Files.exists(file)) {
            System.err.println(file + " is not there, so its queries are left out.");
            return List.of();
        }
        return NamedQuery.parse(Files.readString(file));
    }

    private List<NamedQuery> all() throws IOException {
        try (InputStream own = Objects.requireNonNull(Suite.class.getResourceAsStream("events.sql"))) {
            List<NamedQuery> queries = new ArrayList<>(shared);
            queries.addAll(NamedQuery.parse(new String(own.readAllBytes(), StandardCharsets.UTF_8)));
            return queries;
        }
    }

    private interface Generator {
        void write(Path file) throws IOException, SQLException;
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

    private String run(String part) throws IOException, SQLException, InterruptedException {
        return switch (part) {
            case "queries" -> queries();
            case "scaling" -> Scaling.threadsAndMapping(tables, all(), out);
            case "large" ->
                Scaling.rows(
                        Objects.requireNonNull(tables.get("lineitem")),
                        generated("lineitem-10.parquet", file -> Lineitem.write(10, file)),
                        onLineitem);
            default ->
                Startup.compare(
                        root.resolve("bitloom"), Objects.requireNonNull(tables.get("lineitem")), onLineitem, out);
        };
    }

    private String queries() throws IOException, SQLException {
        try (Comparison comparison = new Comparison(Settings.defaults(), null)) {
            for (Map.Entry<String, Path> table : tables.entrySet()) {
                comparison.load(table.getKey(), table.getValue());
            }
            Report report = comparison.run(all(), WARM_UP, RUNS, _ -> {});
            Files.writeString(out.resolve("queries.html"), HtmlReport.of(report));
            Files.writeString(out.resolve("queries.json"), JsonReport.of(report));
            Files.writeString(out.resolve("queries.svg"), Pages.chart(report));
            if (!report.failed().isEmpty()) {
                System.err.println(TextReport.of(report));
                System.exit(1);
            }
            return Pages.tables(report, shared);
        }
    }
}
