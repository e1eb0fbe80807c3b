package dev.bitloom.internal.csv.value;

import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/**
 * A number as a file spells it, brought to Java's spelling.
 *
 * @param wholeDigits the digits before the separator, once any exponent has moved it
 * @param scale the digits after it, or -1 if there is no separator
 * @param scientific whether it has an exponent, or is infinite or not a number
 * @param grouped whether its digits are in groups of three
 */
public record SpelledNumber(String text, int wholeDigits, int scale, boolean scientific, boolean grouped) {
    private static final int LONGEST = 400;
    private static final int DIGITS_OF_A_PHONE_NUMBER = 8;
    private static final int DIGITS_OF_A_DOUBLE = 15;

    /** Null for anything but a number, and for digits whose leading zero or plus sign a number would lose. */
    public static @Nullable SpelledNumber parse(String field, char separator) {
        int length = field.length();
        if (length == 0 || length > LONGEST) {
            return null;
        }
        if (field.endsWith("-") || (field.startsWith("(") && field.endsWith(")"))) {
            // Accountants write negative amounts in parentheses. Without decimals, (3) is as likely to be a footnote.
            String inner = field.substring(field.endsWith("-") ? 0 : 1, length - 1);
            SpelledNumber amount = inner.isEmpty() || inner.contains("-") ? null : parse("-" + inner, separator);
            return amount != null && amount.scale > 0 ? amount : null;
        }
        char sign = field.charAt(0);
        boolean negative = sign == '-' || sign == '\u2212';
        int start = negative || sign == '+' ? 1 : 0;
        int at = digits(field, start);
        int whole = at - start;
        boolean plain = sign != '\u2212';
        if (whole >= 1 && whole <= 3 && at < length && isGrouping(field.charAt(at), separator)) {
            char mark = field.charAt(at);
            for (; at < length && field.charAt(at) == mark && digits(field, at + 1) == at + 4; at += 4) {
                whole += 3;
                plain = false;
            }
        }
        if (whole > 1 && field.charAt(start) == '0') {
            return null;
        }
        int scale = -1;
        int wholeEnd = at;
        if (at < length && field.charAt(at) == separator) {
            scale = digits(field, at + 1) - at - 1;
            at += scale + 1;
            plain &= separator == '.';
        }
        if (whole == 0 && scale <= 0) {
            return special(field.substring(start), negative);
        }
        boolean scientific = at < length;
        if (scientific
                ? !isExponent(field, at)
                : scale == 0 || (sign == '+' && scale < 0 && whole >= DIGITS_OF_A_PHONE_NUMBER)) {
            return null;
        }
        String text = plain
                ? field
                : (negative ? "-" : "")
                        + field.substring(start, wholeEnd).replaceAll("\\D", "")
                        + field.substring(wholeEnd).replace(',', '.');
        boolean grouped = wholeEnd - start > whole;
        if (scientific) {
            BigDecimal value = new BigDecimal(text);
            whole = value.signum() == 0 ? 0 : Math.max(0, value.precision() - value.scale());
            scale = Math.max(0, value.scale());
        } else if (scale == DataType.MAX_PRECISION && field.charAt(start) == '0') {
            // The widest fraction leaves no room for its zero.
            whole = 0;
        }
        return new SpelledNumber(text, whole, scale, scientific, grouped);
    }

    private static @Nullable SpelledNumber special(String word, boolean negative) {
        boolean infinite = word.equalsIgnoreCase("inf") || word.equalsIgnoreCase("infinity");
        return infinite || word.equalsIgnoreCase("nan")
                ? new SpelledNumber(!infinite ? "NaN" : negative ? "-Infinity" : "Infinity", 0, -1, true, false)
                : null;
    }

    private static boolean isGrouping(char c, char separator) {
        return c != separator && ",.'\u2019\u00A0\u202F ".indexOf(c) >= 0;
    }

    private static boolean isExponent(String field, int at) {
        int first = at + (field.startsWith("-", at + 1) || field.startsWith("+", at + 1) ? 2 : 1);
        return Character.toLowerCase(field.charAt(at)) == 'e'
                && first < field.length()
                && field.length() - first <= 3
                && digits(field, first) == field.length();
    }

    private static int digits(String field, int from) {
        int at = from;
        while (at < field.length() && field.charAt(at) >= '0' && field.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    public boolean isWhole() {
        return scale < 0 && !scientific;
    }

    public boolean isFinite() {
        return !scientific || scale >= 0;
    }

    /** The bits that a whole number needs beside its sign, or 0 if it surely fits a long. */
    public int bits() {
        return wholeDigits < 19 ? 0 : new BigInteger(text).bitLength();
    }

    /** Whether the nearest double gives these digits back. */
    public boolean fitsDouble() {
        if (!isFinite() || wholeDigits + Math.max(0, scale) <= DIGITS_OF_A_DOUBLE) {
            return true;
        }
        double nearest = Double.parseDouble(text);
        BigDecimal exact = new BigDecimal(text);
        if (Double.isInfinite(nearest) || (nearest == 0 && exact.signum() != 0)) {
            return false;
        }
        return BigDecimal.valueOf(nearest).compareTo(exact) == 0
                || new BigDecimal(nearest)
                                .round(new MathContext(exact.precision()))
                                .compareTo(exact)
                        == 0;
    }
}
