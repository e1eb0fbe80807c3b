package dev.bitloom.internal.csv;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.internal.text.Quantities;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The records below the header that hold data, each checked to have a field for every named column. */
final class DataRows implements Closeable {
    private static final List<String> ONE_NULL = List.of("");
    private static final int LONGEST_FOOTER = 30;

    final Records records;
    /** Rows that had delimiters and nothing else. */
    long emptyRows;
    /** The line on which notes below the table begin, or 0. */
    long footer;

    private final Layout layout;
    private final boolean padding;
    private final int named;
    private long nullsDue;
    private boolean begun;
    private long gaps;
    private @Nullable List<String> held;

    DataRows(Layout layout, CsvOptions options) throws IOException {
        this.layout = layout;
        padding = options.padding();
        int extent = Records.extent(layout.names());
        named = extent == 0 ? layout.names().size() : extent;
        records = layout.open(layout.skippedLines());
    }

    @Nullable
    List<String> next() throws IOException {
        List<String> record = held;
        boolean gap = false;
        while (record == null || Records.extent(record) == 0) {
            record = footer > 0 ? null : records.next();
            if (record == null) {
                return null;
            }
            if (Records.extent(record) == 0) {
                // In a table of one column, an empty line between values is how a null is written.
                nullsDue += layout.names().size() == 1 ? 1 : 0;
                emptyRows += record.size() > 1 ? 1 : 0;
                gap = true;
            }
        }
        // Where rows are often apart, a gap does not mark the end of the table.
        if (gap && begun && gaps++ == 0 && !padding && isNote(record) && onlyNotesFollow()) {
            footer = records.line();
            return null;
        }
        begun = true;
        if (nullsDue > 0) {
            nullsDue--;
            held = record;
            return ONE_NULL;
        }
        held = null;
        boolean tooMany = Records.extent(record) > layout.names().size();
        if (tooMany || (record.size() < named && !padding)) {
            throw records.problem(
                    "has " + Quantities.count(record.size(), "field") + " where the table has " + named + ". "
                            + (tooMany
                                    ? "Quote the values that hold the delimiter, or set --delimiter or --skip"
                                    : "Correct the line, or set --pad to fill short rows with nulls"));
        }
        return record;
    }

    private boolean isNote(List<String> record) {
        return (record.size() < named || (named > 2 && Records.extent(record) == 1))
                && !ColumnProfile.isTyped(record.getFirst());
    }

    private boolean onlyNotesFollow() throws IOException {
        try (Records rest = layout.open(Math.clamp(records.line() - 1, 0, Integer.MAX_VALUE))) {
            for (int i = 0; i <= LONGEST_FOOTER; i++) {
                List<String> record = rest.next();
                if (record == null || (Records.extent(record) > 0 && !isNote(record))) {
                    return record == null;
                }
            }
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        records.close();
    }
}
