package dev.bitloom.query.internal.function.cast;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.value.CalendarUnit;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.Numbers;
import dev.bitloom.table.DataType;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import org.jspecify.annotations.Nullable;

/**
 * Reads the commonest spellings of numbers and times straight from their bytes: {@code -12.5}, {@code 2020-01-31} and
 * {@code 2020-01-31 12:00:00}. It declines all others, and any that would be rounded or not fit, which {@link ValueParser} takes.
 */
final class PlainTextReader {
    // So many digits are exact in a double too.
    private static final int MAX_DIGITS = 15;
    private static final int DATE_LENGTH = 10;
    private static final int TIMESTAMP_LENGTH = 19;

    private final DataType type;
    private final @Nullable IntDomain domain;
    private final boolean timestamp;

    PlainTextReader(DataType type) {
        this.type = type;
        domain = type.isInteger() || type.kind() == DataType.Kind.DECIMAL ? IntDomain.of(type) : null;
        timestamp = type.equals(DataType.TIMESTAMP);
    }

    boolean read(Bytes text, int row, Values out) {
        if (timestamp || type.kind() == DataType.Kind.DATE) {
            return time(text.data, text.starts[row], text.length(row), (Ints) out, row);
        }
        return (domain != null || type.kind() == DataType.Kind.DOUBLE)
                && number(text.data, text.starts[row], text.ends[row], out, row);
    }

    private boolean number(byte[] data, int from, int to, Values out, int row) {
        boolean negative = from < to && data[from] == '-';
        int first = negative ? from + 1 : from;
        int point = first;
        while (point < to && data[point] != '.') {
            point++;
        }
        int scale = Math.max(0, to - point - 1);
        if (point == first
                || point == to - 1
                || point - first + Math.max(scale, domain == null ? 0 : type.scale()) > MAX_DIGITS) {
            return false;
        }
        long whole = digits(data, first, point - first);
        long fraction = digits(data, point + 1, scale);
        long unscaled = whole * Numbers.power(scale) + fraction;
        if (whole < 0 || fraction < 0 || (negative && unscaled == 0) || (domain != null && scale > type.scale())) {
            return false;
        }
        long signed = negative ? -unscaled : unscaled;
        if (domain == null) {
            ((Doubles) out).values[row] = signed / Numbers.doublePower(scale);
            return true;
        }
        long value = signed * Numbers.power(type.scale() - scale);
        ((Ints) out).set(row, value >> 63, value);
        return domain.contains(value);
    }

    /** The value of some digits, or -1 if one is no digit. */
    private static long digits(byte[] data, int from, int count) {
        long value = 0;
        int wrong = 0;
        for (int at = from; at < from + count; at++) {
            int digit = data[at] - '0';
            wrong |= digit | 9 - digit;
            value = 10 * value + digit;
        }
        return wrong < 0 ? -1 : value;
    }

    private boolean time(byte[] data, int at, int length, Ints out, int row) {
        boolean clock = timestamp && length == TIMESTAMP_LENGTH;
        if ((length != DATE_LENGTH && !clock) || data[at + 4] != '-' || data[at + 7] != '-') {
            return false;
        }
        int year = (int) digits(data, at, 4);
        int month = (int) digits(data, at + 5, 2);
        int day = (int) digits(data, at + 8, 2);
        long second = clock ? secondOfDay(data, at + DATE_LENGTH) : 0;
        if (year < 1
                || month < 1
                || month > 12
                || day < 1
                || day > Month.of(month).length(Year.isLeap(year))
                || second < 0) {
            return false;
        }
        long days = LocalDate.of(year, month, day).toEpochDay();
        long value = timestamp ? days * CalendarUnit.DAY_MICROS + second * 1_000_000 : days;
        out.set(row, value >> 63, value);
        return true;
    }

    /** Reads a space and a time of day, or gives -1. */
    private static long secondOfDay(byte[] data, int at) {
        long hour = digits(data, at + 1, 2);
        long minute = digits(data, at + 4, 2);
        long second = digits(data, at + 7, 2);
        boolean spelt = data[at] == ' ' && data[at + 3] == ':' && data[at + 6] == ':' && (hour | minute | second) >= 0;
        return spelt && hour < 24 && minute < 60 && second < 60 ? (hour * 60 + minute) * 60 + second : -1;
    }
}
