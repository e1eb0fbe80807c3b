package dev.bitloom.internal.parquet.meta;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Spark 2, and Spark 3 in its legacy mode, count dates before October 1582 in the Julian calendar, and times before
 * 1900 without local mean time. This gives the value that shows the same date and time in SQL's calendar.
 */
public final class LegacyCalendar {
    private static final long MILLIS_PER_DAY = 86_400_000;
    private static final long FIRST_GREGORIAN_DAY = LocalDate.of(1582, 10, 15).toEpochDay();
    private static final long YEAR_1900 = LocalDate.of(1900, 1, 1).toEpochDay() * 86_400;

    // The units of a timestamp in one second, or 0 for a column of dates.
    private final long perSecond;
    private final ZoneId zone;

    private LegacyCalendar(long perSecond, ZoneId zone) {
        this.perSecond = perSecond;
        this.zone = zone;
    }

    /** The calendar of a column, or null if it is SQL's own. */
    static @Nullable LegacyCalendar of(DataType type, boolean int96, Map<String, String> metadata) {
        String version = metadata.get("org.apache.spark.version");
        boolean legacy = version != null
                && (version.matches(int96 ? "([0-2]\\.|3\\.0\\.).*" : "[0-2]\\..*")
                        || metadata.containsKey(
                                int96 ? "org.apache.spark.legacyINT96" : "org.apache.spark.legacyDateTime"));
        if (!legacy) {
            return null;
        }
        if (type.kind() == DataType.Kind.DATE) {
            return new LegacyCalendar(0, ZoneOffset.UTC);
        }
        // Files name their writer's time zone from Spark 3.2 on. For older files UTC is assumed, as everywhere in
        // Bitloom.
        ZoneId zone = TimeZone.getTimeZone(metadata.getOrDefault("org.apache.spark.timeZone", "UTC"))
                .toZoneId();
        return type.kind() == DataType.Kind.TIMESTAMP && type.resolution() != Resolution.NANOS
                ? new LegacyCalendar(type.resolution().perSecond(), zone)
                : null;
    }

    public boolean shifts(long value) {
        // A day to spare, since a value that has been shifted may have crossed the line.
        return perSecond == 0 ? value < FIRST_GREGORIAN_DAY + 1 : value / perSecond < YEAR_1900 + 86_400;
    }

    /** Converts the values in place, from the given row to the last. */
    public void convert(Ints values, int from) {
        GregorianCalendar hybrid = null;
        for (int row = from; row < values.size; row++) {
            long value = values.values[row];
            if (perSecond == 0 ? value < FIRST_GREGORIAN_DAY : Math.floorDiv(value, perSecond) < YEAR_1900) {
                hybrid = hybrid == null ? new GregorianCalendar(TimeZone.getTimeZone(zone), Locale.ROOT) : hybrid;
                values.values[row] = convert(value, hybrid);
            }
        }
    }

    private long convert(long value, GregorianCalendar hybrid) {
        hybrid.setTimeInMillis(perSecond == 0 ? value * MILLIS_PER_DAY : Math.floorDiv(value, perSecond) * 1000);
        int year = hybrid.get(Calendar.ERA) == GregorianCalendar.AD
                ? hybrid.get(Calendar.YEAR)
                : 1 - hybrid.get(Calendar.YEAR);
        // A Julian 29 February that SQL's calendar lacks becomes 1 March.
        LocalDate day =
                LocalDate.of(year, hybrid.get(Calendar.MONTH) + 1, 1).plusDays(hybrid.get(Calendar.DAY_OF_MONTH) - 1L);
        if (perSecond == 0) {
            return day.toEpochDay();
        }
        long seconds = day.atTime(
                        hybrid.get(Calendar.HOUR_OF_DAY), hybrid.get(Calendar.MINUTE), hybrid.get(Calendar.SECOND))
                .atZone(zone)
                .toEpochSecond();
        return seconds * perSecond + Math.floorMod(value, perSecond);
    }
}
