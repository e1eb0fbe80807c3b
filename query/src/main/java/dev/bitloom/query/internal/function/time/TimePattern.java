package dev.bitloom.query.internal.function.time;

import dev.bitloom.query.internal.value.QueryErrors;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.time.zone.ZoneRulesProvider;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One format of {@code strptime}. Immutable. */
final class TimePattern {
    private static final String CODES = "YyGmdjUWVwuHIMSgfnpaAbBhzZ";
    private static final List<String> MONTHS =
            List.of("january february march april may june july august september october november december".split(" "));
    private static final List<String> DAYS =
            List.of("sunday monday tuesday wednesday thursday friday saturday".split(" "));
    private static final List<String> HALVES = List.of("am", "pm");
    private static final int UNSET = -1;

    private final String format;
    // A byte to match, or the negation of a code's letter.
    private final int[] steps;

    TimePattern(String format) {
        this.format = format;
        if (format.isEmpty()) {
            throw QueryErrors.invalid("The format of strptime is empty.");
        }
        IntStream.Builder parsed = IntStream.builder();
        parse(format, parsed);
        steps = parsed.build().toArray();
        int ways = (has("mdbBh") ? 1 : 0)
                + (has("j") ? 1 : 0)
                + (has("U") ? 1 : 0)
                + (has("W") ? 1 : 0)
                + (has("GV") ? 1 : 0);
        if (ways > 1 || (has("GV") && has("Yyw")) || (has("u") && !has("GV")) || (has("z") && has("Z"))) {
            throw QueryErrors.unsupported("A format of strptime that gives the day or the zone in two ways, '"
                    + QueryErrors.excerpt(format) + "',");
        }
    }

    private static void parse(String format, IntStream.Builder steps) {
        byte[] bytes = format.getBytes(StandardCharsets.UTF_8);
        for (int at = 0; at < bytes.length; at++) {
            if (bytes[at] != '%') {
                steps.add(bytes[at] & 0xFF);
                continue;
            }
            boolean unpadded = at + 1 < bytes.length && bytes[at + 1] == '-';
            at += unpadded ? 2 : 1;
            char code = at < bytes.length ? (char) (bytes[at] & 0xFF) : ' ';
            if ((unpadded ? "dmyHIMSj" : CODES + "%cxXT").indexOf(code) < 0) {
                throw QueryErrors.invalid("The format '" + QueryErrors.excerpt(format)
                        + "' of strptime has an unknown code at byte " + at + ".");
            }
            switch (code) {
                case '%' -> steps.add('%');
                case 'c' -> parse("%x %X", steps);
                case 'x' -> parse("%Y-%m-%d", steps);
                case 'X', 'T' -> parse("%H:%M:%S", steps);
                default -> steps.add(-code);
            }
        }
    }

    /** Whether it has any of these codes. */
    boolean has(String codes) {
        return IntStream.of(steps).anyMatch(step -> step < 0 && codes.indexOf(-step) >= 0);
    }

    @Override
    public String toString() {
        return format;
    }

    Reading read(byte[] text, int from, int to, boolean nanos) {
        Reading reading = new Reading(text, from, to);
        reading.skipSpaces();
        if (to - reading.at >= 5 && !Character.isDigit(text[reading.at]) && reading.isSpecial()) {
            return reading;
        }
        for (int i = 0; i < steps.length && reading.failure == null; i++) {
            if (steps[i] < 0) {
                reading.field((char) -steps[i]);
            } else if (!isSpace(steps[i])) {
                reading.require(reading.at < to && (text[reading.at++] & 0xFF) == steps[i], "a character differs");
            } else if (i == 0 || !isSpace(steps[i - 1])) {
                reading.require(reading.skipSpaces(), "a space is missing");
            }
        }
        reading.skipSpaces();
        reading.require(reading.at == to, "the text goes on after it");
        if (reading.failure == null) {
            reading.finish(nanos ? 1_000_000_000 : 1_000_000);
        }
        return reading;
    }

    private static boolean isSpace(int character) {
        return character == ' ' || (character >= '\t' && character <= '\r');
    }

    /** The fields of one text, and then its time or the reason why it has none. */
    static final class Reading {
        long ticks;

        @Nullable
        String failure;

        private final byte[] text;
        private final int end;
        private int at;
        private int year = 1900;
        private int month = 1;
        private int day = 1;
        // The code that counts weeks or days from the start of the year, if any, and its count.
        private char counting;
        private int count = 1;
        private int weekday = UNSET;
        private int hour;
        private int half = UNSET;
        private int minute;
        private int second;
        private int nano;
        private int offset;
        private @Nullable ZoneRules zone;

        private Reading(byte[] text, int from, int to) {
            this.text = text;
            at = from;
            end = to;
        }

        private void require(boolean condition, String otherwise) {
            if (!condition && failure == null) {
                failure = otherwise;
            }
        }

        private boolean skipSpaces() {
            int start = at;
            while (at < end && isSpace(text[at])) {
                at++;
            }
            return at > start;
        }

        private boolean accept(String word, int length) {
            for (int i = 0; i < length; i++) {
                if (at + i >= end || Character.toLowerCase(text[at + i]) != word.charAt(i)) {
                    return false;
                }
            }
            at += length;
            return true;
        }

        private boolean isSpecial() {
            if (accept("infinity", 8) || accept("-infinity", 9)) {
                failure = "infinite times are not supported";
            } else if (accept("epoch", 5)) {
                skipSpaces();
                require(at == end, "the text goes on after it");
            } else {
                return false;
            }
            return true;
        }

