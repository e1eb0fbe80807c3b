package dev.bitloom.internal.csv.sniff;

import dev.bitloom.csv.CsvOptions.DateOrder;
import dev.bitloom.internal.csv.value.PlainTemporal;
import dev.bitloom.internal.csv.value.TemporalSpellings;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;

/** A column as dates or times in one order of day, month and year. */
final class DateProfile {
    // A timestamp in nanoseconds fits a long only from the year 1677 to 2262.
    private static final long SECONDS_IN_NANOS = Long.MAX_VALUE / 1_000_000_000;

    final DateOrder order;
    boolean possible = true;
    private int kinds;
    private boolean nanos;
    private boolean far;

    DateProfile(DateOrder order) {
        this.order = order;
    }

    void add(int kind, long seconds, int nano) {
        kinds |= kind;
        nanos |= nano != 0 && nano % 1000 != 0;
        far |= Math.abs(seconds) >= SECONDS_IN_NANOS;
    }

    @Nullable
    Temporal add(String field) {
        Temporal moment = possible ? TemporalSpellings.parse(field, order) : null;
        switch (moment) {
            case LocalDate day -> add(PlainTemporal.DATE, day.toEpochDay() * PlainTemporal.SECONDS_PER_DAY, 0);
            case LocalTime time -> add(PlainTemporal.TIME, 0, time.getNano());
            case LocalDateTime time -> add(PlainTemporal.LOCAL, time.toEpochSecond(ZoneOffset.UTC), time.getNano());
            case OffsetDateTime time -> add(PlainTemporal.ZONED, time.toEpochSecond(), time.getNano());
            case null, default -> possible = false;
        }
        return moment;
    }

    void merge(DateProfile other) {
        possible &= other.possible;
        kinds |= other.kinds;
        nanos |= other.nanos;
        far |= other.far;
    }

    DataType type() {
        Resolution unit = nanos ? Resolution.NANOS : Resolution.MICROS;
        return switch (possible && !(nanos && far) ? kinds : 0) {
            case PlainTemporal.DATE -> DataType.DATE;
            case PlainTemporal.TIME -> DataType.time(unit);
            case PlainTemporal.ZONED -> DataType.timestamp(unit, "UTC");
            case PlainTemporal.LOCAL, PlainTemporal.LOCAL | PlainTemporal.DATE -> DataType.timestamp(unit);
            default -> DataType.STRING;
        };
    }
}
