package dev.bitloom.benchmarks.report;

import dev.bitloom.benchmarks.data.DuckDbFiles;
import dev.bitloom.benchmarks.data.Storage;
import dev.bitloom.benchmarks.data.Tpch;
import dev.bitloom.internal.compare.Comparison;
import dev.bitloom.internal.compare.HtmlReport;
import dev.bitloom.internal.compare.JsonReport;
import dev.bitloom.internal.compare.NamedQuery;
import dev.bitloom.internal.compare.Report;
import dev.bitloom.internal.compare.TextReport;
import dev.bitloom.query.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Generates the data, checks every answer against DuckDB, times the queries and writes the report. */
public final class Suite {
    private static final List<String> PARTS = List.of(
            "queries",
            "scans",
            "scalar",
            "varvec",
            "programs",
            "command",
            "loads",
            "writes",
            "storage",
            "files",
            "text",
            "losses",
            "scaling",
            "large",
            "startup",
            "tpch",
            "tpch-files",
            "tpch-large",
            "star",
            "reports",
            "windows",
            "spill");
    private static final Duration WARM_UP = Duration.ofSeconds(Long.getLong("warm", 30));
    private static final int RUNS = Integer.getInteger("runs", 9);

    private final Path root;
    private final Path out;
    private final SuiteInputs inputs;

    private Suite(Path root, Path corpus) throws IOException {
        this.root = root;
        out = Files.createDirectories(root.resolve("benchmarks/target/report"));
        inputs = new SuiteInputs(root, corpus);
    }

    /** Arguments: the checkout, a folder that may hold real data, and the parts to run. */
    public static void main(String[] arguments) throws IOException, SQLException, InterruptedException {
        List<String> parts = List.of(arguments).subList(2, arguments.length);
        if (!PARTS.containsAll(parts)) {
            System.err.println("The parts are " + String.join(", ", PARTS) + " and kernels.");
            System.exit(2);
        }
        Suite suite = new Suite(Path.of(arguments[0]), Path.of(arguments[1]));
        for (String part : parts) {
            String figures = suite.run(part);
            String text = suite.inputs.takeNotes() + figures;
            Files.writeString(suite.out.resolve(part + ".md"), text);
            System.out.println(text);
        }
    }

    private String run(String part) throws IOException, SQLException, InterruptedException {
        List<NamedQuery> onLineitem = inputs.workload("lineitem", Set.of("lineitem"));
        return switch (part) {
            case "queries" -> queries();
            case "scans", "scalar" -> scans(part);
            case "varvec" -> workloads(part, false, inputs.tables("events"), "varvec");
            case "programs", "command", "loads", "writes" ->
                new JobParts(inputs, root.resolve("bitloom"), out).run(part);
            case "storage" ->
                Storage.report(inputs.tables("flights", "lineitem").values());
            case "files" ->
                workloads(
                        part,
                        true,
                        inputs.tables("flights", "lineitem", "hits", "orders"),
                        "flights",
                        "lineitem",
                        "selective",
                        "orders");
            case "text" -> workloads(part, false, inputs.tables("hits", "source"), "hits", "source");
            case "losses" -> workloads(part, false, inputs.tables("flights", "lineitem", "keys"), "losses", "keys");
            case "scaling" -> {
                Map<String, Path> tables = inputs.tables("flights", "lineitem", "events", "keys");
                yield Scaling.threadsAndMapping(
                        tables, queriesOf(tables, "flights", "lineitem", "events", "keys"), out);
            }
            case "tpch", "tpch-files", "tpch-large" -> {
                Report report = compare(
                        part, !part.equals("tpch"), inputs.tpch(part.equals("tpch-large") ? 10 : 1), Tpch.queries());
                yield Pages.workloads(report, Map.of("tpch", Tpch.queries())) + Pages.tables(report);
            }
            case "star" -> JoinReports.star(inputs, this::compare);
            case "reports" -> JoinReports.generated(inputs, this::compare);
            case "windows" -> workloads(part, false, inputs.tables("sales"), "windows");
            case "spill" -> spill();
            case "large" -> Scaling.rows(inputs.lineitem(1), inputs.lineitem(10), onLineitem);
            default -> Startup.compare(root.resolve("bitloom"), inputs.lineitem(1), onLineitem, out);
        };
    }

