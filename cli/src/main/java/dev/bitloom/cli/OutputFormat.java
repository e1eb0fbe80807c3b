package dev.bitloom.cli;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.file.Progress;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.client.ResultText;
import dev.bitloom.internal.csv.write.CsvExport;
import dev.bitloom.internal.text.Printable;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.internal.text.TextTable;
import dev.bitloom.table.Column;
import dev.bitloom.table.Schema;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashSet;
import java.util.Set;

/** The ways to print rows. Nothing is printed if the first batch fails. */
enum OutputFormat {
    TABLE,
    CSV,
    TSV,
    JSON;

    /** Returns the number of rows printed. */
    long print(BatchSource rows, StandardStreams streams, boolean raw) {
        return switch (this) {
            case TABLE -> table(rows, streams, Long.MAX_VALUE);
            case JSON -> json(rows, streams);
            case CSV, TSV ->
                CsvExport.write(
                        rows,
                        streams.columns == TextTable.UNLIMITED ? streams.out : new Escaping(streams.out),
                        CsvOptions.defaults()
                                .withDelimiter(this == CSV ? ',' : '\t')
                                .withRawText(raw),
                        Progress.NONE);
        };
    }

    /** Prints at most this many rows, and returns how many there are, or one more than the limit if it was passed. */
    static long table(BatchSource rows, StandardStreams streams, long limit) {
        Schema schema = rows.schema();
        TextTable table = new TextTable(streams::line, streams.columns);
        for (Column column : schema.columns()) {
            table = column.type().isNumeric() ? table.numbers(column.name()) : table.text(column.name());
        }
        String[] cells = new String[schema.size()];
        long count = 0;
        for (Batch batch; count <= limit && (batch = rows.next()) != null; ) {
            for (int row = 0; row < batch.rows() && ++count <= limit; row++) {
                for (int i = 0; i < cells.length; i++) {
                    cells[i] = ResultText.of(schema.column(i).type(), batch.column(i), row);
                }
                table.row(cells);
            }
        }
        int hidden = table.finish();
        if (hidden > 0) {
            streams.flush();
            streams.error("No room for " + Quantities.count(hidden, "more column")
                    + ". Select fewer, or use the csv format.");
        }
        return count;
    }

    private static long json(BatchSource rows, StandardStreams streams) {
        Schema schema = rows.schema();
        // Most readers keep only the last of two equal keys.
        Set<String> keys = new LinkedHashSet<>();
        for (Column column : schema.columns()) {
            String name = column.name();
            for (int repeat = 1; !keys.add(Printable.json(name)); repeat++) {
                name = column.name() + "_" + repeat;
            }
        }
        long count = 0;
        StringBuilder line = new StringBuilder("[");
        for (Batch batch; (batch = rows.next()) != null; ) {
            for (int row = 0; row < batch.rows(); row++) {
                streams.line(line.append(count++ == 0 ? "" : ",").toString());
                line.setLength(0);
                int i = 0;
                for (String key : keys) {
                    line.append(i == 0 ? "{" : ",")
                            .append(key)
                            .append(':')
                            .append(JsonText.of(schema.column(i).type(), batch.column(i), row));
                    i++;
                }
                line.append('}');
            }
        }
        streams.line(line.append(count == 0 ? "]" : "\n]").toString());
        return count;
    }

    /** Keeps the control characters of CSV values from a terminal. */
    private static final class Escaping extends Writer {
        private final Writer out;

        Escaping(Writer out) {
            this.out = out;
        }

        @Override
        public void write(char[] text, int offset, int length) throws IOException {
            for (int i = offset; i < offset + length; i++) {
                String letter = String.valueOf(text[i]);
                out.write(text[i] == '\n' || text[i] == '\t' ? letter : Printable.escape(letter));
            }
        }

        @Override
        public void flush() throws IOException {
            out.flush();
        }

        @Override
        public void close() throws IOException {
            flush();
        }
    }
}
