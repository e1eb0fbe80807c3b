package dev.bitloom.benchmarks.job;

import dev.bitloom.driver.BitloomDriver;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import org.duckdb.DuckDBDriver;

/** The program that is timed on both engines. It runs each statement once, and reads every value. */
public final class JdbcProgram {
    private JdbcProgram() {}

    /** Arguments: a JDBC URL and statements. It prints a line for each, with its rows and its nanoseconds. */
    public static void main(String[] arguments) throws SQLException {
        StringBuilder lines = new StringBuilder();
        try (Connection engine = driver(arguments[0]).connect(arguments[0], new Properties())) {
            for (int i = 1; i < arguments.length; i++) {
                long start = System.nanoTime();
                lines.append(run(engine, arguments[i])).append(' ');
                lines.append(System.nanoTime() - start).append('\n');
            }
        }
        System.out.print(lines);
    }

    // DriverManager would start both drivers, where a real program has only one.
    private static Driver driver(String url) {
        return url.startsWith("jdbc:duckdb:") ? new DuckDBDriver() : new BitloomDriver();
    }

    /** Returns the number of rows in the result, or 0 if there is none. */
    static long run(Connection engine, String sql) throws SQLException {
        long count = 0;
        try (Statement statement = engine.createStatement()) {
            if (statement.execute(sql)) {
                ResultSet rows = statement.getResultSet();
                for (int columns = rows.getMetaData().getColumnCount(); rows.next(); count++) {
                    for (int column = 1; column <= columns; column++) {
                        rows.getObject(column);
                    }
                }
            }
        }
        return count;
    }
}
