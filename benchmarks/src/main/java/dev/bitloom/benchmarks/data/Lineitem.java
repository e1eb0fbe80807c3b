package dev.bitloom.benchmarks.data;

import io.trino.tpch.LineItem;
import io.trino.tpch.LineItemGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.stream.Stream;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** Writes TPC-H's {@code lineitem} table as Parquet, with money and quantity as {@code DECIMAL(15,2)}. */
public final class Lineitem {
    // Money is staged in cents, because appending a BigDecimal costs more than generating the row.
    private static final String STAGE = """
            CREATE TABLE staged (l_orderkey BIGINT, l_partkey BIGINT, l_suppkey BIGINT, l_linenumber INTEGER,
                quantity BIGINT, cents BIGINT, discount BIGINT, tax BIGINT, l_returnflag VARCHAR, l_linestatus VARCHAR,
                shipped INTEGER, committed INTEGER, received INTEGER, l_shipinstruct VARCHAR, l_shipmode VARCHAR,
                l_comment VARCHAR)""";
    private static final String SELECT = """
            SELECT l_orderkey, l_partkey, l_suppkey, l_linenumber,
                quantity::DECIMAL(15,2) AS l_quantity,
                (cents::DECIMAL(15,0) * 0.01)::DECIMAL(15,2) AS l_extendedprice,
                (discount::DECIMAL(15,0) * 0.01)::DECIMAL(15,2) AS l_discount,
                (tax::DECIMAL(15,0) * 0.01)::DECIMAL(15,2) AS l_tax,
                l_returnflag, l_linestatus,
                DATE '1970-01-01' + shipped AS l_shipdate,
                DATE '1970-01-01' + committed AS l_commitdate,
                DATE '1970-01-01' + received AS l_receiptdate,
                l_shipinstruct, l_shipmode, l_comment
            FROM staged""";

    private Lineitem() {}

    /** Takes a scale factor and the file to write. */
    public static void main(String[] args) throws IOException, SQLException {
        if (args.length != 2) {
            System.err.println("Usage: Lineitem SCALE_FACTOR OUT.parquet");
            System.exit(2);
        }
        write(Double.parseDouble(args[0]), Path.of(args[1]));
    }

    /** Writes the table, replacing the file only once it is whole. Scale factor 1 has 6,001,215 rows. */
    public static void write(double scaleFactor, Path parquet) throws IOException, SQLException {
        Path target = parquet.toAbsolutePath();
        Path folder = Files.createTempDirectory(Files.createDirectories(target.getParent()), ".lineitem");
        Path written = folder.resolve("lineitem.parquet");
        // A database on disk, so that any scale factor fits in memory.
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:" + folder.resolve("staging.db"));
                Statement statement = duck.createStatement()) {
            statement.execute(STAGE);
            try (DuckDBAppender appender = duck.unwrap(DuckDBConnection.class).createAppender("staged")) {
                for (LineItem item : new LineItemGenerator(scaleFactor, 1, 1)) {
                    append(item, appender);
                }
            }
            statement.execute("COPY (" + SELECT + ") TO '" + written.toString().replace("'", "''") + "'");
            Files.move(written, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            try (Stream<Path> left = Files.walk(folder)) {
                for (Path path : left.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    private static void append(LineItem item, DuckDBAppender row) throws SQLException {
        row.beginRow()
                .append(item.getOrderKey())
                .append(item.getPartKey())
                .append(item.getSupplierKey())
                .append(item.getLineNumber())
                .append(item.getQuantity())
                .append(item.getExtendedPriceInCents())
                .append(item.getDiscountPercent())
                .append(item.getTaxPercent())
                .append(item.getReturnFlag())
                .append(item.getStatus())
                .append(item.getShipDate())
                .append(item.getCommitDate())
                .append(item.getReceiptDate())
                .append(item.getShipInstructions())
                .append(item.getShipMode())
                .append(item.getComment())
                .endRow();
    }
}