    private List<NamedQuery> queriesOf(Map<String, Path> tables, String... workloads) throws IOException {
        List<NamedQuery> queries = new ArrayList<>();
        for (String workload : workloads) {
            queries.addAll(inputs.workload(workload, tables.keySet()));
        }
        return queries;
    }

    private String queries() throws IOException, SQLException {
        Map<String, Path> tables = inputs.tables("flights", "lineitem", "events");
        Report report = compare("queries", false, tables, queriesOf(tables, "flights", "lineitem", "events"));
        Files.writeString(out.resolve("queries.svg"), Pages.chart(report));
        return Pages.classes(report, queriesOf(tables, "flights", "lineitem")) + Pages.tables(report);
    }

    /** DuckDB gets as much memory as this JVM has heap. */
    private String spill() throws IOException, SQLException {
        Path lineitem = inputs.lineitem(1);
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement setUp = duck.createStatement();
                Comparison comparison = new Comparison(Settings.defaults(), duck)) {
            setUp.execute("SET memory_limit = '" + (Runtime.getRuntime().maxMemory() >> 20) + "MiB'");
            setUp.execute("SET parquet_metadata_cache = true");
            setUp.execute("SET temp_directory = " + DuckDbFiles.literal(out.resolve("spill")));
            setUp.execute("CREATE VIEW lineitem AS FROM " + DuckDbFiles.literal(lineitem));
            comparison.attach("lineitem", lineitem);
            List<NamedQuery> queries = inputs.workload("spill", Set.of("lineitem"));
            Report report = measure("spill", comparison, queries);
            return Pages.workloads(report, Map.of("spill", queries)) + Pages.tables(report);
        }
    }

    private String scans(String part) throws IOException, SQLException {
        Map<String, Path> tables = inputs.tables("flights", "lineitem", "events");
        List<NamedQuery> scans = queriesOf(tables, "flights", "lineitem", "events").stream()
                .filter(query -> query.category().equals("scan"))
                .toList();
        Report report = compare(part, false, tables, scans);
        return Pages.classes(report, queriesOf(tables, "flights", "lineitem")) + Pages.tables(report);
    }

    private String workloads(String part, boolean attached, Map<String, Path> tables, String... workloads)
            throws IOException, SQLException {
        Report report = compare(part, attached, tables, queriesOf(tables, workloads));
        Map<String, List<NamedQuery>> byName = new LinkedHashMap<>();
        for (String workload : workloads) {
            byName.put(workload, queriesOf(tables, workload));
        }
        return Pages.workloads(report, byName) + Pages.tables(report);
    }

    private Report compare(String part, boolean attached, Map<String, Path> tables, List<NamedQuery> queries)
            throws IOException, SQLException {
        try (Comparison comparison = new Comparison(Settings.defaults(), null)) {
            for (Map.Entry<String, Path> table : tables.entrySet()) {
                if (attached) {
                    comparison.attach(table.getKey(), table.getValue());
                } else {
                    comparison.load(table.getKey(), table.getValue());
                }
            }
            return measure(part, comparison, queries);
        }
    }

    private Report measure(String part, Comparison comparison, List<NamedQuery> queries)
            throws IOException, SQLException {
        Report report = comparison.run(queries, WARM_UP, RUNS, _ -> {});
        Files.writeString(out.resolve(part + ".html"), HtmlReport.of(report));
        Files.writeString(out.resolve(part + ".json"), JsonReport.of(report));
        if (!report.failed().isEmpty()) {
            System.err.println(TextReport.of(report));
            System.exit(1);
        }
        return report;
    }
}
