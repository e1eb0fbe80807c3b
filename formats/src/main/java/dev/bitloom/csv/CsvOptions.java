package dev.bitloom.csv;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a CSV or TSV file leaves open. Whatever is not set is found from the file. Immutable: each {@code with}
 * method returns a changed copy.
 */
public final class CsvOptions {
    /** How to read a date such as {@code 01/02/2024}. */
    public enum DateOrder {
        DMY,
        MDY,
        /** For dates whose year has two digits and comes first, such as {@code 24/01/15}. */
        YMD
    }

    /** How the text of a file is packed. */
    public enum Compression {
        NONE,
        GZIP,
        ZSTD
    }

    /** In place of a quote, an escape or a comment mark, says that the file has none. */
    public static final char NONE = 0;

    // Written only on a copy that has not been handed out yet.
    private @Nullable Character delimiter;
    private @Nullable Charset encoding;
    private @Nullable Boolean header;
    private int skippedLines = -1;
    private @Nullable Character decimalSeparator;
    private @Nullable DateOrder dateOrder;
    private @Nullable String nullText;
    private Set<String> textColumns = Set.of();
    private @Nullable Character quote;
    private @Nullable Character escape;
    private @Nullable Character comment;
    private @Nullable Compression compression;
    private boolean emptyRows;
    private boolean padding;
    private boolean raw;
    private @Nullable Consumer<String> notices;

    private CsvOptions() {}

    /** Nothing is set, and notices go to the {@code dev.bitloom} logger as warnings. */
    public static CsvOptions defaults() {
        return new CsvOptions();
    }

    private CsvOptions copy() {
        CsvOptions copy = new CsvOptions();
        copy.delimiter = delimiter;
        copy.encoding = encoding;
        copy.header = header;
        copy.skippedLines = skippedLines;
        copy.decimalSeparator = decimalSeparator;
        copy.dateOrder = dateOrder;
        copy.nullText = nullText;
        copy.textColumns = textColumns;
        copy.quote = quote;
        copy.escape = escape;
        copy.comment = comment;
        copy.compression = compression;
        copy.emptyRows = emptyRows;
        copy.padding = padding;
        copy.raw = raw;
        copy.notices = notices;
        return copy;
    }

    /** The character between fields. Writing defaults to a tab for a name that ends in {@code .tsv}, else a comma. */
    public CsvOptions withDelimiter(char character) {
        if (character == '"' || character == '\n' || character == '\r' || character == 0) {
            throw new IllegalArgumentException("A quote, a line end or NUL cannot be the delimiter");
        }
        CsvOptions copy = copy();
        copy.delimiter = character;
        return copy;
    }

    /** The encoding of a file to read, unless it has a byte-order mark. Files are always written in UTF-8. */
    public CsvOptions withEncoding(Charset charset) {
        CsvOptions copy = copy();
        copy.encoding = Objects.requireNonNull(charset);
        return copy;
    }

    /** Whether the first row names the columns. */
    public CsvOptions withHeader(boolean present) {
        CsvOptions copy = copy();
        copy.header = present;
        return copy;
    }

