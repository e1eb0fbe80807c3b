package dev.bitloom.internal.csv;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.bitloom.error.BitloomException;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The records of delimited text, each as its fields. */
final class Records implements Closeable {
    static final int MAX_FIELD = 1 << 28;
    static final int MAX_COLUMNS = 100_000;

    // FastCSV accepts a quote that is never closed. A last line of this noncharacter is then swallowed, which shows it.
    private static final String LAST = "\uFFFF";
    private static final char NO_QUOTE = '\uFFFE';

    private final Path file;
    private final Reader reader;
    private final Fields fields;
    private final Iterator<List<String>> records;
    private final int skipped;

    /** How the text is cut. {@code spaced} allows spaces around quotes, which is slower. */
    record Dialect(char delimiter, boolean spaced, boolean trim, boolean quoted) {}

    Records(Path file, Reader text, Dialect dialect, int skippedLines) throws IOException {
        this.file = file;
        skipped = skippedLines;
        BufferedReader lines = new BufferedReader(text);
        try {
            lines.mark(1);
            if (lines.read() != 0xFEFF) {
                lines.reset();
            }
            int left = skippedLines;
            while (left > 0 && lines.readLine() != null) {
                left--;
            }
        } catch (IOException e) {
            lines.close();
            throw e;
        }
        reader = new Ended(lines);
        fields = new Fields(dialect.trim);
        records = CsvReader.builder()
                .fieldSeparator(dialect.delimiter)
                .quoteCharacter(dialect.quoted ? '"' : NO_QUOTE)
                .commentCharacter('\0')
                .skipEmptyLines(false)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(dialect.spaced)
                .maxBufferSize(MAX_FIELD)
                .build(fields, reader)
                .iterator();
    }

    /** The next record, valid until the next call, or null at the end. */
    @Nullable
    List<String> next() throws IOException {
        try {
            List<String> record = records.hasNext() ? records.next() : List.of(LAST);
            if (record.isEmpty() || !record.getLast().endsWith(LAST)) {
                return record;
            }
            if (record.getLast().equals(LAST) || record.getLast().indexOf('\n') < 0) {
                return record.size() == 1 ? null : record;
            }
            throw problem("has a quote that is never closed. Close it, or check whether the file was cut short");
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        } catch (CsvParseException e) {
            String cause = String.valueOf(
                    e.getCause() == null ? e.getMessage() : e.getCause().getMessage());
            throw e.getCause() instanceof BitloomException known
                    ? known
                    : problem(
                            cause.contains("buffer")
                                    ? "has a field of more than " + MAX_FIELD
                                            + " characters, or a quote that is never closed"
                                    : "has text after a closing quote. Write a quote inside a quoted field as \"\", or set --delimiter");
        }
    }

    /** The line on which the last record began, counted from 1. */
    long line() {
        return fields.line() + skipped;
    }

    BitloomException problem(String what) {
        return new BitloomException(BitloomException.Kind.CORRUPT, "Line " + line() + " of " + file + " " + what + ".");
    }

    /** The number of fields up to the last one that is not empty. */
    static int extent(List<String> record) {
        int extent = record.size();
        while (extent > 0 && record.get(extent - 1).isBlank()) {
            extent--;
        }
        return extent;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private final class Fields extends AbstractBaseCsvCallbackHandler<List<String>> {
        private final List<String> values = new ArrayList<>();
        private final boolean trim;

        Fields(boolean trim) {
            this.trim = trim;
        }

        long line() {
            return getStartingLineNumber();
        }

        @Override
        protected void handleBegin(long line) {
            values.clear();
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
            if (index == MAX_COLUMNS) {
                throw problem("has more than " + MAX_COLUMNS + " fields");
            }
            String value = new String(buffer, offset, length);
            values.add(trim && !quoted ? value.strip() : value);
        }

        @Override
        protected List<String> buildRecord() {
            return values;
        }
    }

    /** Adds the last line. */
    private static final class Ended extends FilterReader {
        private boolean ended;
        private char last = '\n';

        Ended(Reader text) {
            super(text);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            if (count < 0 && !ended) {
                ended = true;
                in.close();
                in = new StringReader(last == '\n' ? LAST : "\n" + LAST);
                return in.read(buffer, offset, length);
            }
            last = count > 0 ? buffer[offset + count - 1] : last;
            return count;
        }
    }
}
