package dev.bitloom.internal.csv.write;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.internal.batch.Bytes;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Writes single fields. Quotes also keep spaces from being trimmed, text from being taken for null or a comment, and a
 * spreadsheet that expects another delimiter from splitting a field. For one thread.
 */
final class CsvFields {
    private static final String FORMULA_SIGNS = "=+-@";
    // What a byte means for its field: anywhere in it, or as the first or the last.
    private static final int QUOTED = 1;
    private static final int UNUSUAL = 2;
    private static final int UNUSUAL_AT_START = 4;
    private static final int UNUSUAL_AT_END = 8;

    final String delimiter;
    private final @Nullable String nullText;
    private final int nullLength;
    private final boolean raw;
    private final ExportNotes.Counts counts;
    private final String quoted;
    private final byte[] meanings = new byte[256];

    CsvFields(CsvOptions options, ExportNotes.Counts counts) {
        this.counts = counts;
        delimiter = String.valueOf(options.delimiter().orElse(','));
        nullText = options.nullText().filter(text -> !text.isEmpty()).orElse(null);
        nullLength = nullText == null ? 0 : nullText.getBytes(StandardCharsets.UTF_8).length;
        raw = options.rawText();
        quoted = "\"\n\r\t;" + delimiter;
        for (int value = 0; value < meanings.length; value++) {
            boolean ascii = value < 0x80;
            meanings[value] = (byte) ((ascii && (quoted.indexOf(value) >= 0) ? QUOTED : 0)
                    | (value == '"' || (!ascii && delimiter.charAt(0) >= 0x80) ? UNUSUAL : 0)
                    | (!ascii || value <= ' ' || (FORMULA_SIGNS + '#').indexOf(value) >= 0 ? UNUSUAL_AT_START : 0)
                    | (!ascii || value <= ' ' ? UNUSUAL_AT_END : 0));
        }
    }

    /** Whether no number, time or truth value can hold the delimiter or be taken for null. */
    boolean suitsNumbers() {
        return nullText == null && ",;\t|".contains(delimiter);
    }

    void appendNull(boolean first, Bytes out) {
        if (nullText != null) {
            put(nullText, needsQuotes(nullText, first), out);
        }
    }

    /** Free text is guarded against being run as a formula. */
    void append(Bytes text, int row, boolean free, boolean first, Bytes out) {
        int start = text.starts[row];
        int length = text.length(row);
        int meaning = length == 0 || length == nullLength ? UNUSUAL : meaning(text.data, start, start + length);
        if (meaning == 0) {
            out.put(text.data, start, length);
        } else if (meaning == QUOTED) {
            out.put('"');
            out.put(text.data, start, length);
            out.put('"');
        } else {
            String value = text.string(row);
            counts.add(value, nullText);
            append(value, free, first, out);
        }
    }

    private int meaning(byte[] text, int start, int end) {
        int all = 0;
        for (int at = start; at < end; at++) {
            all |= meanings[text[at] & 0xFF];
        }
        return all & (QUOTED | UNUSUAL)
                | meanings[text[start] & 0xFF] & UNUSUAL_AT_START
                | meanings[text[end - 1] & 0xFF] & UNUSUAL_AT_END;
    }

    void append(String text, boolean free, boolean first, Bytes out) {
        boolean guarded = free && !raw && isFormula(text);
        if (guarded) {
            counts.formulas.increment();
        }
        String value = guarded ? "'" + text : text;
        put(value, value.equals(nullText) || needsQuotes(value, first), out);
    }

    static boolean isFormula(String text) {
        String start = text.stripLeading();
        return start.length() > 1
                && FORMULA_SIGNS.indexOf(start.charAt(0)) >= 0
                && !start.matches("-[0-9]+(\\.[0-9]+)?");
    }

    private boolean needsQuotes(String value, boolean first) {
        boolean needed = value.isEmpty()
                || (first && value.charAt(0) == '#')
                || Character.isWhitespace(value.charAt(0))
                || Character.isWhitespace(value.charAt(value.length() - 1));
        for (int i = 0; !needed && i < quoted.length(); i++) {
            needed = value.indexOf(quoted.charAt(i)) >= 0;
        }
        return needed;
    }

    private static void put(String value, boolean inQuotes, Bytes out) {
        byte[] bytes = (inQuotes ? '"' + value.replace("\"", "\"\"") + '"' : value).getBytes(StandardCharsets.UTF_8);
        out.put(bytes, 0, bytes.length);
    }
}
