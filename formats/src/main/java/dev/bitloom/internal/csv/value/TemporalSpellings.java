package dev.bitloom.internal.csv.value;

import dev.bitloom.csv.CsvOptions;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads dates, times and timestamps in their common spellings. */
public final class TemporalSpellings {
    private static final String CLOCK =
            "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?(?: ?(?<half>[AP]M))?";
    private static final Pattern TIME = Pattern.compile(CLOCK, Pattern.CASE_INSENSITIVE);
    private static final String WEEKDAY = "(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?,? )?";
    // As in 1st and Jan.
    private static final String ENDING = "(?:(?<=\\d)(?:st|nd|rd|th)|(?<=[a-z])\\.(?= ))?";
    private static final Pattern DATE = Pattern.compile(
            WEEKDAY + "(?<a>\\d{4}|\\d\\d?|[a-z]{3,9})" + ENDING + "(?<mark>[-/. ]) ?(?<b>\\d\\d?|[a-z]{3,9})" + ENDING
                    + ",?\\k<mark> ?(?<c>\\d{4}|\\d\\d?)"
                    + "(?:(?:T|,? )" + CLOCK + " ?(?<zone>Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?)?)?",
            Pattern.CASE_INSENSITIVE);
    private static final List<String> MONTHS =
            List.of("january february march april may june july august september october november december".split(" "));
    // As in POSIX: 69 is 1969 and 68 is 2068.
    private static final int FIRST_SHORT_YEAR = 69;

    private TemporalSpellings() {}

    /** A {@code LocalDate}, {@code LocalTime}, {@code LocalDateTime} or {@code OffsetDateTime}, or null. */
    public static @Nullable Temporal parse(String field, CsvOptions.DateOrder order) {
        try {
            Matcher date = DATE.matcher(field);
            if (!date.matches()) {
                Matcher time = TIME.matcher(field);
                // 3:45 alone could as well be minutes and seconds, or a score.
                return time.matches() && (field.indexOf(':') == 2 || field.length() > 4) ? time(time) : null;
            }
            LocalDate day = day(date, order);
            if (day == null || date.group("hour") == null) {
                return day;
            }
            LocalDateTime local = day.atTime(time(date));
            String zone = date.group("zone");
            return zone == null
                    ? local
                    : local.atOffset(Character.isLetter(zone.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(zone));
        } catch (DateTimeException | NumberFormatException noSuchMoment) {
            return null;
        }
    }

    /** Whether a date that parses has points between its numbers, which nearly always puts the day first. */
    public static boolean hasPoints(String field) {
        Matcher date = DATE.matcher(field);
        return date.matches() && date.group("mark").equals(".");
    }

    /** Whether a date that parses leaves out its century. */
    public static boolean hasShortYear(String field) {
        Matcher date = DATE.matcher(field);
        return date.matches()
                && !date.group("a").matches("\\d{4}")
                && date.group("c").length() < 4;
    }

    private static @Nullable LocalDate day(Matcher date, CsvOptions.DateOrder order) {
        String a = date.group("a");
        String b = date.group("b");
        String c = date.group("c");
        char mark = date.group("mark").charAt(0);
        boolean monthFirst = Character.isLetter(a.charAt(0));
        boolean named = monthFirst || Character.isLetter(b.charAt(0));
        if (mark == ' ' && !named) {
            return null;
        }
        if (a.length() == 4 && !monthFirst) {
            return LocalDate.of(Integer.parseInt(a), month(b), Integer.parseInt(c));
        }
        if (order == CsvOptions.DateOrder.YMD && !monthFirst && c.length() < 4) {
            return a.length() < 2 ? null : LocalDate.of(shortYear(a), month(b), Integer.parseInt(c));
        }
        // Three short numbers are as likely a code if they have dashes, or a version if they are not padded.
        boolean plausible = named || mark == '/' || (mark == '.' && a.length() + b.length() == 4);
        if (c.length() < 2 || (c.length() < 4 && !plausible) || (order == CsvOptions.DateOrder.YMD && !named)) {
            return null;
        }
        int year = c.length() < 4 ? shortYear(c) : Integer.parseInt(c);
        monthFirst |= !named && order == CsvOptions.DateOrder.MDY;
        return LocalDate.of(year, month(monthFirst ? a : b), Integer.parseInt(monthFirst ? b : a));
    }

    private static int shortYear(String digits) {
        int year = Integer.parseInt(digits);
        return year + (year >= FIRST_SHORT_YEAR ? 1900 : 2000);
    }

    private static int month(String text) {
        if (!Character.isLetter(text.charAt(0))) {
            return Integer.parseInt(text);
        }
        String start = text.toLowerCase(Locale.ROOT);
        return IntStream.range(0, MONTHS.size())
                        .filter(i -> MONTHS.get(i).startsWith(start))
                        .findFirst()
                        .orElse(-1)
                + 1;
    }

    private static LocalTime time(Matcher clock) {
        int hour = Integer.parseInt(clock.group("hour"));
        String half = clock.group("half");
        if (half != null) {
            hour = hour > 12 ? -1 : hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
        }
        String second = clock.group("second");
        String fraction = clock.group("fraction");
        return LocalTime.of(
                hour,
                Integer.parseInt(clock.group("minute")),
                second == null ? 0 : Integer.parseInt(second),
                fraction == null ? 0 : Integer.parseInt(fraction + "0".repeat(9 - fraction.length())));
    }
}
