package dev.bitloom.internal.csv;

import dev.bitloom.csv.CsvOptions;
import java.nio.charset.Charset;
import java.util.Locale;

/** Reads CSV options from text, under the names that the command line, JDBC URLs and messages share. */
public final class CsvOptionText {
    private CsvOptionText() {}

    /** Throws an {@link IllegalArgumentException} for an unknown name or a bad value. */
    public static CsvOptions apply(CsvOptions options, String name, String value) {
        return switch (name.replace('_', '-')) {
            case "delimiter" -> options.withDelimiter(character(value));
            case "encoding" -> options.withEncoding(charset(value));
            case "header" -> options.withHeader(flag(value));
            case "skip" -> options.withSkippedLines(Integer.parseInt(require(value, "\\d{1,9}", "a number of lines")));
            case "decimal" -> options.withDecimalSeparator(character(value));
            case "date-order" ->
                options.withDateOrder(CsvOptions.DateOrder.valueOf(require(value, "dmy|mdy|ymd", "dmy, mdy or ymd")));
            case "null" -> options.withNullText(value);
            case "text" -> options.withTextColumns(value.split(","));
            case "quote" -> options.withQuote(mark(value));
            case "escape" -> options.withEscape(mark(value));
            case "comment" -> options.withComment(mark(value));
            case "compression" ->
                options.withCompression(
                        CsvOptions.Compression.valueOf(require(value, "none|gzip|zstd", "none, gzip or zstd")));
            case "keep-empty" -> options.withEmptyRows(flag(value));
            case "pad" -> options.withPadding(flag(value));
            case "raw" -> options.withRawText(flag(value));
            default -> throw new IllegalArgumentException("there is no CSV option \"" + name + "\"");
        };
    }

    private static boolean flag(String value) {
        return Boolean.parseBoolean(require(value, "true|false", "true or false"));
    }

    private static char mark(String value) {
        return value.isEmpty() || value.equalsIgnoreCase("none") ? CsvOptions.NONE : character(value);
    }

    private static char character(String value) {
        return switch (value) {
            case "tab", "\\t" -> '\t';
            case "semicolon" -> ';';
            case "comma" -> ',';
            case "point" -> '.';
            case "quote" -> '"';
            case "backslash" -> '\\';
            case "hash" -> '#';
            default -> {
                require(value, "[\\u0000-\\uD7FF]", "one character");
                yield value.charAt(0);
            }
        };
    }

    private static Charset charset(String name) {
        Charset charset = Charset.forName(name, null);
        if (charset == null) {
            throw new IllegalArgumentException(
                    "\"" + name + "\" is not an encoding such as UTF-8, windows-1251 or GBK");
        }
        return charset;
    }

    private static String require(String value, String pattern, String wanted) {
        if (!value.matches("(?i)" + pattern)) {
            throw new IllegalArgumentException("\"" + value + "\" is not " + wanted);
        }
        return value.toUpperCase(Locale.ROOT);
    }
}
