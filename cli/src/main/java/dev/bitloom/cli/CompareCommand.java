package dev.bitloom.cli;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.client.SqlScript;
import dev.bitloom.internal.compare.Comparison;
import dev.bitloom.internal.compare.HtmlReport;
import dev.bitloom.internal.compare.JsonReport;
import dev.bitloom.internal.compare.NamedQuery;
import dev.bitloom.internal.compare.Report;
import dev.bitloom.internal.compare.TextReport;
import dev.bitloom.internal.disk.AtomicFile;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.table.Policy;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Runs queries on Bitloom and on DuckDB, checks the answers and compares the times.",
            "Exits with 1 if an answer differs or a query fails."
        },
        footer = {
            "  bitloom compare --table flights=flights.parquet queries.sql",
            "  bitloom compare --table flights.parquet queries.sql --output report.html",
            "  bitloom compare --table flights.loom --sql \"SELECT count(*) FROM flights\" \\",
            "      --peer jdbc:postgresql:travel --driver postgresql.jar"
        })
final class CompareCommand implements Callable<Integer> {
    enum Form {
        TABLE,
        JSON,
        HTML
    }

    private static final int MOST_RUNS = 1_000_000;

    private final StandardStreams streams;

    @Parameters(
            paramLabel = "QUERIES",
            description = "Files of queries that end in semicolons. A line \"-- class name\" before a query labels it.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--sql", order = 0, paramLabel = "SQL", description = "A query, beside any files. May be repeated.")
    List<String> texts = new ArrayList<>();

    @Option(
            names = "--format",
            order = 1,
            paramLabel = "FORMAT",
            description = "table, json or html. Default: table, or by the name of the output file.")
    @Nullable
    Form format;

    @Mixin
    EngineOptionGroup engine = new EngineOptionGroup();

    @Option(
            names = "--output",
            order = 6,
            paramLabel = "FILE",
            description = "Writes the report to a file, and prints the table.")
    @Nullable
    Path output;

    @Option(names = "--force", order = 7, description = "Replaces the output file if it exists.")
    boolean force;

    @Option(names = "--runs", order = 8, paramLabel = "N", description = "The timed runs of each query. Default: 11.")
    int runs = 11;

    @Option(
            names = "--policy",
            order = 10,
            paramLabel = "POLICY",
            description = "fast, balanced or compact. Default: balanced.")
    Policy policy = Policy.BALANCED;

    @Option(
            names = "--peer",
            order = 11,
            paramLabel = "URL",
            description = "The JDBC URL of a database that already holds the tables, in place of DuckDB.")
    @Nullable
    String peer;

    @Option(
            names = "--driver",
            order = 12,
            paramLabel = "JAR",
            description = "The peer's JDBC driver. May be repeated.")
    List<Path> drivers = new ArrayList<>();

    @Option(
            names = "--attach",
            order = 13,
            description = "Leaves the tables in their Parquet or CSV files, which both engines read in every query.")
    boolean attach;

    @Mixin
    CsvOptionGroup csv;

    private Duration warmUp = Duration.ofSeconds(8);

    CompareCommand(StandardStreams streams) {
        this.streams = streams;
        csv = new CsvOptionGroup(streams);
    }

    @Option(
            names = "--warm-up",
            order = 9,
            paramLabel = "TIME",
            description = "How long all queries run before any is timed. Default: 8s.")
    void warmUp(String time) {
        try {
            warmUp = Quantities.parseDuration(time);
        } catch (IllegalArgumentException e) {
            throw engine.misuse("Invalid value for --warm-up: " + e.getMessage() + ".");
        }
    }

    @Override
    public Integer call() throws SQLException, IOException {
        if (runs < 1 || runs > MOST_RUNS) {
            throw engine.misuse("--runs must be from 1 to " + MOST_RUNS + ", not " + runs + ".");
        }
        if (attach && csv.isUsed()) {
            throw engine.misuse(
                    "With --attach each engine finds the layout of a CSV file by itself, so it takes no CSV options.");
        }
        Thread.currentThread().setContextClassLoader(driverLoader());
        List<NamedQuery> queries = queries();
        if (output != null) {
            // Found out now, not after minutes of timing.
            AtomicFile.requireWritable(output, force);
        }
        Map<String, Path> sources = engine.sources();
        Report report;
        try (Connection other = peer == null ? null : connect(peer);
                Comparison comparison = new Comparison(engine.chosen.withPolicy(policy), other)) {
            for (Map.Entry<String, Path> table : sources.entrySet()) {
                if (attach) {
                    comparison.attach(table.getKey(), table.getValue());
                } else {
                    streams.status("Loading " + table.getKey());
                    comparison.load(table.getKey(), table.getValue(), csv.chosen);
                }
            }
            report = comparison.run(queries, warmUp, runs, streams::status);
        }
        String name = String.valueOf(output).toLowerCase(Locale.ROOT);
        String text = switch (format != null
                ? format
                : name.endsWith(".json") ? Form.JSON : name.endsWith(".html") ? Form.HTML : Form.TABLE) {
            case TABLE -> TextReport.of(report);
            case JSON -> JsonReport.of(report);
            case HTML -> HtmlReport.of(report);
        };
        streams.line((output == null ? text : TextReport.of(report)).stripTrailing());
        if (output != null) {
            AtomicFile.write(output, force, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
        }
        return report.failed().isEmpty() ? 0 : 1;
    }

    private List<NamedQuery> queries() {
        if (files.isEmpty() && texts.isEmpty()) {
            throw engine.misuse("Name a file of queries, or give one with --sql.");
        }
        List<String> all = new ArrayList<>();
        for (Path file : files) {
            try (InputStream in = Files.newInputStream(file)) {
                all.add(SqlScript.reader(in).readAllAsString());
            } catch (CharacterCodingException e) {
                throw new BitloomException(
                        BitloomException.Kind.UNSUPPORTED,
                        file + " is not SQL text in UTF-8. Name data files with --table.",
                        e);
            } catch (IOException e) {
                throw FileErrors.reading(file, e);
            }
        }
        all.addAll(texts);
        List<NamedQuery> queries = NamedQuery.parse(String.join("\n;", all));
        if (queries.isEmpty()) {
            throw new BitloomException(
                    BitloomException.Kind.INVALID, "There is no query to compare, only blanks and comments.");
        }
        return queries;
    }

    /** The jars of {@code --driver}, and DuckDB's beside the command's own. */
    private ClassLoader driverLoader() throws IOException {
        List<URL> jars = new ArrayList<>();
        for (Path jar : drivers) {
            if (!Files.exists(jar)) {
                throw new BitloomException(BitloomException.Kind.NOT_FOUND, jar + " does not exist.");
            }
            jars.add(jar.toUri().toURL());
        }
        String own =
                getClass().getProtectionDomain().getCodeSource().getLocation().toString();
        jars.add(URI.create(own).resolve("duckdb_jdbc.jar").toURL());
        // Never closed, since a driver loads classes for as long as the process lives.
        return new URLClassLoader(jars.toArray(URL[]::new), getClass().getClassLoader());
    }

    private static Connection connect(String url) throws SQLException {
        for (Driver driver : ServiceLoader.load(Driver.class)) {
            if (driver.acceptsURL(url)) {
                return driver.connect(url, new Properties());
            }
        }
        // The URL may hold a password.
        throw new BitloomException(
                BitloomException.Kind.NOT_FOUND,
                "No JDBC driver accepts the URL of --peer. Name its jar with --driver.");
    }
}
