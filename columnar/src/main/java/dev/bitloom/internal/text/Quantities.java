package dev.bitloom.internal.text;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes sizes and times in the units that people use. */
public final class Quantities {
    private Quantities() {}

    /** Reads {@code 512MB}, {@code 1.5 GiB} or a plain count of bytes. */
    public static long parseBytes(String text) {
        Matcher parts = Pattern.compile("(?i)\\s*(\\d{1,18}(?:\\.\\d+)?)\\s*(?:([KMGT])(i?))?B?\\s*")
                .matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("\"" + text + "\" is not a size such as 512MB or 2GiB");
        }
        int power = parts.group(2) == null ? 0 : "KMGT".indexOf(parts.group(2).toUpperCase(Locale.ROOT)) + 1;
        int base = "i".equalsIgnoreCase(parts.group(3)) ? 1024 : 1000;
        return (long) (Double.parseDouble(parts.group(1)) * Math.pow(base, power));
    }

    /** Reads {@code 250ms}, {@code 30s}, {@code 5m} or a plain count of seconds. */
    public static Duration parseDuration(String text) {
        Matcher parts =
                Pattern.compile("\\s*(\\d{1,9}(?:\\.\\d+)?)\\s*(ms|s|m|)\\s*").matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("\"" + text + "\" is not a time such as 30s, 250ms or 5m");
        }
        double unit = switch (parts.group(2)) {
            case "ms" -> 1e6;
            case "m" -> 60e9;
            default -> 1e9;
        };
        return Duration.ofNanos((long) Math.ceil(Double.parseDouble(parts.group(1)) * unit));
    }

    /** In powers of 1,000. */
    public static String bytes(long count) {
        if (count < 1000) {
            return count + " B";
        }
        int power = Math.min(4, (int) (Math.log10((double) count) / 3));
        return figure(count / Math.pow(1000, power)) + " " + "kMGT".charAt(power - 1) + "B";
    }

    public static String time(double nanos) {
        return nanos >= 1e9 ? figure(nanos / 1e9) + " s" : figure(nanos / 1e6) + " ms";
    }

    /** Three significant digits, or all those before the point. */
    public static String figure(double value) {
        int decimals = value >= 99.95 ? 0 : value >= 9.995 ? 1 : value >= 0.9995 || value == 0 ? 2 : 3;
        return String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }

    /** Such as {@code 1 row} and {@code 1,200 rows}. */
    public static String count(long count, String noun) {
        StringBuilder text = new StringBuilder(Long.toString(count));
        for (int at = text.length() - 3; at > 0; at -= 3) {
            text.insert(at, ',');
        }
        return text.append(' ').append(noun).append(count == 1 ? "" : "s").toString();
    }
}
