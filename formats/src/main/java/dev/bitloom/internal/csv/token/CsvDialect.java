package dev.bitloom.internal.csv.token;

/**
 * How text is cut into records and fields. The quote, the escape and the comment mark are ASCII characters, or
 * {@link #NONE}.
 *
 * @param escape what stands before a quote inside a quoted field: the quote itself, or such as a backslash
 * @param bareEscapes whether the escape also works outside quotes, as MySQL writes it
 * @param spaced whether spaces may stand before an opening quote
 * @param trim whether the spaces around an unquoted field are dropped
 */
public record CsvDialect(
        char delimiter,
        int quote,
        int escape,
        boolean bareEscapes,
        boolean spaced,
        boolean trim,
        int comment,
        Comments comments) {
    /** Stands for a character that the dialect does not have. No byte equals it. */
    public static final int NONE = 256;

    /** Which of the lines that start with the comment mark are comments. */
    public enum Comments {
        /** Those that could not be rows of the table. */
        MISFITS,
        /** Also those in which a space or a second mark follows. */
        PROSE,
        ALL
    }

    public CsvDialect withEscape(int character, boolean outsideQuotesToo) {
        return new CsvDialect(delimiter, quote, character, outsideQuotesToo, spaced, trim, comment, comments);
    }

    public CsvDialect withoutQuotes() {
        return new CsvDialect(delimiter, NONE, NONE, false, false, trim, comment, comments);
    }

    public CsvDialect with(Comments rule) {
        return new CsvDialect(delimiter, quote, escape, bareEscapes, spaced, trim, comment, rule);
    }
}
