package dev.bitloom.benchmarks.data;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** Generates a table of what packs badly: nulls, skew, 63-bit random keys, doubles and 100,000 distinct strings. */
public final class Events {
    private Events() {}

    /** The values are hashes of the row number, so every run gets the same table. */
    public static void write(long rows, Path parquet) throws SQLException {
        try (Connection writer = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = writer.createStatement()) {
            statement.execute("""
                    COPY (SELECT
                        (hash('visitor' || hash(i) % 1000000) >> 1)::BIGINT AS visitor,
                        'user-' || hash('name' || i) % 100000 || '@example.org' AS name,
                        CASE WHEN hash('nowhere' || i) % 5 > 0 THEN (hash('region' || i) % 40)::INTEGER END AS region,
                        floor(pow((hash('clicks' || i) % 1000000 + 1) / 1000000, -0.9) - 1)::INTEGER AS clicks,
                        CASE WHEN hash('free' || i) % 10 > 0 THEN (hash('amount' || i) % 100000) / 100 END AS amount,
                        hash('score' || i) / 18446744073709551616 AS score
                    FROM range($ROWS) numbers(i)) TO '$FILE' (FORMAT parquet)""".replace("$ROWS", Long.toString(rows))
                    .replace("$FILE", parquet.toString().replace("'", "''")));
        }
    }
}
