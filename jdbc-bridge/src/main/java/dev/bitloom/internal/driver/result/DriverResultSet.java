package dev.bitloom.internal.driver.result;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.driver.base.SqlErrors;
import dev.bitloom.internal.driver.type.JdbcTimes;
import dev.bitloom.internal.driver.type.JdbcValues;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.query.internal.seam.SqlValues;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Interval;
import dev.bitloom.table.Schema;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Date;
import java.sql.ResultSetMetaData;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Calendar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import javax.sql.rowset.serial.SerialBlob;
import org.jspecify.annotations.Nullable;

/** Reads batches as they are computed. Closing may come from another thread, which then waits for the batch under way. */
public final class DriverResultSet extends ForwardResultSet {
    /** The statement that made a result set. */
    public interface Owner extends Statement {
        @Override
        void cancel();

        /** Told when a result set closes, so that a statement which closes on completion can follow it. */
        void resultsClosed(DriverResultSet rows);
    }

    private static final Batch END = new Batch(0, new Values[0]);

    private final @Nullable Owner statement;
    private final BatchSource source;
    private final Schema schema;
    private final long maxRows;
    private final ReentrantLock fetching = new ReentrantLock();
    private @Nullable Map<String, Integer> labels;
    private Batch batch;
    private int row = -1;
    private long rowNumber;
    private boolean wasNull;
    private int fetchSize;
    private volatile boolean closed;

    /** Computes the first batch, so that most failures come from the statement that ran. */
    public DriverResultSet(@Nullable Owner statement, BatchSource source, long maxRows) throws SQLException {
        this.statement = statement;
        this.source = source;
        this.maxRows = maxRows == 0 ? Long.MAX_VALUE : maxRows;
        schema = source.schema();
        batch = fetch();
    }

    private Batch fetch() throws SQLException {
        fetching.lock();
        Batch next = null;
        try {
            requireOpen();
            next = rowNumber > maxRows ? null : source.next();
            return next == null ? END : next;
        } catch (RuntimeException e) {
            closed = true;
            throw SqlErrors.of(e);
        } finally {
            if (next == null) {
                source.close();
            }
            fetching.unlock();
        }
    }

    private void requireOpen() throws SQLException {
        if (closed) {
            throw new SQLException("The result set is closed.", "24000");
        }
    }

    @Override
    public boolean next() throws SQLException {
        requireOpen();
        if (batch == END) {
            return false;
        }
        if (++rowNumber > maxRows || ++row == batch.rows()) {
            batch = fetch();
            row = 0;
        }
        return batch != END;
    }

    @Override
    public void close() {
        closed = true;
        if (!fetching.tryLock()) {
            if (statement != null) {
                statement.cancel();
            }
            fetching.lock();
        }
        try {
            source.close();
        } finally {
            fetching.unlock();
        }
        if (statement != null) {
            statement.resultsClosed(this);
        }
    }

    private Values at(int column) throws SQLException {
        if (closed || row < 0 || batch == END) {
            requireOpen();
            throw new SQLException(
                    "There is no current row. Read values only after next() has returned true.", "24000");
        }
        Values values = batch.column(SqlErrors.index(column, schema.size(), "column"));
        wasNull = values.isNull(row);
        return values;
    }

    private DataType type(int column) {
        return schema.column(column - 1).type();
    }

    private @Nullable Object value(int column) throws SQLException {
        Values values = at(column);
        try {
            return JavaValues.get(type(column), values, row);
        } catch (BitloomException e) {
            throw new SQLDataException(
                    "Column \"" + schema.column(column - 1).name() + "\": " + e.getMessage(), "22003", e);
        }
    }

    private <T> @Nullable T convert(int column, String target, Function<Object, T> conversion) throws SQLException {
        Object value = value(column);
        try {
            return value == null ? null : conversion.apply(value);
        } catch (ArithmeticException e) {
            throw unreadable(column, target, "22003");
        } catch (IllegalArgumentException | ClassCastException | DateTimeException e) {
            throw unreadable(column, target, "22018");
        }
    }

    private SQLException unreadable(int column, String target, String state) throws SQLException {
        String text = String.valueOf(getString(column));
        return new SQLDataException(
                "The " + type(column) + " value " + (text.length() > 60 ? text.substring(0, 60) + "..." : text)
                        + " in column \"" + schema.column(column - 1).name() + "\" cannot be read as " + target + ".",
                state);
    }

