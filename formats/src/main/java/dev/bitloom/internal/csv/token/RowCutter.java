package dev.bitloom.internal.csv.token;

import dev.bitloom.internal.csv.token.CsvTokenizer.Outcome;
import java.util.Arrays;

/**
 * Tells rows from other records, and gives each row one field for every column. What it makes of a record does not
 * depend on those before it, so the scan of a piece finds the rows that the survey found. One thread uses it.
 */
public final class RowCutter {
    /** Only rows stay in the table. */
    public enum Cut {
        ROW,
        /** A row with nothing in it, which is how a table of one column writes a null. */
        BLANK_ROW,
        BLANK_LINE,
        ONLY_DELIMITERS,
        COMMENT,
        TOO_SHORT,
        TOO_LONG,
        /** See {@link #fault}. */
        BROKEN,
        END
    }

    public final CsvTokenizer tokenizer;
    public final int width;
    /** The fields that a row must have: a delimiter at the end of the header makes no column. */
    public final int named;
    /** The number of fields that the last record had. */
    public int count;

    public Outcome fault = Outcome.END;

    private final CsvDialect dialect;
    private final boolean padding;
    private final boolean keepingEmpty;

    public RowCutter(CsvLayout layout) {
        dialect = layout.dialect();
        tokenizer = new CsvTokenizer(dialect);
        width = layout.names().size();
        int extent = CsvLayout.extent(layout.names());
        named = extent == 0 ? width : extent;
        padding = layout.text().options().padding();
        keepingEmpty = layout.text().options().emptyRows();
    }

    public Cut next() {
        FieldTable table = tokenizer.table;
        if (table.text[tokenizer.at] != dialect.comment()) {
            return record(table);
        }
        boolean prose = isProse(table.text, tokenizer.at);
        if (dialect.comments() == CsvDialect.Comments.MISFITS
                || (dialect.comments() == CsvDialect.Comments.PROSE && !prose)) {
            int start = tokenizer.at;
            long line = tokenizer.line;
            int size = table.size;
            Cut cut = record(table);
            if (cut == Cut.END || (cut == Cut.ROW && (count >= named || !prose))) {
                return cut;
            }
            tokenizer.at = start;
            tokenizer.line = line;
            table.size = size;
        }
        return tokenizer.skipLine() ? Cut.COMMENT : Cut.END;
    }

    /** Whether the comment mark at a position is followed by a space or by another, as that of a code is not. */
    public static boolean isProse(byte[] text, int at) {
        return text[at + 1] == ' ' || text[at + 1] == text[at] || text[at + 1] == '\n' || text[at + 1] == '\r';
    }

    private Cut record(FieldTable table) {
        int first = table.size;
        Outcome outcome = tokenizer.next();
        if (outcome != Outcome.RECORD) {
            fault = outcome;
            return outcome == Outcome.END ? Cut.END : Cut.BROKEN;
        }
        count = table.size - first;
        return count == width && !table.isBlank(table.fields[first]) ? Cut.ROW : irregular(table, first);
    }

    private Cut irregular(FieldTable table, int first) {
        int extent = count;
        boolean quoted = false;
        while (extent > 0 && table.isBlank(table.fields[first + extent - 1])) {
            quoted |= FieldTable.isQuoted(table.fields[first + --extent]);
        }
        // A row with a quoted empty value was written on purpose, so it is not a blank line.
        boolean empty = extent == 0 && !(quoted && count >= named);
        table.size = first;
        if (empty && width > 1 && (count == 1 || !keepingEmpty)) {
            return count == 1 ? Cut.BLANK_LINE : Cut.ONLY_DELIMITERS;
        }
        if (extent > width || (count < named && !padding && !empty)) {
            return extent > width ? Cut.TOO_LONG : Cut.TOO_SHORT;
        }
        table.size = first + width;
        Arrays.fill(table.reserve(table.size), first + Math.min(count, width), table.size, FieldTable.ABSENT);
        return empty && !keepingEmpty ? Cut.BLANK_ROW : Cut.ROW;
    }
}
