package dev.bitloom.internal.csv.sniff;

import dev.bitloom.internal.csv.token.CsvLayout;
import dev.bitloom.internal.csv.token.CsvTokenizer;
import dev.bitloom.internal.csv.token.FieldTable;
import dev.bitloom.internal.csv.value.PlainBoolean;
import dev.bitloom.internal.csv.value.PlainNumber;
import dev.bitloom.internal.csv.value.PlainTemporal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** Adds the fields of a table to the profiles of their columns, making strings only of unusual ones. One thread uses it. */
final class FieldProfiler {
    // More than any number or date has, so that the start of a longer field is plain text too.
    private static final int LONGEST_VALUE = 2000;

    private final FieldTable table;
    private final CsvTokenizer tokenizer;
    private final Path file;
    private final byte[] nullText;
    private final PlainNumber number = new PlainNumber();
    private final PlainTemporal moment = new PlainTemporal();

    FieldProfiler(CsvLayout layout, FieldTable table) {
        this.table = table;
        tokenizer = new CsvTokenizer(layout.dialect());
        file = layout.text().path();
        nullText = layout.text().options().nullText().orElse("").getBytes(StandardCharsets.UTF_8);
    }

    void add(List<ColumnProfile> columns, int rows, long[] lines) {
        for (int i = 0; i < columns.size(); i++) {
            add(columns.get(i), i, columns.size(), rows, lines);
        }
    }

    private void add(ColumnProfile column, int first, int width, int rows, long[] lines) {
        for (int row = 0; row < rows; row++) {
            long whole = tokenizer.unescaped(table, first + row * width);
            long field = table.stripped(whole);
            if (FieldTable.isQuoted(whole)) {
                if (FieldTable.isEmpty(whole) && column.quotedEmpty == null) {
                    column.quotedEmpty = example(whole, lines[row]);
                }
            } else {
                column.unquoted |= whole != FieldTable.ABSENT;
                if (field != whole && column.spaced == null) {
                    column.spaced = example(whole, lines[row]);
                }
            }
            if (!FieldTable.isEmpty(field) && !column.isPlainlyText()) {
                column.filled = true;
                if (!table.holds(field, nullText) && (column.values == 0 || !addedAsBytes(column, field))) {
                    column.add(example(field, lines[row]));
                }
            }
        }
    }

    private boolean addedAsBytes(ColumnProfile column, long field) {
        int start = FieldTable.start(field);
        int end = FieldTable.end(field);
        int truth = column.booleans ? PlainBoolean.parse(table.text, start, end) : -1;
        if (truth >= 0) {
            return column.addTruth(truth == 1, end - start == 1);
        }
        boolean dated = column.dates.possible || column.otherDates.possible;
        if (!dated && number.parse(table.text, start, end)) {
            return column.add(number);
        }
        return column.add(moment, table.text, start, end);
    }

    private FieldExample example(long field, long line) {
        return new FieldExample(table.excerpt(field, LONGEST_VALUE), file, line);
    }
}
