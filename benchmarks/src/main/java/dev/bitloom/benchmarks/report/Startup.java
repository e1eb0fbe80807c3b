package dev.bitloom.benchmarks.report;

import dev.bitloom.Bitloom;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.compare.NamedQuery;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** Times whole processes that answer one query: the launcher on a {@code .loom} file, and a JVM on a DuckDB file. */
public final class Startup {
    private static final int RUNS = 5;

    private Startup() {}

    /** The peer's process. Arguments: a DuckDB file and a query. */
    public static void main(String[] arguments) throws SQLException {
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:" + arguments[0]);
                Statement statement = duck.createStatement();
                ResultSet rows = statement.executeQuery(arguments[1])) {
            while (rows.next()) {
                for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
                    System.out.println(rows.getString(column));
                }
            }
        }
    }

    static String compare(Path launcher, Path lineitem, List<NamedQuery> queries, Path folder)
            throws IOException, SQLException, InterruptedException {
        Path loom = folder.resolve("lineitem.loom");
        Path duckFile = folder.resolve("lineitem.duckdb");
        Bitloom.importFile(lineitem, loom, WriteOptions.defaults().withOverwrite(true));
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:" + duckFile);
                PreparedStatement create =
                        duck.prepareStatement("CREATE OR REPLACE TABLE lineitem AS FROM read_parquet(?)")) {
            create.setString(1, lineitem.toString());
            create.execute();
        }
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        StringBuilder text = new StringBuilder(
                "| Query | `./bitloom query`, s | JVM with DuckDB, s | Ratio |\n| --- | ---: | ---: | ---: |\n");
        for (NamedQuery query : queries) {
            if (!List.of("tpch_q6", "tpch_q1", "big_orders", "like_two_words").contains(query.name())) {
                continue;
            }
            List<String> ours = List.of(launcher.toString(), "query", "--table", "lineitem=" + loom, query.sql());
            List<String> theirs = List.of(
                    java,
                    "-cp",
                    System.getProperty("java.class.path"),
                    Startup.class.getName(),
                    duckFile.toString(),
                    query.sql());
            double[][] times = new double[2][RUNS];
            // The first run may build the launcher's jar and its class cache.
            seconds(ours);
            for (int run = 0; run < RUNS; run++) {
                times[0][run] = seconds(ours);
                times[1][run] = seconds(theirs);
            }
            double own = Scaling.median(times[0]);
            double peer = Scaling.median(times[1]);
            text.append(Pages.format("| `%s` | %.2f | %.2f | %.1f× |", query.name(), own, peer, peer / own));
        }
        return text.toString();
    }

    private static double seconds(List<String> command) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(command.getFirst() + " failed: " + output);
        }
        return (System.nanoTime() - start) / 1e9;
    }
}
