package dev.bitloom.jdbc;

import dev.bitloom.arrow.ArrowStreams;
import dev.bitloom.internal.arrow.VectorRows;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.client.SqlScript;
import dev.bitloom.internal.jdbc.DuckDbRows;
import dev.bitloom.internal.table.TableLoader;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Table;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.StringJoiner;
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
        List<DataType> declared = DuckDbRows.declaredTypes(rows.getMetaData());
        try (ArrowReader reader =
                        (ArrowReader) rows.unwrap(DuckDBResultSet.class).arrowExportStream(allocator, BATCH_ROWS);
                BatchSource source = new DuckDbRows(VectorRows.of(reader), declared)) {
            return TableLoader.load(source, policy, Runtime.getRuntime().availableProcessors());
        } catch (IOException e) {
            throw new SQLException("DuckDB's Arrow export failed: " + e.getMessage(), e);
        }
    }

    // Arrow has no integer of 128 bits, so one travels as a decimal.
    private static String casts(Table table) {
        StringJoiner casts = new StringJoiner(", ", " REPLACE (", ")").setEmptyValue("");
        for (Column column : table.schema().columns()) {
            if (column.type().equals(DataType.INT128)) {
                casts.add(SqlScript.name(column.name()) + "::HUGEINT AS " + SqlScript.name(column.name()));
            }
        }
        return casts.toString();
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
                statement.execute(
                        "CREATE TABLE " + SqlScript.name(name) + " AS SELECT *" + casts(table) + " FROM " + view);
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
