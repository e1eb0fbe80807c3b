package dev.bitloom.internal.driver.type;

import dev.bitloom.internal.text.IsoTemporal;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Converts between the dates and times of {@code java.sql} and of {@code java.time}, field by field. The two disagree
 * about instants before standard time and before 1582, so going through an instant would move old dates. A null
 * calendar stands for the JVM's zone.
 */
public final class JdbcTimes {
    // A long of milliseconds reaches a little further.
    private static final int MAX_YEAR = 290_000_000;

    private JdbcTimes() {}

    // Only the zone and the date of the Gregorian reform are taken from the caller's calendar. A Buddhist calendar, for
    // one, numbers years differently from SQL.
    private static GregorianCalendar fields(@Nullable Calendar given) {
        GregorianCalendar calendar = new GregorianCalendar(given == null ? TimeZone.getDefault() : given.getTimeZone());
        if (given instanceof GregorianCalendar gregorian) {
            calendar.setGregorianChange(gregorian.getGregorianChange());
        }
        calendar.clear();
        return calendar;
    }

    /** What a calendar shows at a moment. */
    public static LocalDateTime reading(java.util.Date moment, @Nullable Calendar given) {
        GregorianCalendar calendar = fields(given);
        calendar.setTimeInMillis(moment.getTime());
        int year = calendar.get(Calendar.YEAR);
        // The Julian calendar has leap days that SQL's lacks. They become 1 March.
        return LocalDateTime.of(
                        calendar.get(Calendar.ERA) == GregorianCalendar.AD ? year : 1 - year,
                        calendar.get(Calendar.MONTH) + 1,
                        1,
                        calendar.get(Calendar.HOUR_OF_DAY),
                        calendar.get(Calendar.MINUTE),
                        calendar.get(Calendar.SECOND),
                        moment instanceof Timestamp exact
                                ? exact.getNanos()
                                : calendar.get(Calendar.MILLISECOND) * 1_000_000)
                .plusDays(calendar.get(Calendar.DAY_OF_MONTH) - 1);
    }

    private static long millis(LocalDateTime time, @Nullable Calendar given) {
        if (Math.abs(time.getYear()) > MAX_YEAR) {
            throw new ArithmeticException();
        }
        GregorianCalendar calendar = fields(given);
        calendar.set(Calendar.ERA, time.getYear() > 0 ? GregorianCalendar.AD : GregorianCalendar.BC);
        calendar.set(
                time.getYear() > 0 ? time.getYear() : 1 - time.getYear(),
                time.getMonthValue() - 1,
                time.getDayOfMonth(),
                time.getHour(),
                time.getMinute(),
                time.getSecond());
        return calendar.getTimeInMillis() + time.getNano() / 1_000_000;
    }

    /** A date, a time, a timestamp or the text of one, as a local time. One with an offset keeps its own clock. */
    public static LocalDateTime local(Object value) {
        return switch (value) {
            case LocalDateTime time -> time;
            case OffsetDateTime instant -> instant.toLocalDateTime();
            case LocalDate date -> date.atStartOfDay();
            case LocalTime time -> time.atDate(LocalDate.EPOCH);
            case String text -> local(IsoTemporal.parseLocal(text.strip()));
            default -> throw new DateTimeException("Not a date or time");
        };
    }

    /** As {@link #local}, but an instant as the calendar shows it. */
    private static LocalDateTime shown(Object value, @Nullable Calendar calendar) {
        return value instanceof OffsetDateTime ? reading(timestamp(value, calendar), calendar) : local(value);
    }

    /** As {@link #local}, with a local time taken as UTC, the zone of the session. */
    public static OffsetDateTime instant(Object value) {
        return value instanceof OffsetDateTime instant ? instant : local(value).atOffset(ZoneOffset.UTC);
    }

    public static Timestamp timestamp(Object value, @Nullable Calendar calendar) {
        LocalDateTime time = local(value);
        Timestamp result = new Timestamp(
                value instanceof OffsetDateTime instant ? instant.toInstant().toEpochMilli() : millis(time, calendar));
        result.setNanos(time.getNano());
        return result;
    }

    public static Date date(Object value, @Nullable Calendar calendar) {
        return new Date(millis(shown(value, calendar).toLocalDate().atStartOfDay(), calendar));
    }

    public static Time time(Object value, @Nullable Calendar calendar) {
        return new Time(millis(shown(value, calendar).toLocalTime().atDate(LocalDate.EPOCH), calendar));
    }
}
