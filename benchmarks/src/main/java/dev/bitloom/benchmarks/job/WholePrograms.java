package dev.bitloom.benchmarks.job;

import dev.bitloom.benchmarks.data.DuckDbFiles;
import dev.bitloom.internal.compare.NamedQuery;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Times processes from their start to their exit. Each has this JVM's options, and no cache of classes. */
public final class WholePrograms {
    private final Race race;

    public WholePrograms(String title) {
        // The round that is not timed brings the files into memory, and lets the launcher build its jar and its cache.
        race = new Race(title, "A JVM with DuckDB", Integer.getInteger("rounds", 1));
    }

    /** A program that loads some tables, and asks each query once. */
    public WholePrograms loading(String name, Map<String, Path> tables, List<NamedQuery> queries)
            throws IOException, SQLException, InterruptedException {
        List<String> statements = new ArrayList<>();
        tables.forEach((table, file) -> statements.add(Transfers.loading(table, file)));
        queries.forEach(query -> statements.add(query.sql()));
        return queries.isEmpty() ? this : program(name, statements);
    }

    /** A program that runs one query on files, which the query names as {@code %s}. */
    public WholePrograms asking(String name, String query, Map<String, Path> files)
            throws IOException, SQLException, InterruptedException {
        return files.isEmpty() ? this : program(name, List.of(on(files, query)));
    }

    /** The same query, which the launcher runs for Bitloom. */
    public WholePrograms command(String name, Path launcher, String query, Map<String, Path> files)
            throws IOException, SQLException, InterruptedException {
        if (!files.isEmpty()) {
            String sql = on(files, query);
            race.add(
                    name,
                    () -> seconds(List.of(launcher.toString(), "query", sql), new HashSet<>()),
                    () -> seconds(java("jdbc:duckdb:", List.of(sql)), new HashSet<>()));
        }
        return this;
    }

    private static String on(Map<String, Path> files, String query) {
        return query.formatted(files.values().stream().map(DuckDbFiles::literal).toArray());
    }

    private WholePrograms program(String name, List<String> statements)
            throws IOException, SQLException, InterruptedException {
        Set<String> counts = new HashSet<>();
        race.add(
                name,
                () -> seconds(java("jdbc:bitloom:", statements), counts),
                () -> seconds(java("jdbc:duckdb:", statements), counts));
        if (counts.size() > 1) {
            throw new IllegalStateException("The runs of " + name + " gave different numbers of rows: " + counts);
        }
        return this;
    }

    private static List<String> java(String url, List<String> statements) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        if (url.contains("duckdb")) {
            // The module slows a JVM's start, and DuckDB has no use for it.
            command.removeIf(option -> option.contains("jdk.incubator.vector"));
        }
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), JdbcProgram.class.getName(), url));
        command.addAll(statements);
        return command;
    }

    /** Adds the numbers of rows that the process reports to a set. */
    private static double seconds(List<String> command, Set<String> counts) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(command.getFirst() + " failed: " + output);
        }
        double seconds = Race.since(start);
        counts.add(output.lines()
                .filter(line -> line.matches("\\d+ \\d+"))
                .map(line -> line.split(" ")[0])
                .toList()
                .toString());
        return seconds;
    }

    @Override
    public String toString() {
        return race.toString();
    }
}
