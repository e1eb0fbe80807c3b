package dev.bitloom.internal.csv.token;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Cuts UTF-8 text into records and adds their fields to a table, looking at eight bytes at a time. One thread uses it. */
public final class CsvTokenizer {
    public static final int MAX_COLUMNS = 100_000;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = ONES << 7;
    private static final long ABOVE_LINE_ENDS = ONES * ('\r' + 1);

    /** The outcome of cutting a record. Unless one was found, the position and the table stay as they were. */
    public enum Outcome {
        RECORD,
        /** No whole record is left. */
        END,
        OPEN_QUOTE,
        TEXT_AFTER_QUOTE,
        TOO_MANY_FIELDS
    }

    public final CsvDialect dialect;
    public FieldTable table = new FieldTable();
    /** Where the next record starts, and its line. */
    public int at;

    public long line = 1;

    private final byte[] delimiter;
    private final int quote;
    private final int escape;
    private int limit;
    private boolean last;
    // The state of the record and of the field that are being cut.
    private int breaks;
    private boolean escaped;

    public CsvTokenizer(CsvDialect dialect) {
        this.dialect = dialect;
        delimiter = String.valueOf(dialect.delimiter()).getBytes(StandardCharsets.UTF_8);
        quote = dialect.quote();
        escape = dialect.escape();
    }

    /**
     * Starts on the text of a table, which must have a word of room after its length.
     *
     * @param whole whether no more text follows, so that the last record needs no line end
     */
    public void start(FieldTable target, int length, boolean whole) {
        table = target;
        table.size = 0;
        at = 0;
        limit = length;
        last = whole;
        // A sentinel: it ends every search, so the loops need no check of their bounds.
        table.text[length] = '\n';
    }

    public void skipByteOrderMark() {
        at += at + 3 <= limit && ((long) WORDS.get(table.text, at) & 0xFFFFFF) == 0xBFBBEF ? 3 : 0;
    }

    public boolean hasText() {
        return at < limit;
    }

    public Outcome next() {
        if (at >= limit) {
            return Outcome.END;
        }
        byte[] text = table.text;
        long[] fields = table.fields;
        int count = table.size;
        int most = count + MAX_COLUMNS;
        byte mark = delimiter[0];
        int step = delimiter.length;
        long marks = ONES * (mark & 0xFF);
        boolean plain = !dialect.spaced() && !dialect.bareEscapes();
        int p = at;
        breaks = 0;
        while (true) {
            if (count == fields.length) {
                fields = table.reserve(count + 1);
            }
            int start = p;
            if (text[p] == quote || (!plain && dialect.spaced() && text[afterSpaces(p)] == quote)) {
                start = afterSpaces(p) + 1;
                p = closingQuote(text, start);
                if (p >= limit) {
                    return last ? Outcome.OPEN_QUOTE : Outcome.END;
                }
                fields[count++] = FieldTable.field(start, p) | FieldTable.QUOTED | (escaped ? FieldTable.ESCAPED : 0);
                p = afterSpaces(p + 1);
                if (!endsField(text, p)) {
                    return !last && p + step > limit ? Outcome.END : Outcome.TEXT_AFTER_QUOTE;
                }
            } else if (plain || !dialect.bareEscapes()) {
                p = fieldEnd(text, p, marks);
                fields[count++] = FieldTable.field(start, p);
            } else {
                p = escapedFieldEnd(text, p);
                fields[count++] = FieldTable.field(start, p) | (escaped ? FieldTable.ESCAPED : 0);
            }
            if (text[p] != mark) {
                break;
            }
            if (count == most) {
                return Outcome.TOO_MANY_FIELDS;
            }
            p += step;
        }
        if (!endLine(p)) {
            return Outcome.END;
        }
        line += breaks;
        table.size = count;
        return Outcome.RECORD;
    }

    /** Passes one line, whatever is in it. Returns false if there is no whole one. */
    public boolean skipLine() {
        int p = at;
        while (table.text[p] != '\n' && table.text[p] != '\r') {
            p++;
        }
        return at < limit && endLine(p);
    }

