package dev.bitloom.jdbc;

import dev.bitloom.arrow.ArrowStreams;
import dev.bitloom.arrow.ArrowTables;
import dev.bitloom.internal.text.SqlScript;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Table;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import org.apache.arrow.c.ArrowArrayStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBResultSet;

/**
 * Moves tables between DuckDB and Bitloom over Arrow, a batch at a time. The program must bring {@code duckdb_jdbc}
 * itself. Everything passed in stays the caller's. Threads may call these methods at once.
 */
public final class DuckDbTables {
    private static final int BATCH_ROWS = 65_536;

    private DuckDbTables() {}

    /** A table of a DuckDB result that has not been read yet. The caller closes it. */
    public static Table from(ResultSet rows, BufferAllocator allocator, Policy policy) throws SQLException {
        try (ArrowReader reader =
                (ArrowReader) rows.unwrap(DuckDBResultSet.class).arrowExportStream(allocator, BATCH_ROWS)) {
            return ArrowTables.from(reader, policy);
        } catch (IOException e) {
            throw new SQLException("DuckDB's Arrow export failed: " + e.getMessage(), e);
        }
    }

    /** Creates a table in DuckDB with the rows that a Bitloom table has now. */
    public static void copy(Table table, Connection duckDb, String name, BufferAllocator allocator)
            throws SQLException {
        String view = "bitloom_" + UUID.randomUUID().toString().replace("-", "");
        DuckDBConnection connection = duckDb.unwrap(DuckDBConnection.class);
        try (ArrowArrayStream stream = ArrowArrayStream.allocateNew(allocator)) {
            ArrowStreams.export(table, allocator, stream);
            try (Statement statement = connection.createStatement()) {
                connection.registerArrowStream(view, stream);
                statement.execute("CREATE TABLE " + SqlScript.name(name) + " AS SELECT * FROM " + view);
            } finally {
                // DuckDB releases only a stream that it has begun to scan.
                if (stream.snapshot().release != 0) {
                    stream.release();
                }
                try (Statement statement = connection.createStatement()) {
                    statement.execute("DROP VIEW IF EXISTS " + view);
                }
            }
        }
    }
}
