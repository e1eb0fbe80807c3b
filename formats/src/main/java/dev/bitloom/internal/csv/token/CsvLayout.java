package dev.bitloom.internal.csv.token;

import java.util.List;

/**
 * Where the table is in a text file.
 *
 * @param skippedLines the lines before the first row of data
 * @param names a name for each column; an empty one where the header has none
 * @param firstComment the first line that is known to be a comment, or 0
 */
public record CsvLayout(TextFile text, CsvDialect dialect, long skippedLines, List<String> names, long firstComment) {
    public CsvLayout with(CsvDialect other) {
        return new CsvLayout(text, other, skippedLines, names, firstComment);
    }

    public CsvLayout with(TextFile decoded) {
        return new CsvLayout(decoded, dialect, skippedLines, names, firstComment);
    }

    /** The number of fields up to the last one that is not empty. */
    public static int extent(List<String> fields) {
        int extent = fields.size();
        while (extent > 0 && fields.get(extent - 1).isBlank()) {
            extent--;
        }
        return extent;
    }
}