    @Override
    public @Nullable Object getObject(int column) throws SQLException {
        Object value = value(column);
        return switch (value) {
            case null -> null;
            case Number _, String _ -> value;
            case LocalDateTime _ -> getTimestamp(column);
            case byte[] bytes -> new SerialBlob(bytes);
            case List<?> _, Map<?, ?> _ -> StructValue.of(type(column), value);
            case Interval _, Duration _ -> getString(column);
            default -> value;
        };
    }

    @Override
    public @Nullable Object getObject(int column, Map<String, Class<?>> map) throws SQLException {
        return getObject(column);
    }

    @Override
    public <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
        if (type == String.class) {
            return type.cast(getString(column));
        }
        if (type == Duration.class
                && at(column) instanceof Ints ints
                && type(column).kind() == DataType.Kind.TIME) {
            return wasNull ? null : type.cast(JavaValues.duration(type(column), ints.values[row]));
        }
        Object value = value(column);
        if (value == null || (type != Object.class && type.isInstance(value))) {
            return type.cast(value);
        }
        String name = type.getSimpleName();
        Object converted = switch (type.getName()) {
            case "java.lang.Boolean" -> getBoolean(column);
            case "java.lang.Byte" -> getByte(column);
            case "java.lang.Short" -> getShort(column);
            case "java.lang.Integer" -> getInt(column);
            case "java.lang.Long" -> getLong(column);
            case "java.lang.Float" -> getFloat(column);
            case "java.lang.Double" -> getDouble(column);
            case "java.math.BigDecimal" -> getBigDecimal(column);
            case "java.math.BigInteger" -> convert(column, name, JdbcValues::whole);
            case "java.sql.Date" -> getDate(column);
            case "java.sql.Time" -> getTime(column);
            case "java.sql.Timestamp", "java.util.Date" -> getTimestamp(column);
            case "java.time.LocalDate" ->
                convert(column, name, any -> JdbcTimes.local(any).toLocalDate());
            case "java.time.LocalTime" ->
                convert(column, name, any -> JdbcTimes.local(any).toLocalTime());
            case "java.time.LocalDateTime" -> convert(column, name, JdbcTimes::local);
            case "java.time.OffsetDateTime" -> convert(column, name, JdbcTimes::instant);
            case "java.time.ZonedDateTime" ->
                convert(column, name, any -> JdbcTimes.instant(any).toZonedDateTime());
            case "java.time.Instant" ->
                convert(column, name, any -> JdbcTimes.instant(any).toInstant());
            case "java.util.UUID" -> convert(column, name, any -> UUID.fromString((String) any));
            case "[B" -> getBytes(column);
            default -> getObject(column);
        };
        if (!type.isInstance(converted)) {
            throw unreadable(column, name, "22018");
        }
        return type.cast(converted);
    }

    @Override
    public @Nullable String getString(int column) throws SQLException {
        Values values = at(column);
        return wasNull ? null : SqlValues.format(type(column), values, row);
    }

    @Override
    public long getLong(int column) throws SQLException {
        if (at(column) instanceof Ints ints && !ints.wide && type(column).isInteger()) {
            return wasNull ? 0 : ints.values[row];
        }
        return Objects.requireNonNullElse(
                convert(column, "long", value -> JdbcValues.whole(value).longValueExact()), 0L);
    }

    private long narrow(int column, int bits, String target) throws SQLException {
        long value = getLong(column);
        if (value >> bits - 1 != value >> 63) {
            throw unreadable(column, target, "22003");
        }
        return value;
    }

    @Override
    public int getInt(int column) throws SQLException {
        return (int) narrow(column, Integer.SIZE, "int");
    }

    @Override
    public short getShort(int column) throws SQLException {
        return (short) narrow(column, Short.SIZE, "short");
    }

    @Override
    public byte getByte(int column) throws SQLException {
        return (byte) narrow(column, Byte.SIZE, "byte");
    }

    @Override
    public double getDouble(int column) throws SQLException {
        if (at(column) instanceof Doubles doubles) {
            return wasNull ? 0 : doubles.values[row];
        }
        return Objects.requireNonNullElse(
                convert(
                        column,
                        "double",
                        value -> (value instanceof Number number ? number : JdbcValues.decimal(value)).doubleValue()),
                0.0);
    }

    @Override
    public float getFloat(int column) throws SQLException {
        double value = getDouble(column);
        if (Double.isFinite(value) && Float.isInfinite((float) value)) {
            throw unreadable(column, "float", "22003");
        }
        return (float) value;
    }

    @Override
    public boolean getBoolean(int column) throws SQLException {
        return Boolean.TRUE.equals(convert(column, "boolean", value -> switch (value) {
            case Boolean flag -> flag;
            case String text
            when text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false") -> Boolean.parseBoolean(text);
            default -> JdbcValues.decimal(value).signum() != 0;
        }));
    }

    @Override
    public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
        return convert(column, "BigDecimal", JdbcValues::decimal);
    }

    @Deprecated
    @Override
    public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
        return convert(column, "BigDecimal", value -> JdbcValues.decimal(value).setScale(scale, RoundingMode.HALF_UP));
    }

    @Override
    public byte @Nullable [] getBytes(int column) throws SQLException {
        return convert(
                column,
                "bytes",
                value -> value instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : (byte[]) value);
    }

    @Override
    public @Nullable Date getDate(int column) throws SQLException {
        return getDate(column, null);
    }

    @Override
    public @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
        return convert(column, "Date", value -> JdbcTimes.date(value, calendar));
    }

    @Override
    public @Nullable Time getTime(int column) throws SQLException {
        return getTime(column, null);
    }

    @Override
    public @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
        return convert(column, "Time", value -> JdbcTimes.time(value, calendar));
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column) throws SQLException {
        return getTimestamp(column, null);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar) throws SQLException {
        return convert(column, "Timestamp", value -> JdbcTimes.timestamp(value, calendar));
    }

    @Override
    public @Nullable Blob getBlob(int column) throws SQLException {
        byte[] bytes = getBytes(column);
        return bytes == null ? null : new SerialBlob(bytes);
    }

    @Override
    public @Nullable Array getArray(int column) throws SQLException {
        return getObject(column, Array.class);
    }

    @Override
    public @Nullable InputStream getBinaryStream(int column) throws SQLException {
        byte[] bytes = getBytes(column);
        return bytes == null ? null : new ByteArrayInputStream(bytes);
    }

    @Override
    public @Nullable InputStream getAsciiStream(int column) throws SQLException {
        return getBinaryStream(column);
    }

    @Override
    public @Nullable Reader getCharacterStream(int column) throws SQLException {
        String text = getString(column);
        return text == null ? null : new StringReader(text);
    }

    @Override
    public @Nullable Reader getNCharacterStream(int column) throws SQLException {
        return getCharacterStream(column);
    }

    @Override
    public @Nullable String getNString(int column) throws SQLException {
        return getString(column);
    }

    @Override
    public int findColumn(String label) throws SQLException {
        requireOpen();
        if (labels == null) {
            labels = new HashMap<>();
        }
        int column = labels.computeIfAbsent(label, name -> schema.indexOf(name) + 1);
        if (column == 0) {
            throw new SQLException("The result has no column \"" + label + "\".", "42703");
        }
        return column;
    }

    @Override
    public boolean wasNull() {
        return wasNull;
    }

    @Override
    public ResultSetMetaData getMetaData() {
        return new ResultColumns(schema);
    }

    @Override
    public @Nullable Statement getStatement() {
        return statement;
    }

    @Override
    public boolean isClosed() {
        return closed;
    }

    @Override
    public boolean isBeforeFirst() {
        return rowNumber == 0 && batch != END;
    }

    @Override
    public boolean isAfterLast() {
        return rowNumber > 0 && batch == END;
    }

    @Override
    public boolean isFirst() {
        return getRow() == 1;
    }

    @Override
    public int getRow() {
        return batch == END ? 0 : Math.clamp(rowNumber, 0, Integer.MAX_VALUE);
    }

    @Override
    public int getFetchSize() {
        return fetchSize;
    }

    @Override
    public void setFetchSize(int rows) throws SQLException {
        SqlErrors.requireNotNegative(rows, "fetch size");
        fetchSize = rows;
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        requireOpen();
        return null;
    }

    @Override
    public void clearWarnings() throws SQLException {
        requireOpen();
    }
}
