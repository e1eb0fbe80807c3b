package dev.bitloom.internal.jdbc;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.driver.JdbcValues;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.internal.table.TableLoader;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a result set, in batches. */
public final class ResultSetRows implements BatchSource {
    private static final int BATCH_ROWS = 1024;

    private final ResultSet rows;
    private final Schema schema;
    private final Values[] values;
    // Drivers from before JDBC 4.2 know only the java.sql classes for dates and times.
    private final BitSet legacy = new BitSet();
    private long rowsRead;
    private boolean ended;

    private ResultSetRows(ResultSet rows) throws SQLException {
        this.rows = rows;
        ResultSetMetaData metadata = rows.getMetaData();
        List<Column> columns = new ArrayList<>();
        for (int i = 1; i <= metadata.getColumnCount(); i++) {
            Column column = new Column(metadata.getColumnLabel(i), ForeignTypes.of(metadata, i));
            if (column.type().kind() == DataType.Kind.UNSUPPORTED) {
                throw new BitloomException(
                        BitloomException.Kind.UNSUPPORTED,
                        "Column \"" + column.name() + "\" has the type " + column.type()
                                + ", which cannot be loaded over JDBC. Cast it in the query, or leave it out.");
            }
            columns.add(column);
        }
        schema = new Schema(columns);
        values = Batch.columnsOf(schema);
    }

    public static Table load(ResultSet rows, Policy policy) throws SQLException {
        try {
            return TableLoader.load(
                    new ResultSetRows(rows), policy, Runtime.getRuntime().availableProcessors());
        } catch (BitloomException e) {
            if (e.getCause() instanceof SQLException cause) {
                throw cause;
            }
            throw e;
        }
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public @Nullable Batch next() {
        for (Values column : values) {
            column.clear();
        }
        int count = 0;
        try {
            for (; count < BATCH_ROWS && !ended && !(ended = !rows.next()); count++) {
                rowsRead++;
                for (int i = 0; i < values.length; i++) {
                    append(i);
                }
            }
        } catch (SQLException e) {
            throw new BitloomException(BitloomException.Kind.IO, "The result set failed: " + e.getMessage(), e);
        }
        return count == 0 ? null : new Batch(count, values);
    }

    private void append(int index) throws SQLException {
        Column column = schema.column(index);
        try {
            JavaValues.append(column.type(), values[index], read(column.type(), index + 1));
        } catch (BitloomException e) {
            throw new BitloomException(
                    e.kind(), "Column \"" + column.name() + "\", row " + rowsRead + ": " + e.getMessage(), e);
        }
    }

    private @Nullable Object read(DataType type, int column) throws SQLException {
        Object value = switch (type.kind()) {
            case BOOLEAN -> rows.getBoolean(column);
            case STRING -> rows.getString(column);
            case DATE -> temporal(column, LocalDate.class);
            case TIME -> temporal(column, LocalTime.class);
            case TIMESTAMP ->
                type.zone().isPresent()
                        ? rows.getObject(column, OffsetDateTime.class)
                        : temporal(column, LocalDateTime.class);
            default -> JdbcValues.natural(rows.getObject(column));
        };
        return rows.wasNull() ? null : value;
    }

    // Asking for java.time keeps the JVM's zone, with its gaps, away from the value.
    private @Nullable Object temporal(int column, Class<?> type) throws SQLException {
        if (!legacy.get(column)) {
            try {
                return rows.getObject(column, type);
            } catch (SQLException | AbstractMethodError unknown) {
                legacy.set(column);
            }
        }
        return JdbcValues.natural(rows.getObject(column));
    }

    @Override
    public void close() {
        // The result set is the caller's.
    }
}
