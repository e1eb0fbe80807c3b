package dev.bitloom.internal.csv.write;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.query.internal.seam.ColumnCast;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.nio.charset.StandardCharsets;

/** Turns rows into delimited lines of UTF-8. For one thread. */
final class CsvLines {

    private final ColumnCast[] casts;
    private final CsvFields fields;
    // Whether a column's text is sure to need neither quotes nor a guard.
    private final boolean[] bare;
    private final boolean[] free;
    private final Bytes[] texts;
    private final byte[] delimiter;

    CsvLines(Schema schema, CsvOptions options, ExportNotes.Counts counts) {
        casts = schema.columns().stream()
                .map(column -> new ColumnCast(column.type(), DataType.STRING, failure -> failure))
                .toArray(ColumnCast[]::new);
        fields = new CsvFields(options, counts);
        delimiter = fields.delimiter.getBytes(StandardCharsets.UTF_8);
        bare = new boolean[casts.length];
        free = new boolean[casts.length];
        for (int i = 0; i < bare.length; i++) {
            DataType type = schema.column(i).type();
            free[i] = type.kind() == DataType.Kind.STRING || type.kind() == DataType.Kind.BINARY;
            bare[i] = fields.suitsNumbers()
                    && switch (type.kind()) {
                        case DECIMAL, FLOAT, DOUBLE, DATE, TIME, TIMESTAMP, BOOLEAN -> true;
                        default -> type.isInteger();
                    };
        }
        texts = new Bytes[casts.length];
    }

    /** Appends a line with the names of the columns to the data of a buffer. */
    void appendHeader(Schema schema, Bytes out) {
        for (int i = 0; i < schema.size(); i++) {
            fields.append(schema.column(i).name(), true, i == 0, out);
            endField(i, out);
        }
    }

    void append(Batch rows, Bytes out) {
        for (int from = 0; from < rows.rows(); from += ColumnCast.BLOCK) {
            int count = Math.min(ColumnCast.BLOCK, rows.rows() - from);
            for (int i = 0; i < casts.length; i++) {
                texts[i] = (Bytes) casts[i].apply(rows.column(i), from, count);
            }
            appendLines(count, out);
        }
    }

    private void appendLines(int count, Bytes out) {
        for (int row = 0; row < count; row++) {
            for (int i = 0; i < texts.length; i++) {
                Bytes text = texts[i];
                if (text.isNull(row)) {
                    fields.appendNull(i == 0, out);
                } else if (bare[i]) {
                    out.put(text.data, text.starts[row], text.length(row));
                } else {
                    fields.append(text, row, free[i], i == 0, out);
                }
                endField(i, out);
            }
        }
    }

    private void endField(int column, Bytes out) {
        if (column == texts.length - 1) {
            out.put('\n');
        } else if (delimiter.length == 1) {
            out.put((char) delimiter[0]);
        } else {
            out.put(delimiter, 0, delimiter.length);
        }
    }
}