        private int number(int digits, int least, int most) {
            int start = at;
            int value = 0;
            while (at < end && at < start + digits && text[at] >= '0' && text[at] <= '9') {
                value = 10 * value + text[at++] - '0';
            }
            require(at > start, "a number is missing");
            require(least <= value && value <= most, "a number is out of range");
            return value;
        }

        private int nanosOf(int digits) {
            int start = at;
            int value = number(digits, 0, Integer.MAX_VALUE);
            for (int read = at - start; read < 9; read++) {
                value *= 10;
            }
            return value;
        }

        private int word(List<String> words, boolean whole) {
            for (int i = 0; i < words.size(); i++) {
                if (accept(words.get(i), whole ? words.get(i).length() : 3)) {
                    return i;
                }
            }
            require(false, "a name is missing");
            return 0;
        }

        private void field(char code) {
            switch (code) {
                case 'Y' -> year = number(4, 0, 9999);
                case 'y' -> year = (number(2, 0, 99) + 31) % 100 + 1969;
                case 'm' -> month = number(2, 1, 12);
                case 'd' -> day = number(2, 1, 31);
                case 'b', 'h', 'B' -> month = word(MONTHS, code == 'B') + 1;
                case 'a', 'A' -> word(DAYS, code == 'A');
                case 'w' -> weekday = number(1, 0, 6);
                case 'u' -> weekday = number(1, 1, 7) % 7;
                case 'H' -> hour = number(2, 0, 23);
                case 'I' -> hour = number(2, 1, 12);
                case 'p' -> half = word(HALVES, true);
                case 'M' -> minute = number(2, 0, 59);
                case 'S' -> second = number(2, 0, 59);
                case 'g', 'f', 'n' -> nano = nanosOf(code == 'g' ? 3 : code == 'f' ? 6 : 9);
                case 'z' -> readOffset();
                case 'Z' -> readZone();
                case 'G' -> {
                    year = number(4, 0, 9999);
                    counting = 'V';
                }
                default -> {
                    count = code == 'j' ? number(3, 1, 366) : number(2, code == 'V' ? 1 : 0, 53);
                    counting = code;
                }
            }
        }

        private boolean hasTwoDigits() {
            return at + 2 <= end && Character.isDigit(text[at]) && Character.isDigit(text[at + 1]);
        }

        private void readOffset() {
            int sign = accept("+", 1) ? 1 : accept("-", 1) ? -1 : 0;
            require(sign != 0 && hasTwoDigits(), "an offset such as +02:00 is missing");
            offset = sign * 3600 * number(2, 0, 99);
            boolean colon = accept(":", 1);
            require(!colon || hasTwoDigits(), "the offset has no minutes");
            if (hasTwoDigits()) {
                offset += sign * 60 * number(2, 0, 99);
                if (colon && accept(":", 1)) {
                    require(hasTwoDigits(), "the offset has no seconds");
                    offset += sign * number(2, 0, 99);
                }
            }
        }

        private void readZone() {
            skipSpaces();
            int start = at;
            while (at < end && (Character.isLetterOrDigit(text[at]) || "_/+-".indexOf(text[at]) >= 0)) {
                at++;
            }
            String name = new String(text, start, at - start, StandardCharsets.US_ASCII);
            require(!name.isEmpty(), "a zone is missing");
            if (failure == null) {
                try {
                    // Only the names of the time zone database; the JDK reads more, such as UTC+2, in its own way.
                    zone = ZoneRulesProvider.getRules(name, false);
                } catch (DateTimeException unknown) {
                    throw QueryErrors.unsupported("The time zone '" + QueryErrors.excerpt(name) + "'");
                }
            }
        }

        private long epochDay() {
            if (counting == 0) {
                require(day <= Month.of(month).length(Year.isLeap(year)), "the month has no such day");
                return LocalDate.of(year, month, 1).toEpochDay() + day - 1;
            }
            long first = LocalDate.of(year, 1, 1).toEpochDay();
            if (counting == 'j') {
                return first + count - 1;
            }
            // Week 1 starts on the year's first Sunday or Monday, or for ISO has its 4 January.
            int start = counting == 'U' ? 0 : 1;
            long latest = first + (counting == 'V' ? 3 : 6);
            long weekOne = latest - Math.floorMod(latest + 4 - start, 7);
            return weekOne + 7L * (count - 1) + (weekday == UNSET ? 0 : Math.floorMod(weekday - start, 7));
        }

        private void finish(long perSecond) {
            require(half == UNSET || hour <= 12, "an hour after 12 has AM or PM");
            int hours = half == UNSET ? hour : hour % 12 + 12 * half;
            long seconds = 86_400 * epochDay() + 3600L * hours + 60L * minute + second - offset;
            if (zone != null) {
                // A time that the clock skips or repeats is taken as the later of its two meanings.
                LocalDateTime local = LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
                ZoneOffsetTransition change = zone.getTransition(local);
                seconds -= (change != null && change.isOverlap() ? change.getOffsetAfter() : zone.getOffset(local))
                        .getTotalSeconds();
            }
            try {
                ticks = Math.addExact(Math.multiplyExact(seconds, perSecond), nano / (1_000_000_000 / perSecond));
            } catch (ArithmeticException e) {
                require(false, "the time does not fit TIMESTAMP_NS");
            }
        }
    }
}
