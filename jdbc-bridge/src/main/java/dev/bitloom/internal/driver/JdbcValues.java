package dev.bitloom.internal.driver;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Converts between the Java classes of JDBC and those of tables. */
public final class JdbcValues {
    private JdbcValues() {}

    /** A value from any driver or caller, as the class that a table takes. */
    public static @Nullable Object natural(@Nullable Object value) throws SQLException {
        return switch (value) {
            case null -> null;
            case Timestamp time -> time.toLocalDateTime();
            case Date date -> date.toLocalDate();
            case Time time -> time.toLocalTime().withNano(Math.floorMod(time.getTime(), 1000) * 1_000_000);
            case java.util.Date moment -> new Timestamp(moment.getTime()).toLocalDateTime();
            case Character letter -> letter.toString();
            case byte[] bytes -> bytes.clone();
            case Blob blob -> blob.length() == 0 ? new byte[0] : blob.getBytes(1, Math.toIntExact(blob.length()));
            case Clob clob -> clob.length() == 0 ? "" : clob.getSubString(1, Math.toIntExact(clob.length()));
            case Array array -> {
                Object elements = array.getArray();
                yield IntStream.range(0, java.lang.reflect.Array.getLength(elements))
                        .mapToObj(i -> java.lang.reflect.Array.get(elements, i))
                        .toList();
            }
            default -> value;
        };
    }

    /** A number, boolean or numeric text as a decimal. */
    static BigDecimal decimal(Object value) {
        return switch (value) {
            case BigDecimal exact -> exact;
            case Boolean flag -> flag ? BigDecimal.ONE : BigDecimal.ZERO;
            case Number _, String _ -> new BigDecimal(value.toString().strip());
            default -> throw new IllegalArgumentException();
        };
    }

    /** Drops the fraction, as JDBC's integer getters do. */
    static BigInteger whole(Object value) {
        BigDecimal number = decimal(value);
        // Text such as 1e999999999 would take for ever to expand.
        long digits = (long) number.precision() - number.scale();
        if (digits > 400) {
            throw new ArithmeticException();
        }
        return digits <= 0 ? BigInteger.ZERO : number.toBigInteger();
    }

    /** A date, a time, a timestamp or the text of one, as a reading of a clock in a zone. */
    static ZonedDateTime moment(Object value, ZoneId zone) {
        return value instanceof OffsetDateTime instant
                ? instant.atZoneSameInstant(zone)
                : local(value).atZone(zone);
    }

    static LocalDateTime local(Object value) {
        return switch (value) {
            case LocalDateTime time -> time;
            case OffsetDateTime instant -> instant.toLocalDateTime();
            case LocalDate date -> date.atStartOfDay();
            case LocalTime time -> time.atDate(LocalDate.EPOCH);
            case String text when text.indexOf(':') < 0 -> local(LocalDate.parse(text.strip()));
            case String text when text.indexOf('-') < 0 -> local(LocalTime.parse(text.strip()));
            case String text -> LocalDateTime.parse(text.strip().replace(' ', 'T'));
            default -> throw new IllegalArgumentException();
        };
    }

    static Timestamp timestamp(Object value, @Nullable Calendar calendar) {
        return calendar == null && !(value instanceof OffsetDateTime)
                ? Timestamp.valueOf(local(value))
                : Timestamp.from(moment(value, zone(calendar)).toInstant());
    }

    static Date date(Object value, @Nullable Calendar calendar) {
        LocalDate day = moment(value, zone(calendar)).toLocalDate();
        return calendar == null
                ? Date.valueOf(day)
                : new Date(timestamp(day, calendar).getTime());
    }

    static Time time(Object value, @Nullable Calendar calendar) {
        Object time = value instanceof OffsetDateTime
                ? moment(value, zone(calendar)).toLocalTime()
                : local(value).toLocalTime();
        return new Time(timestamp(time, calendar).getTime());
    }

    private static ZoneId zone(@Nullable Calendar calendar) {
        return calendar == null
                ? ZoneId.systemDefault()
                : calendar.getTimeZone().toZoneId();
    }
}
