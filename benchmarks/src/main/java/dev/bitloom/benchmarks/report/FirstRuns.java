package dev.bitloom.benchmarks.report;

import dev.bitloom.internal.client.SqlScript;
import dev.bitloom.internal.compare.NamedQuery;
import dev.bitloom.internal.compare.Speedup;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Times the one and only run of each query in a fresh JVM, which first loads the tables. Each engine has its own JVMs. */
public final class FirstRuns {
    private static final int JVMS = Integer.getInteger("jvms", 5);
    private static final List<String> URLS = List.of("jdbc:bitloom:", "jdbc:duckdb:");

    private FirstRuns() {}

    /** A measured process. Arguments: a JDBC URL and statements. It prints the nanoseconds of each. */
    public static void main(String[] arguments) throws SQLException {
        long[] nanos = new long[arguments.length];
        try (Connection engine = DriverManager.getConnection(arguments[0])) {
            for (int i = 1; i < arguments.length; i++) {
                long start = System.nanoTime();
                run(engine, arguments[i]);
                nanos[i] = System.nanoTime() - start;
            }
        }
        for (int i = 1; i < arguments.length; i++) {
            System.out.println(nanos[i]);
        }
    }

    private static void run(Connection engine, String sql) throws SQLException {
        try (Statement statement = engine.createStatement()) {
            if (statement.execute(sql)) {
                ResultSet rows = statement.getResultSet();
                int columns = rows.getMetaData().getColumnCount();
                while (rows.next()) {
                    for (int column = 1; column <= columns; column++) {
                        rows.getObject(column);
                    }
                }
            }
        }
    }

    static String compare(Map<String, Path> tables, List<NamedQuery> queries) throws IOException, InterruptedException {
        List<NamedQuery> statements = new ArrayList<>();
        tables.forEach((name, file) -> statements.add(new NamedQuery(
                "load",
                "loading " + name,
                "CREATE TABLE " + name + " AS SELECT * FROM " + SqlScript.literal(file.toString()))));
        statements.addAll(queries);
        double[][][] millis = new double[URLS.size()][statements.size()][JVMS];
        for (int jvm = 0; jvm < JVMS; jvm++) {
            for (int engine = 0; engine < URLS.size(); engine++) {
                List<String> nanos = process(URLS.get(engine), statements);
                for (int i = 0; i < statements.size(); i++) {
                    millis[engine][i][jvm] = Long.parseLong(nanos.get(i)) / 1e6;
                }
            }
        }
        StringBuilder rows =
                new StringBuilder("| Statement | Bitloom, ms | DuckDB, ms | Ratio |\n| --- | ---: | ---: | ---: |\n");
        List<double[]> times = new ArrayList<>();
        for (int i = 0; i < statements.size(); i++) {
            double own = Scaling.median(millis[0][i]);
            double peer = Scaling.median(millis[1][i]);
            rows.append(Pages.format(
                    "| `%s` | %.1f | %.1f | %.2f× |", statements.get(i).name(), own, peer, peer / own));
            if (i >= tables.size()) {
                times.add(new double[] {own, peer});
            }
        }
        SpeedupTable table = new SpeedupTable("First runs")
                .row("all queries", speedup(times))
                .row("the first 15", speedup(times.subList(0, Math.min(15, times.size()))));
        return Pages.format("Medians of %d JVMs.\n", JVMS) + table + "\n" + rows;
    }

    private static Speedup speedup(List<double[]> times) {
        return Speedup.of(times, pair -> pair[0], pair -> pair[1]);
    }

    private static List<String> process(String url, List<NamedQuery> statements)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), FirstRuns.class.getName(), url));
        statements.forEach(statement -> command.add(statement.sql()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(url + " failed: " + output);
        }
        return output.lines().filter(line -> line.matches("\\d+")).toList();
    }
}
