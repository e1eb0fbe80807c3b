package dev.bitloom.internal.csv.value;

import dev.bitloom.csv.CsvOptions.DateOrder;
import java.time.Month;
import java.time.Year;

/**
 * Reads dates, times and timestamps from bytes, if they are in digits and have a whole year. It declines all else, which
 * {@link TemporalSpellings} then judges. The text must have a few bytes of room after a field. One thread uses it.
 */
public final class PlainTemporal {
    public static final int DATE = 1;
    public static final int TIME = 2;
    public static final int LOCAL = 4;
    public static final int ZONED = 8;
    public static final int SECONDS_PER_DAY = 86_400;

    private static final int SHORTEST_TIME = 5;
    private static final int LARGEST_OFFSET_HOURS = 17;
    // From 1 March of the year -400 to 1 January 1970.
    private static final int DAYS_TO_EPOCH = 865_565;

    public int kind;
    /** From the epoch in UTC, or for a time from midnight. */
    public long seconds;

    public int nanos;
    /** Whether the order of day and month had a part in the reading. */
    public boolean ordered;

    private int at;

    public boolean parse(byte[] text, int from, int to, DateOrder order) {
        seconds = 0;
        nanos = 0;
        ordered = false;
        at = from;
        if (text[from + 1] == ':' || text[from + 2] == ':') {
            kind = TIME;
            return to - from >= SHORTEST_TIME && takeClock(text, to) && at == to;
        }
        kind = DATE;
        if (!takeDate(text, order) || at >= to) {
            return at == to;
        }
        if ((text[at] != ' ' && text[at] != 'T') || ++at >= to || !takeClock(text, to)) {
            return false;
        }
        kind = at == to ? LOCAL : ZONED;
        return at == to || takeOffset(text, to);
    }

    /** Two digits, or a number so far below zero that any sum with it is too. */
    private static int pair(byte[] text, int from) {
        int tens = text[from] - '0';
        int ones = text[from + 1] - '0';
        return (tens | ones | 9 - tens | 9 - ones) < 0 ? -100_000 : tens * 10 + ones;
    }

    private static boolean isDigit(byte b) {
        return (char) (b - '0') < 10;
    }

    /** One digit or two, or a negative number. */
    private int takeSmall(byte[] text) {
        int two = pair(text, at);
        at += two < 0 ? 1 : 2;
        return two >= 0 ? two : isDigit(text[at - 1]) ? text[at - 1] - '0' : -1;
    }

    /** Leaves the position at -1 if there is none. */
    private boolean takeDate(byte[] text, DateOrder order) {
        int year = pair(text, at) * 100 + pair(text, at + 2);
        ordered = year < 0;
        byte mark = text[at + 4];
        at += ordered ? 0 : 5;
        int first = takeSmall(text);
        mark = ordered ? text[at] : mark;
        boolean marked = text[at++] == mark && (mark == '-' || mark == '/' || mark == '.');
        int second = takeSmall(text);
        if (ordered) {
            year = text[at] == mark && order != DateOrder.YMD ? pair(text, at + 1) * 100 + pair(text, at + 3) : -1;
            at += 5;
        }
        boolean dayFirst = ordered && order == DateOrder.DMY;
        int month = dayFirst ? second : first;
        int day = dayFirst ? first : second;
        if (!marked
                || (year | month - 1 | 12 - month | day - 1) < 0
                || (day > 28 && day > Month.of(month).length(Year.isLeap(year)))) {
            at = -1;
            return false;
        }
        // Years that begin in March have their leap day last.
        int years = year + 400 - (month <= 2 ? 1 : 0);
        int days = years * 365 + years / 4 - years / 100 + years / 400 + (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
        seconds = (long) (days - DAYS_TO_EPOCH) * SECONDS_PER_DAY;
        return true;
    }

    private boolean takeClock(byte[] text, int to) {
        int hour = takeSmall(text);
        int minute = text[at] == ':' ? pair(text, at + 1) : -1;
        int second = 0;
        at += 3;
        if (at < to && text[at] == ':') {
            second = pair(text, at + 1);
            at += 3;
            if (at + 1 < to && text[at] == '.' && isDigit(text[at + 1])) {
                for (int unit = 100_000_000; ++at < to && unit > 0 && isDigit(text[at]); unit /= 10) {
                    nanos += (text[at] - '0') * unit;
                }
            }
        }
        if (at + 3 == to && text[at] == ' ' && (text[at + 1] == 'A' || text[at + 1] == 'P') && text[at + 2] == 'M') {
            hour = hour < 0 || hour > 12 ? -1 : hour % 12 + (text[at + 1] == 'P' ? 12 : 0);
            at = to;
        }
        seconds += hour * 3600L + minute * 60L + second;
        return at <= to && (hour | minute | second | 23 - hour | 59 - minute | 59 - second) >= 0;
    }

    private boolean takeOffset(byte[] text, int to) {
        int length = to - at;
        if (length == 1) {
            return text[at] == 'Z';
        }
        int hours = pair(text, at + 1);
        int minutes = length == 3 ? 0 : length == 5 || (length == 6 && text[at + 3] == ':') ? pair(text, to - 2) : -1;
        seconds -= (text[at] == '-' ? -60L : 60L) * (hours * 60 + minutes);
        return (text[at] == '-' || text[at] == '+')
                && (hours | minutes | LARGEST_OFFSET_HOURS - hours | 59 - minutes) >= 0;
    }
}
