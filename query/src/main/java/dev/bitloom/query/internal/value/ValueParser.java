package dev.bitloom.query.internal.value;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads values as {@code CAST(text AS type)} does. The patterns are possessive, so they take linear time. */
public final class ValueParser {
    private static final String DIGITS = "\\d(?:_?+\\d)*+";
    private static final Pattern NUMBER = Pattern.compile(
            "[+-]?+(?:" + DIGITS + "(?:\\.(?:" + DIGITS + ")?+)?+|\\." + DIGITS + ")(?:[eE][+-]?+\\d++)?+");
    private static final Pattern RADIX = Pattern.compile("0[xX]\\p{XDigit}(?:_?+\\p{XDigit})*+|0[bB][01](?:_?+[01])*+");
    private static final Pattern INFINITE = Pattern.compile("(?i)-?inf(?:inity)?");
    // More digits than this cannot matter to 38 of them, short of absurd padding.
    private static final int MAX_EXACT_LENGTH = 2000;

    private ValueParser() {}

    /** Stores the value of a text in a row, or returns false if it has none of this type. */
    public static boolean parse(String text, DataType type, Values out, int row) {
        return switch (out) {
            case Doubles doubles -> floating(trimmed(text), type, doubles, row);
            case Bytes bytes -> blob(text, bytes, row);
            case Lists lists -> new NestedText(false).parse(trimmed(text), type, lists, row);
            case Ints ints ->
                switch (type.kind()) {
                    case BOOLEAN -> truth(text, ints, row);
                    case UUID -> uuid(text, ints, row);
                    case DATE, TIME, TIMESTAMP, INTERVAL -> TemporalParser.parse(trimmed(text), type, ints, row);
                    default -> type.isNumeric() && exact(text, type, ints, row);
                };
        };
    }

    /**
     * As {@link #parse}, for a cast in SQL. A lenient one makes nulls of the elements that it cannot read. An infinite date
     * is valid SQL that Bitloom has no value for, so it is an error and never a null.
     */
    public static boolean cast(String text, DataType type, boolean lenient, Values out, int row) {
        if (out instanceof Lists lists) {
            return new NestedText(lenient).parse(trimmed(text), type, lists, row);
        }
        boolean parsed = parse(text, type, out, row);
        if (!parsed && hasDates(type) && INFINITE.matcher(trimmed(text)).matches()) {
            throw QueryErrors.conversion("'" + trimmed(text) + "' as a " + type + " is not supported.");
        }
        return parsed;
    }

    /** Whether {@link #cast} can fail for this type even if it is lenient. */
    public static boolean hasDates(DataType type) {
        return type.kind() == DataType.Kind.DATE
                || type.kind() == DataType.Kind.TIMESTAMP
                || (type.isNested() && type.children().stream().anyMatch(ValueParser::hasDates));
    }

    static String trimmed(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isSpace(text.charAt(from))) {
            from++;
        }
        while (to > from && isSpace(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    private static boolean isSpace(char c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }

    private static boolean truth(String text, Ints out, int row) {
        String word = text.toLowerCase(Locale.ROOT);
        boolean yes = List.of("t", "true", "y", "yes", "1").contains(word);
        out.set(row, 0, yes ? 1 : 0);
        return yes || List.of("f", "false", "n", "no", "0").contains(word);
    }

    private static boolean floating(String text, DataType type, Doubles out, int row) {
        if (NUMBER.matcher(text).matches()) {
            String digits = text.replace("_", "");
            out.values[row] =
                    type.kind() == DataType.Kind.DOUBLE ? Double.parseDouble(digits) : Float.parseFloat(digits);
            return true;
        }
        boolean negative = text.startsWith("-");
        String word = text.substring(negative || text.startsWith("+") ? 1 : 0).toLowerCase(Locale.ROOT);
        out.values[row] =
                word.equals("nan") ? Double.NaN : negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        return word.equals("nan") || word.equals("inf") || word.equals("infinity");
    }

    private static boolean exact(String padded, DataType type, Ints out, int row) {
        String text = trimmed(padded);
        // An unsigned type takes a minus sign only before a plain zero, even where the rest would round to zero.
        if (text.startsWith("-") && !IntDomain.of(type).contains(-1) && !padded.matches("\\s*+-0++")) {
            return false;
        }
        if (text.length() > MAX_EXACT_LENGTH) {
            return false;
        }
        String digits = text.replace("_", "");
        BigInteger value = null;
        if (NUMBER.matcher(text).matches()) {
            value = scaled(digits, type.scale());
        } else if (type.isInteger() && RADIX.matcher(text).matches()) {
            value = new BigInteger(digits.substring(2), Character.toLowerCase(text.charAt(1)) == 'x' ? 16 : 2);
        }
        if (value == null || !IntDomain.of(type).contains(value)) {
            return false;
        }
        out.set(row, value);
        return true;
    }

    private static @Nullable BigInteger scaled(String digits, int scale) {
        BigDecimal number;
        try {
            number = new BigDecimal(digits);
        } catch (NumberFormatException hugeExponent) {
            return null;
        }
        long magnitude = (long) number.precision() - number.scale();
        if (number.signum() == 0 || magnitude < -DataType.MAX_PRECISION - 1) {
            return BigInteger.ZERO;
        }
        return magnitude > DataType.MAX_PRECISION + 1
                ? null
                : number.setScale(scale, RoundingMode.HALF_UP).unscaledValue();
    }

    private static boolean uuid(String text, Ints out, int row) {
        boolean braced = text.startsWith("{") && text.endsWith("}");
        String hex = (braced ? text.substring(1, text.length() - 1) : text).replace("-", "");
        if (hex.length() != 32 || !hex.chars().allMatch(HexFormat::isHexDigit)) {
            return false;
        }
        out.set(
                row,
                HexFormat.fromHexDigitsToLong(hex, 0, 16) ^ Long.MIN_VALUE,
                HexFormat.fromHexDigitsToLong(hex, 16, 32));
        return true;
    }

    private static boolean blob(String text, Bytes out, int row) {
        byte[] bytes = new byte[text.length()];
        int length = 0;
        for (int i = 0; i < text.length(); i++) {
            int c = text.charAt(i);
            if (c > 127) {
                return false;
            }
            if (c == '\\') {
                if (i + 3 >= text.length()
                        || text.charAt(i + 1) != 'x'
                        || !HexFormat.isHexDigit(text.charAt(i + 2))
                        || !HexFormat.isHexDigit(text.charAt(i + 3))) {
                    return false;
                }
                c = HexFormat.fromHexDigits(text, i + 2, i + 4);
                i += 3;
            }
            bytes[length++] = (byte) c;
        }
        out.set(row, bytes, 0, length);
        return true;
    }
}
