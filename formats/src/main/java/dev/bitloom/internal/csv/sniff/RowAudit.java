package dev.bitloom.internal.csv.sniff;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.csv.token.CsvDialect;
import dev.bitloom.internal.csv.token.CsvLayout;
import dev.bitloom.internal.csv.token.CsvTokenizer;
import dev.bitloom.internal.csv.token.FieldTable;
import dev.bitloom.internal.csv.token.RowCutter;
import dev.bitloom.internal.csv.token.RowCutter.Cut;
import dev.bitloom.internal.text.Quantities;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Follows the records of a file in order. It refuses broken ones, and has a note for whatever is left out or in doubt. */
final class RowAudit {
    private static final int LONGEST_FOOTER = 30;
    private static final int LONGEST_LABEL = 100;
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt):?");

    /** The empty lines at the end of a table of one column so far, which are not yet known to be nulls. */
    long trailingBlanks;

    private final RowCutter cutter;
    private final CsvDialect dialect;
    private final CsvOptions options;
    private final Path file;
    private boolean begun;
    private boolean afterGap;
    private long gaps;
    private long emptyRows;
    private String lastLabel = "";
    // The fields below hold line numbers, with 0 for none.
    private long comment;
    private long markedMisfit;
    private long markedRow;
    private long proseRow;
    private long joinedRows;
    private long footer;
    private long remarks;
    private int remarkCount;
    private @Nullable BitloomException unlessFooter;

    RowAudit(CsvLayout layout, RowCutter cutter) {
        this.cutter = cutter;
        dialect = layout.dialect();
        options = layout.text().options();
        file = layout.text().path();
        comment = layout.firstComment();
    }

    /** Takes the record that was just cut from a position, a line and a place in the table. Returns whether it is a row. */
    boolean accept(Cut cut, int start, long line, int first) {
        FieldTable table = cutter.tokenizer.table;
        switch (cut) {
            case ROW -> row(table, start, line, first);
            case BLANK_ROW -> trailingBlanks++;
            case BLANK_LINE, ONLY_DELIMITERS -> {
                emptyRows += cut == Cut.ONLY_DELIMITERS ? 1 : 0;
                gaps += begun && !afterGap ? 1 : 0;
                afterGap = true;
            }
            case COMMENT -> {
                comment = comment == 0 ? line : comment;
                markedMisfit = markedMisfit == 0 && !RowCutter.isProse(table.text, start) ? line : markedMisfit;
            }
            case TOO_SHORT -> shortRow(table, line, first);
            case TOO_LONG ->
                throw problem(
                        line,
                        counted() + (!begun && cutter.count == cutter.width + 1 ? RowNames.HINT + " " : "")
                                + "Quote the values that hold the delimiter, or set --delimiter or --skip");
            default -> throw problem(line, fault());
        }
        return cut == Cut.ROW || cut == Cut.BLANK_ROW;
    }

    private void row(FieldTable table, int start, long line, int first) {
        if (unlessFooter != null) {
            throw unlessFooter;
        }
        if (table.text[start] == dialect.comment()) {
            boolean prose = RowCutter.isProse(table.text, start);
            proseRow = prose && proseRow == 0 ? line : proseRow;
            markedRow = !prose && markedRow == 0 ? line : markedRow;
        }
        long lines = cutter.tokenizer.line - line;
        if (lines > 1 && joinedRows == 0 && cutter.width > 1 && isRowsOfItsOwn(table, start)) {
            joinedRows = line;
        }
        if (remarks > 0 || (afterGap && gaps == 1)) {
            boolean lone = cutter.named > 2 && ++remarkCount <= LONGEST_FOOTER && isWords(table, first);
            for (int i = 1; lone && i < cutter.width; i++) {
                lone = table.isBlank(table.fields[first + i]);
            }
            remarks = !lone ? 0 : remarks > 0 ? remarks : line;
        }
        begun = true;
        afterGap = false;
        trailingBlanks = 0;
    }

    // Two stray quotes would join all the rows between them into one record, which this detects.
    private boolean isRowsOfItsOwn(FieldTable table, int start) {
        int delimiters = 0;
        for (int p = start; p < cutter.tokenizer.at; p++) {
            byte b = table.text[p];
            delimiters += b == dialect.delimiter() ? 1 : 0;
            if (b == '\n' || p + 1 == cutter.tokenizer.at || (b == '\r' && table.text[p + 1] != '\n')) {
                if (delimiters != cutter.count - 1) {
                    return false;
                }
                delimiters = 0;
            }
        }
        return true;
    }

    private static boolean isWords(FieldTable table, int index) {
        return !ColumnProfile.isTyped(table.excerpt(table.stripped(table.fields[index]), LONGEST_LABEL));
    }

    // If blank lines often separate the rows, one more of them does not mark the end of the table.
    private void shortRow(FieldTable table, long line, int first) {
        if (unlessFooter == null) {
            unlessFooter = problem(line, counted() + "Correct the line, or set --pad to fill short rows with nulls");
            footer = afterGap && gaps == 1 ? line : 0;
        }
        if (footer == 0 || line > footer + LONGEST_FOOTER || !isWords(table, first)) {
            throw unlessFooter;
        }
    }

    /** Is told the place of the last row so far. */
    void lastRow(FieldTable table, int first) {
        lastLabel = table.excerpt(table.stripped(table.fields[first]), LONGEST_LABEL);
    }

    private String counted() {
        return "has " + Quantities.count(cutter.count, "field") + " where the table has " + cutter.named + ". ";
    }

    private String fault() {
        return switch (cutter.fault) {
            case OPEN_QUOTE ->
                "has a quote that is never closed. Close it, check whether the file was cut short, or set --quote none if quotes are text";
            case TOO_MANY_FIELDS -> "has more than " + CsvTokenizer.MAX_COLUMNS + " fields";
            default ->
                "has text after a closing quote. Write a quote inside a quoted field as \"\", or set --delimiter, --escape or --quote";
        };
    }

    private BitloomException problem(long line, String what) {
        return unlessFooter != null
                ? unlessFooter
                : new BitloomException(
                        BitloomException.Kind.CORRUPT, "Line " + line + " of " + file + " " + what + ".");
    }

    /** What a user should know once the file has ended. */
    List<String> finish() {
        List<String> notes = new ArrayList<>();
        if (options.comment().isEmpty()) {
            if (markedMisfit > 0 && markedRow > 0) {
                throw new BitloomException(
                        BitloomException.Kind.CORRUPT,
                        "Line " + markedMisfit + " of " + file + " starts with # and does not fit the table, but line "
                                + markedRow + " starts with # and does. Correct it, or set --comment to # or to none.");
            }
            if (comment > 0) {
                notes.add(file + " has lines that start with #, such as line " + comment
                        + ", which were taken as comments. To read them as rows, set --comment none.");
            }
            if (proseRow > 0 || (comment > 0 && markedRow > 0)) {
                notes.add(
                        "Line " + (proseRow > 0 ? proseRow : markedRow) + " of " + file
                                + " starts with #, but has all its fields and is read as data. If it is a comment, set --comment '#'.");
            }
        }
        if (joinedRows > 0 && options.quote().isEmpty()) {
            notes.add("The quotes on line " + joinedRows + " of " + file
                    + " make one row of lines that could each be a row. If quotes are text, set --quote none.");
        }
        if (footer > 0) {
            notes.add("The text from line " + footer + " of " + file
                    + " was taken as notes below the table. To read it as rows, set --pad.");
        }
        if (remarks > 0) {
            notes.add("The rows from line " + remarks + " of " + file
                    + " have one value each, and are read as data. If they are notes, leave them out with WHERE.");
        }
        if (emptyRows > 0) {
            notes.add(file + " has " + Quantities.count(emptyRows, "row")
                    + " of nothing but delimiters, left out. To read such rows as nulls, set --keep-empty.");
        }
        if (trailingBlanks > 0) {
            notes.add(file + " ends in " + Quantities.count(trailingBlanks, "empty line")
                    + ", left out. To read such lines as nulls, set --keep-empty.");
        }
        if (TOTAL.matcher(lastLabel).matches()) {
            notes.add("The last row of " + file + " looks like totals, and is read as data. Leave it out with WHERE.");
        }
        return notes;
    }
}
