package dev.bitloom.internal.driver.parameter;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.driver.base.SqlErrors;
import dev.bitloom.internal.driver.type.JdbcTimes;
import dev.bitloom.internal.driver.type.JdbcValues;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.internal.table.ZonedParameter;
import dev.bitloom.query.internal.seam.SqlValues;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Struct;
import java.sql.Time;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Turns what a caller gives to a setter into the value of a parameter. */
public final class ParameterValues {
    private ParameterValues() {}

    /** A value with the type of its class. A null calendar stands for the JVM's zone. */
    public static @Nullable Object of(@Nullable Object value, @Nullable Calendar calendar) throws SQLException {
        return switch (value) {
            case null -> null;
            case Date date -> JdbcTimes.reading(date, calendar).toLocalDate();
            case Time time -> JdbcTimes.reading(time, calendar).toLocalTime();
            case java.util.Date moment -> new ZonedParameter(JdbcTimes.reading(moment, calendar), moment.toInstant());
            case Calendar moment -> of(moment.getTime(), moment);
            default -> NestedParameters.isNested(value) ? NestedParameters.of(value) : JdbcValues.natural(value);
        };
    }

    /** A value as one of {@link Types}. Numbers and texts convert as under CAST. */
    public static @Nullable Object as(int type, OptionalInt scale, @Nullable Object given) throws SQLException {
        Object value = of(given, null);
        if (given == null || value == null || (type == Types.STRUCT && given instanceof Struct)) {
            return value;
        }
        try {
            return switch (type) {
                case Types.BIT, Types.BOOLEAN ->
                    value instanceof Number ? JdbcValues.decimal(value).signum() != 0 : cast(value, DataType.BOOLEAN);
                case Types.TINYINT -> cast(value, DataType.INT8);
                case Types.SMALLINT -> cast(value, DataType.INT16);
                case Types.INTEGER -> cast(value, DataType.INT32);
                case Types.BIGINT -> cast(value, DataType.INT64);
                case Types.REAL -> single(value);
                // JDBC's FLOAT is a double, but it is also the code that columns of singles have here.
                case Types.FLOAT -> value instanceof Float ? value : cast(value, DataType.DOUBLE);
                case Types.DOUBLE ->
                    value instanceof Float single ? single.doubleValue() : cast(value, DataType.DOUBLE);
                case Types.DECIMAL, Types.NUMERIC -> decimal(value, scale);
                case Types.CHAR,
                        Types.VARCHAR,
                        Types.LONGVARCHAR,
                        Types.NCHAR,
                        Types.NVARCHAR,
                        Types.LONGNVARCHAR,
                        Types.CLOB,
                        Types.NCLOB -> text(given, value);
                case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB ->
                    value instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : (byte[]) value;
                case Types.DATE ->
                    JdbcTimes.local(temporal(value, DataType.DATE)).toLocalDate();
                case Types.TIME ->
                    JdbcTimes.local(temporal(value, DataType.time(Resolution.NANOS)))
                            .toLocalTime();
                // Frameworks name this type for every Timestamp and Instant, also for a column with a zone.
                case Types.TIMESTAMP ->
                    value instanceof ZonedParameter || value instanceof Instant
                            ? value
                            : JdbcTimes.local(temporal(value, DataType.TIMESTAMP));
                case Types.TIMESTAMP_WITH_TIMEZONE ->
                    value instanceof ZonedParameter time
                            ? time.instant()
                            : JdbcTimes.instant(temporal(value, DataType.timestamp(Resolution.MICROS, "UTC")));
                case Types.OTHER, Types.JAVA_OBJECT, Types.ARRAY, Types.NULL -> value;
                default -> throw SqlErrors.unsupported("A parameter of the type " + name(type));
            };
        } catch (ArithmeticException e) {
            throw failure(given, type, "22003");
        } catch (IllegalArgumentException | ClassCastException | DateTimeException e) {
            throw failure(given, type, "22018");
        }
    }

    private static Object cast(Object value, DataType type) {
        String text = value instanceof Boolean flag ? (flag ? "1" : "0") : value.toString();
        Values parsed = Values.of(type);
        parsed.reset(1);
        if (SqlValues.parse(text, type, parsed, 0) && JavaValues.get(type, parsed, 0) instanceof Object converted) {
            return converted;
        }
        if (type.isNumeric() && JdbcValues.decimal(value).signum() != 0) {
            throw new ArithmeticException();
        }
        throw new IllegalArgumentException();
    }

    private static Object single(Object value) {
        Object single = cast(value, DataType.FLOAT);
        if (((Float) single).isInfinite() && Double.isFinite((Double) cast(value, DataType.DOUBLE))) {
            throw new ArithmeticException();
        }
        return single;
    }

    private static BigDecimal decimal(Object value, OptionalInt scale) {
        BigDecimal number = JdbcValues.decimal(value);
        if (scale.isEmpty()) {
            return number;
        }
        // Rescaling 1e999999999 would take for ever.
        if (Math.abs((long) number.scale()) > 1000 || Math.abs((long) scale.getAsInt()) > DataType.MAX_PRECISION) {
            throw new ArithmeticException();
        }
        return number.setScale(scale.getAsInt(), RoundingMode.HALF_UP);
    }

    private static Object text(Object given, Object value) {
        return switch (value) {
            case String _, byte[] _ -> value;
            case BigDecimal number when Math.abs((long) number.scale()) <= 1000 -> number.toPlainString();
            case ZonedParameter(LocalDateTime local, Object _) ->
                JdbcTimes.timestamp(local, null).toString();
            default -> given.toString();
        };
    }

    private static Object temporal(Object value, DataType ofText) {
        return switch (value) {
            case String text -> cast(text, ofText);
            case ZonedParameter time -> time.local();
            case Instant time -> time.atOffset(ZoneOffset.UTC);
            case ZonedDateTime time -> time.toOffsetDateTime();
            default -> value;
        };
    }

    private static SQLException failure(Object value, int type, String state) {
        return new SQLDataException(
                "The " + value.getClass().getSimpleName() + " value " + SqlValues.excerpt(value.toString())
                        + " cannot be sent as " + name(type) + ".",
                state);
    }

    private static String name(int type) {
        try {
            return JDBCType.valueOf(type).name();
        } catch (IllegalArgumentException unknown) {
            return Integer.toString(type);
        }
    }
}