    /** The lines above the table, in place of the search for a title. */
    public CsvOptions withSkippedLines(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("The lines to skip must not be negative: " + count);
        }
        CsvOptions copy = copy();
        copy.skippedLines = count;
        return copy;
    }

    /** A point or a comma, for reading. The other one may group thousands. */
    public CsvOptions withDecimalSeparator(char character) {
        if (character != '.' && character != ',') {
            throw new IllegalArgumentException("The decimal separator must be a point or a comma, not " + character);
        }
        CsvOptions copy = copy();
        copy.decimalSeparator = character;
        return copy;
    }

    public CsvOptions withDateOrder(DateOrder order) {
        CsvOptions copy = copy();
        copy.dateOrder = Objects.requireNonNull(order);
        return copy;
    }

    /**
     * The text that stands for null. An empty field of a text column is then an empty string, and so, if this text is
     * empty, is {@code ""}.
     */
    public CsvOptions withNullText(String text) {
        CsvOptions copy = copy();
        copy.nullText = Objects.requireNonNull(text);
        return copy;
    }

    /** Columns to read as text whatever they hold, with {@code *} for all. */
    public CsvOptions withTextColumns(String... names) {
        CsvOptions copy = copy();
        copy.textColumns = Set.copyOf(List.of(names));
        return copy;
    }

    /** The character that encloses fields of a file to read, or {@link #NONE} if quotes are text. */
    public CsvOptions withQuote(char character) {
        CsvOptions copy = copy();
        copy.quote = mark(character, "quote");
        return copy;
    }

    /** What stands before a quote inside a field of a file to read: such as a backslash, or {@code "} if it is doubled. */
    public CsvOptions withEscape(char character) {
        CsvOptions copy = copy();
        copy.escape = character == NONE ? '"' : mark(character, "escape");
        return copy;
    }

    /** The character that starts the lines to leave out when reading, or {@link #NONE} if there are none. */
    public CsvOptions withComment(char character) {
        CsvOptions copy = copy();
        copy.comment = mark(character, "comment mark");
        return copy;
    }

    private static char mark(char character, String role) {
        if (character != NONE && (character <= ' ' || character > '~' || Character.isLetterOrDigit(character))) {
            throw new IllegalArgumentException("The " + role + " must be a punctuation mark of ASCII, or none");
        }
        return character;
    }

    /** Otherwise a file to read is known by its first bytes, and one to write by {@code .gz} or {@code .zst} in its name. */
    public CsvOptions withCompression(Compression kind) {
        CsvOptions copy = copy();
        copy.compression = Objects.requireNonNull(kind);
        return copy;
    }

    /** Whether rows of nothing but delimiters, and empty lines at the end of a table of one column, are rows of nulls. */
    public CsvOptions withEmptyRows(boolean kept) {
        CsvOptions copy = copy();
        copy.emptyRows = kept;
        return copy;
    }

    /** Whether a row with too few fields is filled with nulls, and not an error. */
    public CsvOptions withPadding(boolean allowed) {
        CsvOptions copy = copy();
        copy.padding = allowed;
        return copy;
    }

    /**
     * Whether text is left exactly as it is. Otherwise reading drops the spaces around an unquoted field, and writing
     * puts an apostrophe before text that a spreadsheet would run as a formula.
     */
    public CsvOptions withRawText(boolean exact) {
        CsvOptions copy = copy();
        copy.raw = exact;
        return copy;
    }

    /** Hears of each guess that a user might want to overrule, such as a skipped title. Any thread may call it. */
    public CsvOptions withNotices(Consumer<String> listener) {
        CsvOptions copy = copy();
        copy.notices = Objects.requireNonNull(listener);
        return copy;
    }

    public Optional<Character> delimiter() {
        return Optional.ofNullable(delimiter);
    }

    public Optional<Charset> encoding() {
        return Optional.ofNullable(encoding);
    }

    public Optional<Boolean> header() {
        return Optional.ofNullable(header);
    }

    public OptionalInt skippedLines() {
        return skippedLines < 0 ? OptionalInt.empty() : OptionalInt.of(skippedLines);
    }

    public Optional<Character> decimalSeparator() {
        return Optional.ofNullable(decimalSeparator);
    }

    public Optional<DateOrder> dateOrder() {
        return Optional.ofNullable(dateOrder);
    }

    public Optional<String> nullText() {
        return Optional.ofNullable(nullText);
    }

    public Set<String> textColumns() {
        return textColumns;
    }

    public Optional<Character> quote() {
        return Optional.ofNullable(quote);
    }

    public Optional<Character> escape() {
        return Optional.ofNullable(escape);
    }

    public Optional<Character> comment() {
        return Optional.ofNullable(comment);
    }

    public Optional<Compression> compression() {
        return Optional.ofNullable(compression);
    }

    public boolean emptyRows() {
        return emptyRows;
    }

    public boolean padding() {
        return padding;
    }

    public boolean rawText() {
        return raw;
    }

    public Consumer<String> notices() {
        return notices != null
                ? notices
                : notice -> System.getLogger("dev.bitloom").log(System.Logger.Level.WARNING, notice);
    }
}
