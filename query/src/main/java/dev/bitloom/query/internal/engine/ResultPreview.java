package dev.bitloom.query.internal.engine;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.text.TextTable;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.query.internal.value.ValueFormatter;
import dev.bitloom.table.Column;
import dev.bitloom.table.Schema;
import java.util.StringJoiner;

/** The text of {@code Result.toString}: the next few rows, laid out by {@link TextTable}. */
final class ResultPreview {
    static final int ROWS = 20;

    private ResultPreview() {}

    static String of(Schema schema, Batch batch, int first) {
        int count = Math.min(ROWS, batch.rows() - first);
        StringJoiner lines = new StringJoiner("\n");
        TextTable table = new TextTable(line -> lines.add(line.stripTrailing()), TextTable.UNLIMITED);
        for (Column column : schema.columns()) {
            if (column.type().isNumeric()) {
                table.numbers(printable(column.name()));
            } else {
                table.text(printable(column.name()));
            }
        }
        String[] cells = new String[schema.size()];
        for (int row = first; row < first + count; row++) {
            for (int i = 0; i < cells.length; i++) {
                cells[i] = printable(ValueFormatter.of(schema.column(i).type(), batch.column(i), row));
            }
            table.row(cells);
        }
        table.finish();
        return lines + (first + count < batch.rows() ? "\n..." : "");
    }

    /** Cuts a long value. A preview serves debugging, so it also spells out invisible characters that a table keeps. */
    private static String printable(String text) {
        StringBuilder shown = new StringBuilder();
        QueryErrors.excerpt(text).codePoints().forEach(c -> {
            boolean unsafe = Character.isISOControl(c) || Character.getType(c) == Character.FORMAT;
            shown.append(unsafe ? String.format("\\u%04x", c) : Character.toString(c));
        });
        return shown.toString();
    }
}
