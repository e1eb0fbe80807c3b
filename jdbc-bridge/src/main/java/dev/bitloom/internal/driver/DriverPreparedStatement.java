package dev.bitloom.internal.driver;

import dev.bitloom.internal.driver.base.SqlErrors;
import dev.bitloom.internal.driver.parameter.ParameterTypes;
import dev.bitloom.internal.driver.parameter.ParameterValues;
import dev.bitloom.internal.driver.result.ResultColumns;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.internal.seam.Engines;
import java.sql.Date;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Calendar;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A parsed statement with the values of its parameters. A value has the type of its class, unless it is given one. */
final class DriverPreparedStatement extends ParameterSetters {
    private final Prepared statement;
    private final @Nullable Object[] values;
    private final BitSet bound = new BitSet();
    private final List<@Nullable Object[]> batched = new ArrayList<>();

    DriverPreparedStatement(DriverConnection connection, String sql) throws SQLException {
        super(connection);
        statement = parse(sql);
        values = new Object[statement.parameterCount()];
    }

    @Override
    Prepared lastOf(@Nullable String sql) throws SQLException {
        throw new SQLException(
                "A prepared statement runs only its own SQL. Use createStatement() for other text.", "HY010");
    }

    private @Nullable Object[] parameters() throws SQLException {
        int missing = bound.nextClearBit(0);
        if (missing < values.length) {
            throw new SQLException("Parameter " + (missing + 1) + " has no value.", "07001");
        }
        return values.clone();
    }

    @Override
    public ResultSet executeQuery() throws SQLException {
        return query(statement, parameters());
    }

    @Override
    public int executeUpdate() throws SQLException {
        return narrow(executeLargeUpdate());
    }

    @Override
    public long executeLargeUpdate() throws SQLException {
        return update(statement, parameters());
    }

    @Override
    public boolean execute() throws SQLException {
        return run(statement, parameters());
    }

    @Override
    public void addBatch() throws SQLException {
        @Nullable Object[] parameters = parameters();
        batch.add(() -> update(statement, parameters));
        batched.add(parameters);
    }

    @Override
    public void clearBatch() {
        super.clearBatch();
        batched.clear();
    }

    @Override
    long @Nullable [] runBatchAtOnce() throws SQLException {
        return batched.size() == batch.size() ? insertAll(statement, batched) : null;
    }

    @Override
    public void clearParameters() {
        bound.clear();
        Arrays.fill(values, null);
    }

    private void bind(int position, @Nullable Object value) throws SQLException {
        requireOpen();
        int index = SqlErrors.index(position, values.length, "parameter");
        values[index] = value;
        bound.set(index);
    }

    @Override
    public void setObject(int position, @Nullable Object value) throws SQLException {
        bind(position, ParameterValues.of(value, null));
    }

    @Override
    public void setObject(int position, @Nullable Object value, int type) throws SQLException {
        bind(position, ParameterValues.as(type, OptionalInt.empty(), value));
    }

    @Override
    public void setObject(int position, @Nullable Object value, int type, int scale) throws SQLException {
        bind(position, ParameterValues.as(type, OptionalInt.of(scale), value));
    }

    @Override
    public void setObject(int position, @Nullable Object value, SQLType type) throws SQLException {
        setObject(position, value, type.getVendorTypeNumber());
    }

    @Override
    public void setObject(int position, @Nullable Object value, SQLType type, int scale) throws SQLException {
        setObject(position, value, type.getVendorTypeNumber(), scale);
    }

    @Override
    public void setDate(int position, @Nullable Date date, @Nullable Calendar calendar) throws SQLException {
        bind(position, ParameterValues.of(date, calendar));
    }

    @Override
    public void setTime(int position, @Nullable Time time, @Nullable Calendar calendar) throws SQLException {
        bind(position, ParameterValues.of(time, calendar));
    }

    @Override
    public void setTimestamp(int position, @Nullable Timestamp time, @Nullable Calendar calendar) throws SQLException {
        bind(position, ParameterValues.of(time, calendar));
    }

    @Override
    public @Nullable ResultSetMetaData getMetaData() throws SQLException {
        requireOpen();
        try {
            return statement.returnsRows() ? new ResultColumns(statement.schema(values.clone())) : null;
        } catch (RuntimeException e) {
            throw SqlErrors.of(e);
        }
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        requireOpen();
        try {
            return new ParameterTypes(Engines.parameterTypes(statement));
        } catch (RuntimeException e) {
            throw SqlErrors.of(e);
        }
    }
}
