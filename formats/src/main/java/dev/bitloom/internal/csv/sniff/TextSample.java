package dev.bitloom.internal.csv.sniff;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.csv.token.CharsetFinder;
import dev.bitloom.internal.csv.token.CsvDialect;
import dev.bitloom.internal.csv.token.CsvLayout;
import dev.bitloom.internal.csv.token.CsvTokenizer;
import dev.bitloom.internal.csv.token.CsvTokenizer.Outcome;
import dev.bitloom.internal.csv.token.FieldTable;
import dev.bitloom.internal.csv.token.RowCutter;
import dev.bitloom.internal.csv.token.TextFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The start of a text file, which can be cut under any dialect to see how well that fits. */
public final class TextSample {
    static final int FIRST_BYTES = 1 << 18;
    static final int MOST_BYTES = 1 << 24;

    private static final int ROWS = 200;

    /**
     * A record that is not blank.
     *
     * @param lastLine differs from its first if a field has line breaks
     * @param clean whether its quotes all enclose whole fields
     * @param enclosed whether any field is between quotes
     * @param marked whether it starts with the comment mark; {@code prose} is as in {@link RowCutter#isProse}
     */
    public record SampleRow(
            long line,
            long lastLine,
            List<String> fields,
            boolean clean,
            boolean enclosed,
            boolean marked,
            boolean prose) {
        int filled() {
            return (int) fields.stream().filter(field -> !field.isBlank()).count();
        }

        /** This row with other fields, ending on another line. */
        SampleRow asHeader(List<String> names, long last) {
            return new SampleRow(line, last, names, clean, enclosed, marked, prose);
        }

        boolean hasValues() {
            return fields.stream().anyMatch(ColumnProfile::isTyped);
        }
    }

    /** Decoded leniently, so that a file that is no text at all is called that, and not badly encoded. */
    final String text;
    /** Whether the bytes are known not to be UTF-8 although nothing names another encoding. */
    final boolean needsCodePage;

    /** Whether the sample ended too early under some dialect, so that a longer sample would tell more. */
    boolean tooShort;

    private final byte[] utf8;
    private final boolean whole;
    private final int wantedRows;

    TextSample(TextFile file, int bytes) throws IOException {
        byte[] head = file.head(bytes);
        whole = head.length < bytes;
        // A larger sample is taken only because the rows are very long. Just the first of those is worth the memory.
        wantedRows = bytes == FIRST_BYTES ? 2 : 1;
        needsCodePage = file.guessed() && !CharsetFinder.isUtf8(head, head.length, whole);
        String decoded = new String(head, file.charset());
        text = decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded;
        utf8 = text.getBytes(StandardCharsets.UTF_8);
    }

    /** The first rows. A line whose quotes are broken is cut as if it had none; the survey will judge it. */
    List<SampleRow> rows(CsvDialect dialect, int skippedLines) {
        FieldTable table = new FieldTable();
        table.text = Arrays.copyOf(utf8, utf8.length + Values.SLACK);
        CsvTokenizer strict = new CsvTokenizer(dialect);
        CsvTokenizer lenient = new CsvTokenizer(dialect.withoutQuotes());
        strict.start(table, utf8.length, true);
        lenient.start(table, utf8.length, true);
        while (strict.line <= skippedLines && strict.hasText()) {
            strict.skipLine();
        }
        List<SampleRow> rows = new ArrayList<>();
        for (int unmarked = 0; unmarked < ROWS && strict.hasText(); ) {
            long line = strict.line;
            boolean marked = table.text[strict.at] == dialect.comment();
            boolean prose = marked && RowCutter.isProse(table.text, strict.at);
            if (marked && dialect.comments() == CsvDialect.Comments.ALL) {
                strict.skipLine();
                continue;
            }
            table.size = 0;
            int start = strict.at;
            Outcome outcome = strict.next();
            // A quote in prose opens no field.
            if (outcome != Outcome.RECORD || (prose && strict.line > line + 1)) {
                table.size = 0;
                lenient.at = start;
                strict.at = start;
                strict.line = line;
                if (lenient.next() == Outcome.TOO_MANY_FIELDS) {
                    table.size = CsvTokenizer.MAX_COLUMNS + 1;
                    table.reserve(table.size)[CsvTokenizer.MAX_COLUMNS] = FieldTable.ABSENT;
                }
                strict.skipLine();
            }
            if (!whole && (!strict.hasText() || (outcome == Outcome.OPEN_QUOTE && !prose))) {
                tooShort |= unmarked < wantedRows;
                if (unmarked > 0) {
                    break;
                }
            }
            SampleRow row = row(strict, line, marked, prose);
            if (CsvLayout.extent(row.fields) > 0) {
                rows.add(row);
                unmarked += prose ? 0 : 1;
            }
        }
        tooShort |= !whole && rows.isEmpty();
        return rows;
    }

    private static SampleRow row(CsvTokenizer tokenizer, long line, boolean marked, boolean prose) {
        FieldTable table = tokenizer.table;
        String quote = Character.toString(tokenizer.dialect.quote());
        List<String> fields = new ArrayList<>();
        boolean clean = true;
        boolean enclosed = false;
        for (int i = 0; i < table.size; i++) {
            long field = tokenizer.unescaped(table, i);
            String value = table.string(table.stripped(field));
            clean &= FieldTable.isQuoted(field) || !value.contains(quote);
            enclosed |= FieldTable.isQuoted(field)
                    || (value.length() > 1 && value.startsWith(quote) && value.endsWith(quote));
            fields.add(value);
        }
        return new SampleRow(line, tokenizer.line - 1, fields, clean, enclosed, marked, prose);
    }

    static int usualWidth(List<SampleRow> rows) {
        Map<Integer, Long> counts =
                rows.stream().collect(Collectors.groupingBy(row -> row.fields.size(), Collectors.counting()));
        return counts.entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0);
    }
}
