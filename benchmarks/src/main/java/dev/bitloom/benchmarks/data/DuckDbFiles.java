package dev.bitloom.benchmarks.data;

import io.trino.tpch.Order;
import io.trino.tpch.OrderGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** Small recipes for data, which DuckDB writes. */
public final class DuckDbFiles {
    private DuckDbFiles() {}

    public static String literal(Path file) {
        return "'" + file.toString().replace("'", "''") + "'";
    }

    /** Enlarges the sample of web requests by the query in a file. */
    public static void hits(Path sample, Path query, Path parquet) throws IOException, SQLException {
        run(
                "CREATE TABLE sample AS FROM " + literal(sample),
                "COPY (" + Files.readString(query) + "\n) TO " + literal(parquet) + " (FORMAT parquet)");
    }

    /** Six million rows with random 64-bit keys, of which one column has 300,000 and another about two million. */
    public static void keys(Path parquet) throws SQLException {
        run("""
COPY (SELECT (hash(hash(i) % 300000) >> 1)::BIGINT AS few, (hash(hash(-i) % 2100000) >> 1)::BIGINT AS many,
    (hash(i + 1) % 1000)::INTEGER AS amount FROM range(6000000) r(i)) TO""" + literal(parquet) + " (FORMAT parquet)");
    }

    /** Five million rows in 50,000 groups, in no order. */
    public static void sales(Path parquet) throws SQLException {
        run("""
                COPY (SELECT i * 7919 % 5000000 AS id, (hash(i) % 50000)::INTEGER AS shop, (hash(-i) % 100000)::INTEGER AS amount
                FROM range(5000000) r(i)) TO""" + literal(parquet) + " (FORMAT parquet)");
    }

    /** Five million rows with three short text keys, which have 50, 2,000 and 100,000 values. */
    public static void labels(Path parquet) throws SQLException {
        run("""
            COPY (SELECT 'region-' || hash(i) % 50 AS region, 'shop-' || hash(-i) % 2000 AS shop,
                         'sku' || hash(i + 1 || 'sku') % 100000 AS item, (hash(i + 2) % 1000)::INTEGER AS amount
                  FROM range(5000000) r(i)) TO""" + literal(parquet) + " (FORMAT parquet)");
    }

    /** TPC-H's {@code orders} at scale factor 1. */
    public static void orders(Path csv) throws SQLException {
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duck.createStatement()) {
            statement.execute("""
CREATE TABLE orders (o_orderkey BIGINT, o_custkey BIGINT, o_orderstatus VARCHAR, o_totalprice DOUBLE,
    o_orderdate INTEGER, o_orderpriority VARCHAR, o_clerk VARCHAR, o_shippriority INTEGER, o_comment VARCHAR)""");
            try (DuckDBAppender rows = duck.unwrap(DuckDBConnection.class).createAppender("orders")) {
                for (Order order : new OrderGenerator(1, 1, 1)) {
                    rows.beginRow()
                            .append(order.getOrderKey())
                            .append(order.getCustomerKey())
                            .append(String.valueOf(order.getOrderStatus()))
                            .append(order.getTotalPrice())
                            .append(order.getOrderDate())
                            .append(order.getOrderPriority())
                            .append(order.getClerk())
                            .append(order.getShipPriority())
                            .append(order.getComment())
                            .endRow();
                }
            }
            statement.execute("COPY (SELECT * REPLACE (DATE '1970-01-01' + o_orderdate AS o_orderdate) FROM orders) TO "
                    + literal(csv) + " (FORMAT csv)");
        }
    }

    static void run(String... statements) throws SQLException {
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duck.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }
}
