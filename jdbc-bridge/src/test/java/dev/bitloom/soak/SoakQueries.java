package dev.bitloom.soak;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Seeded queries that need much of a small heap, with DuckDB's answers. */
final class SoakQueries {
    private static final List<String> SHAPES = List.of(
            "SELECT i, v, s FROM $t WHERE i % $k <> 1 ORDER BY v, i",
            "SELECT s, i FROM $t WHERE g < $k ORDER BY s DESC, i",
            "SELECT i, g, s FROM $t WHERE v % $k <> 0",
            "SELECT v % $n AS k, count(*), max(s), sum(i) FROM $t GROUP BY k",
            "SELECT g, count(DISTINCT v % $n), count(DISTINCT s) FROM $t GROUP BY g",
            "SELECT g, v % $k AS k, median(v)::BIGINT * 0 + quantile_disc(v, 0.5) FROM $t GROUP BY ROLLUP (g, k)",
            "SELECT a.i, b.s FROM $t a JOIN t b ON a.v = b.i WHERE a.i % $k = 0",
            "SELECT a.g, count(*), count(b.i), max(b.s) FROM $t a LEFT JOIN t b ON a.v + $k = b.v GROUP BY a.g",
            "SELECT count(*), sum(i) FROM $t WHERE s NOT IN (SELECT s FROM t WHERE i % $k = 0)",
            "SELECT i, r FROM (SELECT i, row_number() OVER (PARTITION BY g ORDER BY v, i) r FROM $t) WHERE r % $k = 0",
            "SELECT i, v - lag(v, $k) OVER w, sum(v) OVER w FROM $t WINDOW w AS (ORDER BY v, i)",
            "SELECT i, first_value(s) OVER (PARTITION BY g ORDER BY v, i) FROM $t WHERE i % $k <> 0",
            "SELECT i, max(s) OVER (PARTITION BY v % $n) FROM $t",
            "SELECT i, v FROM $t WHERE g = 1 ORDER BY v DESC, i LIMIT $k");

    private SoakQueries() {}

    record Checked(String sql, long digest) {}

    static String table(int rows) {
        return "SELECT range i, range * 7919 % 1000003 v, range % 5 g, 'row ' || range * 31 % 200003 || ' of the table' s"
                + " FROM range(" + rows + ")";
    }

    /** Also writes the table to a Parquet file, which half of the queries read in its place. */
    static List<Checked> generate(long seed, int rows, int count, Path file) throws SQLException {
        SplittableRandom random = new SplittableRandom(seed);
        List<Checked> queries = new ArrayList<>();
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duck.createStatement()) {
            statement.execute("CREATE TABLE t AS " + table(rows));
            statement.execute("COPY t TO '" + file + "'");
            for (int i = 0; i < count; i++) {
                String sql = SHAPES.get(i % SHAPES.size())
                        .replace("$k", Integer.toString(random.nextInt(2, 10)))
                        .replace("$n", Integer.toString(random.nextInt(1000, 1_000_000)))
                        .replace("$t", random.nextBoolean() ? "t" : "'" + file + "'");
                try (ResultSet result = statement.executeQuery(sql)) {
                    queries.add(new Checked(sql, digest(sql, result, () -> {})));
                }
            }
        }
        return queries;
    }

    /** A hash of all rows, and of their order if the query states one. The action is run after the first row. */
    static long digest(String sql, ResultSet rows, Runnable afterFirst) throws SQLException {
        long order = sql.matches(".* ORDER BY [^()]*") ? 31 : 1;
        int columns = rows.getMetaData().getColumnCount();
        long digest = 0;
        for (boolean first = true; rows.next(); first = false) {
            long hash = 1;
            for (int column = 1; column <= columns; column++) {
                Object value = rows.getObject(column);
                hash += value instanceof Number number
                        ? number.longValue()
                        : String.valueOf(value).hashCode();
                hash = Long.rotateLeft(hash * 0x9E3779B97F4A7C15L, 31);
            }
            digest = digest * order + hash;
            if (first) {
                afterFirst.run();
            }
        }
        return digest;
    }
}
