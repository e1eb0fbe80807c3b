package dev.bitloom.query.internal.function.text;

import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Writes one value for {@code printf}, or gives null if the code does not take it.
 *
 * @param flags C's flags, a mark between thousands, and a dot for one without a precision
 * @param precision -1 for none
 */
record PrintfField(String flags, int width, int precision, char code) {
    // DuckDB departs from C in these, so either answer would surprise someone.
    PrintfField {
        boolean real = "eEfFgG".indexOf(code) >= 0;
        boolean thousands =
                flags.contains(",") || flags.contains("_") || flags.contains("'") || (flags.contains(".") && !real);
        if (code == 'a'
                || code == 'A'
                || (flags.contains("0") && (flags.contains("-") || code == 'c' || (precision >= 0 && !real)))
                || (thousands && "diufF".indexOf(code) < 0)
                || (code == 'c' && flags.contains("-"))
                || (real && precision == 0 && flags.contains("#"))
                || ((code == 'g' || code == 'G') && (precision == 0 || flags.contains("#")))) {
            throw QueryErrors.unsupported("The code %" + code + " of printf"
                    + (flags.isEmpty() ? "" : " with the flags '" + QueryErrors.excerpt(flags) + "'")
                    + (precision < 0 ? "" : " at a precision of " + precision));
        }
    }

    private boolean has(char flag) {
        return flags.indexOf(flag) >= 0;
    }

    private String sign(boolean negative) {
        return negative ? "-" : has('+') ? "+" : has(' ') ? " " : "";
    }

    private String padded(String prefix, String body, boolean zeros) {
        int missing = Math.max(0, width - prefix.length() - body.codePointCount(0, body.length()));
        if (has('-')) {
            return prefix + body + " ".repeat(missing);
        }
        return zeros ? prefix + "0".repeat(missing) + body : " ".repeat(missing) + prefix + body;
    }

    /** The last of these marks among the flags, between the thousands of some digits. */
    private String grouped(String digits, String marks) {
        int flag = flags.length() - 1;
        while (flag >= 0 && marks.indexOf(flags.charAt(flag)) < 0) {
            flag--;
        }
        if (flag < 0) {
            return digits;
        }
        StringBuilder text = new StringBuilder(digits);
        for (int at = digits.length() - 3; at > 0; at -= 3) {
            text.insert(at, flags.charAt(flag));
        }
        return text.toString();
    }

    private String cased(String text) {
        return Character.isUpperCase(code) ? text.toUpperCase(Locale.ROOT) : text;
    }

    @Nullable
    String ofText(String text) {
        boolean cut = precision >= 0 && precision < text.codePointCount(0, text.length());
        return code == 's'
                ? padded("", cut ? text.substring(0, text.offsetByCodePoints(0, precision)) : text, false)
                : null;
    }

    /** With a number of bits other than 0, the value is first cut to so many. */
    @Nullable
    String ofInteger(BigInteger given, DataType type, int bits) {
        if (code == 'c') {
            return given.byteValue() >= 0 ? padded("", Character.toString(given.byteValue()), false) : null;
        }
        int radix = switch (code) {
            case 'd', 'i', 'u' -> 10;
            case 'x', 'X' -> 16;
            case 'o' -> 8;
            case 'b', 'B' -> 2;
            default -> 0;
        };
        if (radix == 0) {

            return null;
        }
        int size = bits != 0 ? bits : type.kind() == DataType.Kind.INT128 ? 128 : 64;
        boolean signed = (code == 'd' || code == 'i') && (type.kind() != DataType.Kind.UINT64 || bits == 0);
        BigInteger value = given;
        if (given.signum() < 0 ? !signed || bits != 0 : bits != 0) {
            BigInteger modulus = BigInteger.ONE.shiftLeft(size);
            value = given.mod(modulus);
            value = signed && value.testBit(size - 1) ? value.subtract(modulus) : value;
        }
        String digits = value.bitLength() < 63
                ? Long.toString(Math.abs(value.longValue()), radix)
                : value.abs().toString(radix);
        String marked = grouped(digits, ",_'.");

        String body = "0".repeat(Math.max(0, precision - marked.length())) + marked;
        String base = !has('#') || value.signum() == 0 || radix == 10
                ? ""
                : radix != 8 ? "0" + code : body.startsWith("0") ? "" : "0";
        return padded(sign(value.signum() < 0) + base, cased(body), has('0'));
    }

    @Nullable
    String ofDouble(double value) {

        if ("eEfFgG".indexOf(code) < 0) {
            return null;
        }
        String sign = sign(value < 0 || 1 / value < 0);
        if (!Double.isFinite(value)) {
            String word = sign + cased(Double.isNaN(value) ? "nan" : "inf");
            return has('0') ? word + "0".repeat(Math.max(0, width - word.length())) : padded("", word, false);
        }

        int places = precision < 0 ? 6 : precision;
        char style = Character.toLowerCase(code);
        if (style == 'f') {
            return padded(sign, withPoint(toPlaces(Math.abs(value), places), false), has('0'));
        }
        int significant = style == 'e' ? places + 1 : places;
        BigDecimal rounded =
                new BigDecimal(Math.abs(value)).round(new MathContext(significant, RoundingMode.HALF_EVEN));
        int exponent = value == 0 ? 0 : rounded.precision() - rounded.scale() - 1;
        boolean plain = style == 'g' && exponent >= -4 && exponent < significant;
        int shift = plain ? 0 : exponent;
        String digits =
                withPoint(rounded.movePointLeft(shift).setScale(significant - 1 - exponent + shift), style == 'g');
        String power =
                plain ? "" : (exponent < 0 ? "e-" : "e+") + (Math.abs(exponent) < 10 ? "0" : "") + Math.abs(exponent);
        return padded(sign, cased(digits + power), has('0'));
    }

    // The product is rounded, but never across a half, so only an exact half needs every digit of the value.
    private static BigDecimal toPlaces(double value, int places) {
        double scaled = value * Math.pow(10, places);
        return places <= 15 && scaled < 0x1p51 && scaled - Math.floor(scaled) != 0.5
                ? BigDecimal.valueOf((long) Math.rint(scaled), places)
                : new BigDecimal(value).setScale(places, RoundingMode.HALF_EVEN);
    }

    private String withPoint(BigDecimal number, boolean trimmed) {
        String text = number.toPlainString();
        int point = number.scale() > 0 ? text.indexOf('.') : text.length();
        int end = text.length();
        while (trimmed && end > point && (text.charAt(end - 1) == '0' || end - 1 == point)) {
            end--;
        }
        return grouped(text.substring(0, point), ",_'") + text.substring(point, end);
    }
}
