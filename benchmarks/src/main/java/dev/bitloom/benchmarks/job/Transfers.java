package dev.bitloom.benchmarks.job;

import dev.bitloom.benchmarks.data.DuckDbFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Times loading tables from files and writing them to files, in a warm JVM. */
public final class Transfers {
    private static final int WARM_UPS = Integer.getInteger("rounds", 3);

    private Transfers() {}

    static String loading(String table, Path file) {
        return "CREATE TABLE " + table + " AS SELECT * FROM " + DuckDbFiles.literal(file);
    }

    /** Each load goes into a new database, so that neither engine remembers anything of the file. */
    public static String loads(Map<String, Path> files) throws IOException, SQLException, InterruptedException {
        Race race = new Race("Load", "DuckDB", WARM_UPS);
        for (Map.Entry<String, Path> file : files.entrySet()) {
            Set<Long> counts = new HashSet<>();
            race.add(
                    file.getKey(),
                    () -> load("jdbc:bitloom:", file.getValue(), counts),
                    () -> load("jdbc:duckdb:", file.getValue(), counts));
            if (counts.size() > 1) {
                throw new IllegalStateException("The engines loaded different numbers of rows: " + counts);
            }
        }
        return race.toString();
    }

    private static double load(String url, Path file, Set<Long> counts) throws SQLException {
        try (Connection engine = DriverManager.getConnection(url);
                Statement statement = engine.createStatement()) {
            double seconds = seconds(engine, loading("t", file));
            try (ResultSet count = statement.executeQuery("SELECT count(*) FROM t")) {
                count.next();
                counts.add(count.getLong(1));
            }
            return seconds;
        }
    }

    /** Writes each loaded table into a folder, as zstd Parquet and as CSV. */
    public static String writes(Map<String, Path> files, Path folder)
            throws IOException, SQLException, InterruptedException {
        Race race = new Race("Write", "DuckDB", WARM_UPS);
        StringBuilder sizes = new StringBuilder();
        for (Map.Entry<String, Path> file : files.entrySet()) {
            for (String format : new String[] {"parquet", "csv"}) {
                String name = file.getKey() + "." + format;
                if (Race.wants(name)) {
                    sizes.append(write(race, name, file.getValue(), folder.resolve(name)));
                }
            }
        }
        return race + sizes.toString();
    }

    private static String write(Race race, String name, Path source, Path target)
            throws IOException, SQLException, InterruptedException {
        String copy = "COPY t TO " + DuckDbFiles.literal(target)
                + (name.endsWith("csv") ? " (FORMAT csv)" : " (FORMAT parquet, COMPRESSION zstd)");
        long[] bytes = new long[2];
        try (Connection ours = DriverManager.getConnection("jdbc:bitloom:");
                Connection theirs = DriverManager.getConnection("jdbc:duckdb:")) {
            seconds(ours, loading("t", source));
            seconds(theirs, loading("t", source));
            Files.deleteIfExists(target);
            race.add(name, () -> write(ours, copy, target, bytes, 0), () -> write(theirs, copy, target, bytes, 1));
        }
        return "- `%s` has %d MB from Bitloom, and %d MB from DuckDB.\n"
                .formatted(name, bytes[0] / 1_000_000, bytes[1] / 1_000_000);
    }

    private static double write(Connection engine, String copy, Path target, long[] bytes, int side)
            throws IOException, SQLException {
        double seconds = seconds(engine, copy);
        bytes[side] = Files.size(target);
        Files.delete(target);
        return seconds;
    }

    private static double seconds(Connection engine, String sql) throws SQLException {
        long start = System.nanoTime();
        JdbcProgram.run(engine, sql);
        return Race.since(start);
    }
}
