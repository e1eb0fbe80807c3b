package dev.bitloom.benchmarks.data;

import io.trino.tpcds.Results;
import io.trino.tpcds.Session;
import io.trino.tpcds.Table;
import io.trino.tpcds.column.Column;
import io.trino.tpcds.column.ColumnType;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;

/** Two of TPC-DS's fact tables and their dimensions as Parquet, at scale factor 1. Unlike TPC-H's, they have null keys. */
public final class Tpcds {
    public static final List<String> TABLES = List.of(
            "date_dim",
            "item",
            "store",
            "promotion",
            "warehouse",
            "ship_mode",
            "call_center",
            "customer",
            "customer_address",
            "customer_demographics",
            "household_demographics",
            "catalog_sales",
            "store_sales");

    private Tpcds() {}

    public static void write(String name, Path parquet) throws IOException, SQLException {
        Table table = Table.getTable(name);
        StringJoiner columns = new StringJoiner(", ", "{", "}");
        for (Column column : table.getColumns()) {
            columns.add(column.getName() + ": '" + sql(column.getType()) + "'");
        }
        Path text = Files.createTempFile(parquet.getParent(), name, ".txt");
        try {
            try (Writer out = Files.newBufferedWriter(text)) {
                Session session = Session.getDefaultSession().withTable(table);
                for (List<List<String>> rowAndChildren : Results.constructResults(table, session)) {
                    StringJoiner line = new StringJoiner("|", "", "\n");
                    rowAndChildren.getFirst().forEach(value -> line.add(Objects.toString(value, "")));
                    out.write(line.toString());
                }
            }
            DuckDbFiles.run("COPY (FROM read_csv(" + DuckDbFiles.literal(text)
                    + ", auto_detect = false, delim = '|', quote = '', columns = " + columns + ")) TO "
                    + DuckDbFiles.literal(parquet) + " (FORMAT parquet)");
        } finally {
            Files.delete(text);
        }
    }

    private static String sql(ColumnType type) {
        return switch (type.getBase()) {
            case IDENTIFIER -> "BIGINT";
            case INTEGER, DATE, TIME -> type.getBase().name();
            case DECIMAL ->
                "DECIMAL(" + type.getPrecision().orElseThrow() + ", "
                        + type.getScale().orElseThrow() + ")";
            case VARCHAR, CHAR -> "VARCHAR";
        };
    }
}
