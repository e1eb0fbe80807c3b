package dev.bitloom.internal.jdbc;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.driver.type.JdbcValues;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One column of another driver's result, with the getter that keeps its values.
 *
 * @param declared the type that the driver gives
 * @param binding whether every value is of that type. If not, the values decide
 */
record ForeignColumn(String name, DataType declared, boolean binding, Getter getter) {
    // From the first digit to the last: the currency's sign may hold a full stop.
    private static final Pattern AMOUNT = Pattern.compile("\\d(?:.*\\d)?");

    /** Reads the value in the current row. */
    interface Getter {
        @Nullable
        Object get() throws SQLException;
    }

    static List<ForeignColumn> of(ResultSet rows) throws SQLException {
        String driver = driver(rows);
        List<ForeignColumn> columns = new ArrayList<>();
        for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
            columns.add(of(rows, i, driver));
        }
        return columns;
    }

    // A pool may hide the driver's classes, and a detached row set has no connection.
    private static String driver(ResultSet rows) throws SQLException {
        String name = rows.getMetaData().getClass().getName();
        try {
            Statement statement = rows.getStatement();
            name = statement == null
                    ? name
                    : statement.getConnection().getMetaData().getDriverName();
        } catch (SQLException | UnsupportedOperationException detached) {
            return name.toLowerCase(Locale.ROOT);
        }
        return String.valueOf(name).toLowerCase(Locale.ROOT);
    }

    private static ForeignColumn of(ResultSet rows, int column, String driver) throws SQLException {
        ResultSetMetaData metadata = rows.getMetaData();
        String label = metadata.getColumnLabel(column);
        String typeName = ForeignTypes.name(metadata, column);
        if (driver.contains("sqlite")) {
            // Any column holds any value, and the typed getters guess.
            return new ForeignColumn(
                    label, ForeignTypes.ofSqlite(metadata, column), false, () -> rows.getObject(column));
        }
        if (typeName.equals("MONEY") && metadata.getColumnType(column) == Types.DOUBLE) {
            return new ForeignColumn(label, DataType.decimal(19, 2), false, () -> money(rows.getString(column)));
        }
        DataType type = ForeignTypes.of(metadata, column);
        if (type.kind() == DataType.Kind.UNSUPPORTED) {
            throw ForeignTypes.refusal(label, type.toString());
        }
        Getter getter = getter(rows, column, type);
        if (driver.contains("mysql") || driver.contains("mariadb")) {
            if (typeName.equals("YEAR")) {
                return new ForeignColumn(label, DataType.INT16, true, () -> rows.getShort(column));
            }
            // What these drivers call a boolean may be a TINYINT(1), which holds any byte.
            if (type.equals(DataType.BOOLEAN)) {
                return new ForeignColumn(label, type, false, () -> rows.getLong(column));
            }
            getter = ofMySql(rows, column, type, getter, driver.contains("mariadb"));
        } else if (driver.contains("duckdb") && typeName.equals("TIMESTAMP WITH TIME ZONE")) {
            // Every other getter passes through the JVM's local time, in which an hour comes twice.
            getter = () -> Instant.EPOCH.plus(rows.getLong(column), ChronoUnit.MICROS);
        }
        return new ForeignColumn(label, type, !ForeignTypes.isUnsizedDecimal(metadata, column), getter);
    }

    private static Getter getter(ResultSet rows, int column, DataType type) throws SQLException {
        return switch (type.kind()) {
            case BOOLEAN -> () -> rows.getBoolean(column);
            case STRING -> () -> rows.getString(column);
            case DATE -> temporal(rows, column, LocalDate.class);
            case TIME -> temporal(rows, column, LocalTime.class);
            case TIMESTAMP ->
                type.zone().isPresent()
                        ? () -> rows.getObject(column, OffsetDateTime.class)
                        : temporal(rows, column, LocalDateTime.class);
            default -> () -> JdbcValues.natural(rows.getObject(column));
        };
    }

    // Asking for java.time keeps the JVM's zone, with its gaps, away from the value.
    private static Getter temporal(ResultSet rows, int column, Class<?> type) throws SQLException {
        // Drivers from before JDBC 4.2 know only the java.sql classes, and some convert even what needs no conversion.
        boolean[] plain = {type.getName().equals(rows.getMetaData().getColumnClassName(column))};
        return () -> {
            if (!plain[0]) {
                try {
                    return rows.getObject(column, type);
                } catch (SQLException | AbstractMethodError unknown) {
                    plain[0] = true;
                }
            }
            return JdbcValues.natural(rows.getObject(column));
        };
    }

    private static Getter ofMySql(ResultSet rows, int column, DataType type, Getter usual, boolean mariaDb) {
        return switch (type.kind()) {
            // A TIME may be negative or longer than a day, and the drivers wrap it.
            case TIME ->
                () -> {
                    // MySQL's driver drops the sign of less than an hour even from the text, but not from the bytes.
                    byte[] raw = mariaDb ? null : rows.getBytes(column);
                    if (raw != null && raw.length > 0 && (raw[0] == '-' || raw[0] == 1)) {
                        throw new DateTimeException("it is negative");
                    }
                    return rows.getString(column) instanceof String text ? LocalTime.parse(text) : null;
                };
            case DATE, TIMESTAMP ->
                () -> {
                    Object value = usual.get();
                    if (value == null && rows.getString(column) instanceof String text) {
                        throw new BitloomException(
                                BitloomException.Kind.CONVERSION,
                                "The value " + text + " is no date. Make it null with NULLIF, or cast it to text.");
                    }
                    // MariaDB's driver moves a time that the JVM's zone skips.
                    return mariaDb && value instanceof LocalDateTime ? inUtc(rows, column) : value;
                };
            default -> usual;
        };
    }

    private static LocalDateTime inUtc(ResultSet rows, int column) throws SQLException {
        GregorianCalendar utc = new GregorianCalendar(TimeZone.getTimeZone(ZoneOffset.UTC));
        utc.setGregorianChange(new Date(Long.MIN_VALUE));
        Timestamp time = rows.getTimestamp(column, utc);
        return LocalDateTime.ofInstant(time.toInstant(), ZoneOffset.UTC);
    }

    /** PostgreSQL's money, which comes as text in the server's locale. */
    static @Nullable BigDecimal money(@Nullable String text) {
        if (text == null) {
            return null;
        }
        Matcher amount = AMOUNT.matcher(text);
        String[] groups = amount.find() ? amount.group().split("\\D+") : new String[0];
        int scale = groups.length > 1 ? groups[groups.length - 1].length() : 0;
        if (groups.length == 0 || scale > 2) {
            throw new BitloomException(
                    BitloomException.Kind.CONVERSION,
                    "The amount " + text + " may or may not have a fraction. Cast it to NUMERIC in the query.");
        }
        BigDecimal value = new BigDecimal(String.join("", groups)).movePointLeft(scale);
        return text.contains("-") || text.contains("(") ? value.negate() : value;
    }
}