    private boolean endLine(int end) {
        boolean carriage = table.text[end] == '\r';
        if (end + (carriage ? 1 : 0) >= limit && !last) {
            return false;
        }
        at = Math.min(limit, end + (carriage && table.text[end + 1] == '\n' ? 2 : 1));
        line++;
        return true;
    }

    // Marks the bytes of a word that are below a bound. Only the lowest mark is exact: higher ones may be false
    // positives.
    private static long below(long word, long bounds) {
        return (word - bounds) & ~word & HIGH_BITS;
    }

    private int fieldEnd(byte[] text, int from, long marks) {
        int p = from;
        while (true) {
            long word = (long) WORDS.get(text, p);
            long found = below(word ^ marks, ONES) | below(word, ABOVE_LINE_ENDS);
            if (found == 0) {
                p += Long.BYTES;
                continue;
            }
            p += Long.numberOfTrailingZeros(found) >>> 3;
            if (endsField(text, p)) {
                return p;
            }
            p++;
        }
    }

    private boolean endsField(byte[] text, int p) {
        byte b = text[p];
        return b == delimiter[0]
                ? delimiter.length == 1 || Arrays.equals(text, p, p + delimiter.length, delimiter, 0, delimiter.length)
                : b == '\n' || b == '\r';
    }

    private int afterSpaces(int from) {
        int p = from;
        while ((table.text[p] == ' ' || table.text[p] == '\t') && table.text[p] != delimiter[0]) {
            p++;
        }
        return p;
    }

    /** The position of the closing quote, or the limit if there is none. */
    private int closingQuote(byte[] text, int from) {
        long quotes = ONES * quote;
        long escapes = ONES * escape;
        escaped = false;
        int p = from;
        while (true) {
            long word = (long) WORDS.get(text, p);
            long found = below(word ^ quotes, ONES) | below(word ^ escapes, ONES) | below(word, ABOVE_LINE_ENDS);
            if (found == 0) {
                p += Long.BYTES;
                continue;
            }
            p += Long.numberOfTrailingZeros(found) >>> 3;
            if (p >= limit || (text[p] == quote && text[p + 1] != quote)) {
                return p;
            }
            p = pass(text, p, text[p] == quote || isEscape(text, p));
        }
    }

    private int escapedFieldEnd(byte[] text, int from) {
        escaped = false;
        int p = from;
        while (!endsField(text, p)) {
            p = pass(text, p, p + 1 < limit && isEscape(text, p));
        }
        return p;
    }

    // Steps over one byte of a value, and over the escape before it.
    private int pass(byte[] text, int from, boolean afterEscape) {
        int p = afterEscape && from + 1 < limit ? from + 1 : from;
        escaped |= p > from;
        breaks += text[p] == '\n' || (text[p] == '\r' && text[p + 1] != '\n') ? 1 : 0;
        return p + 1;
    }

    // Before any other character a backslash is text, as in a Windows path or \N.
    private boolean isEscape(byte[] text, int p) {
        return text[p] == escape
                && (text[p + 1] == quote || text[p + 1] == escape || (dialect.bareEscapes() && endsField(text, p + 1)));
    }

    /** A field of a table that this dialect has cut. Its escapes are removed in place, which changes the text. */
    public long unescaped(FieldTable cut, int index) {
        long field = cut.fields[index];
        return field >= 0 || field == FieldTable.ABSENT ? field : unescape(cut, index);
    }

    private long unescape(FieldTable cut, int index) {
        byte[] text = cut.text;
        long field = cut.fields[index];
        int end = FieldTable.end(field);
        int to = FieldTable.start(field);
        for (int p = to; p < end; p++) {
            p += p + 1 < end && ((text[p] == quote && FieldTable.isQuoted(field)) || isEscape(text, p)) ? 1 : 0;
            text[to++] = text[p];
        }
        cut.fields[index] = FieldTable.field(FieldTable.start(field), to) | field & FieldTable.QUOTED;
        return cut.fields[index];
    }
}
