package dev.bitloom.internal.csv.sniff;

import dev.bitloom.internal.csv.sniff.TextSample.SampleRow;
import dev.bitloom.internal.csv.token.CsvLayout;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the start of a file shows, before it is decided whether the first row is a header.
 *
 * @param above the layout as far as it is known: its lines to skip end above the first row, and it has no names
 * @param first null if the file has no rows
 * @param headerRows how many rows of the file were joined to make the first
 * @param stranger whether neither its name nor its shape is that of a table
 */
public record TableStart(
        CsvLayout above,
        @Nullable SampleRow first,
        int headerRows,
        FirstRow looks,
        boolean stranger,
        List<String> notes) {
    /** What the first row is, judging by the rows below it. */
    public enum FirstRow {
        /** The first row holds words, and the rows below it hold typed values. */
        NAMES,
        /** Names, of which some could be values. */
        MIXED,
        /** The first row and the rows below it all hold words, so it may or may not be a header. */
        WORDS,
        /** The first row holds words, and one of them occurs again further down its column. */
        REPEATED,
        VALUES
    }

    static TableStart of(CsvLayout above, List<SampleRow> table, boolean stranger, List<String> notes) {
        return table.isEmpty()
                ? new TableStart(above, null, 0, FirstRow.VALUES, stranger, notes)
                : new TableStart(above, table.getFirst(), 1, judge(table), stranger, notes);
    }

    static FirstRow judge(List<SampleRow> table) {
        List<String> first = table.getFirst().fields();
        boolean typed = table.getFirst().hasValues();
        boolean years = first.stream().filter(ColumnProfile::isTyped).allMatch(TableStart::isYear);
        boolean repeated = false;
        for (int i = 0; i < first.size(); i++) {
            String name = first.get(i);
            List<String> below = below(table, i);
            if (below.isEmpty() || name.isEmpty() || ColumnProfile.isMissing(name)) {
                continue;
            }
            repeated |= below.contains(name);
            if (typed) {
                boolean standsOut = !ColumnProfile.isTyped(name)
                        || (years && below.stream().noneMatch(field -> field.matches("\\d{4}")))
                        || isDateAbove(name, below);
                if (standsOut && below.stream().allMatch(ColumnProfile::isTyped)) {
                    return FirstRow.MIXED;
                }
            } else if (standsAbove(name, below)) {
                return FirstRow.NAMES;
            }
        }
        return typed ? FirstRow.VALUES : repeated ? FirstRow.REPEATED : FirstRow.WORDS;
    }

    static boolean isYear(String field) {
        return field.matches("(19|20)\\d\\d");
    }

    private static boolean isDateAbove(String name, List<String> below) {
        return ColumnProfile.isTemporal(name) && below.stream().noneMatch(ColumnProfile::isTemporal);
    }

    /** Whether a field is a word, a year or a date above values that are not of its kind. */
    static boolean isLabel(String name, List<String> below) {
        if (below.isEmpty() || ColumnProfile.isMissing(name) || !below.stream().allMatch(ColumnProfile::isTyped)) {
            return false;
        }
        return !ColumnProfile.isTyped(name)
                || (isYear(name) && below.stream().noneMatch(TableStart::isYear))
                || isDateAbove(name, below);
    }

    /** The values of a column in all rows but the first. */
    static List<String> below(List<SampleRow> table, int column) {
        return table.stream()
                .skip(1)
                .filter(row -> column < row.fields().size())
                .map(row -> row.fields().get(column))
                .filter(field -> !field.isEmpty() && !ColumnProfile.isMissing(field))
                .toList();
    }

    // Codes such as 01234 or A-17 are text, but no more like a name than numbers are.
    private static boolean standsAbove(String name, List<String> below) {
        return below.stream().filter(ColumnProfile::isTyped).count() * 2 > below.size()
                || (!hasDigit(name) && below.stream().allMatch(TableStart::hasDigit));
    }

    private static boolean hasDigit(String text) {
        return IntStream.range(0, Math.min(text.length(), 20)).anyMatch(i -> Character.isDigit(text.charAt(i)));
    }

    public List<String> fields() {
        return first == null ? List.of() : first.fields();
    }

    public CsvLayout layout(boolean header) {
        if (first == null) {
            return above;
        }
        return new CsvLayout(
                above.text(),
                above.dialect(),
                header ? first.lastLine() : above.skippedLines(),
                header ? first.fields() : Collections.nCopies(first.fields().size(), ""),
                above.firstComment());
    }
}
