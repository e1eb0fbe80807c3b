package dev.bitloom.internal.csv;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.file.FileErrors;
import dev.bitloom.internal.source.DataFile;
import dev.bitloom.query.internal.value.Errors;
import dev.bitloom.table.Schema;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One surveyed text file. */
record CsvFile(Layout layout, Schema schema, List<Reading> readings, long rowCount, CsvOptions options)
        implements DataFile {
    private static final int VALUES_PER_BATCH = 1 << 16;

    @Override
    public BatchSource read(int[] columns, int threads) {
        for (int column : columns) {
            Reading reading = readings.get(column);
            if (reading.refusal() != null) {
                throw new BitloomException(BitloomException.Kind.INVALID, reading.refusal());
            }
            if (reading.notice() != null) {
                options.notices().accept(reading.notice());
            }
        }
        try {
            return new Rows(columns, new DataRows(layout, options));
        } catch (IOException e) {
            throw FileErrors.reading(layout.file(), e);
        }
    }

    @Override
    public void close() {
        // Each source opens the file for itself.
    }

    private final class Rows implements BatchSource {
        private final int[] columns;
        private final DataRows rows;
        private final Schema chosen;
        private final Values[] values;
        private final String nullText = options.nullText().orElse("");

        Rows(int[] columns, DataRows rows) {
            this.columns = columns;
            this.rows = rows;
            chosen = schema.select(columns);
            values = Batch.columnsOf(chosen);
        }

        @Override
        public Schema schema() {
            return chosen;
        }

        @Override
        public @Nullable Batch next() {
            for (Values column : values) {
                column.clear();
            }
            int count = 0;
            try {
                for (List<String> row;
                        count <= VALUES_PER_BATCH / readings.size() && (row = rows.next()) != null;
                        count++) {
                    for (int i = 0; i < columns.length; i++) {
                        append(columns[i] < row.size() ? row.get(columns[i]) : nullText, i);
                    }
                }
            } catch (IOException e) {
                throw FileErrors.reading(layout.file(), e);
            }
            return count == 0 ? null : new Batch(count, values);
        }

        private void append(String field, int index) {
            try {
                if (field.equals(nullText)) {
                    values[index].appendNull();
                    return;
                }
                if (readings.get(columns[index]).append(field, values[index])) {
                    return;
                }
            } catch (BitloomException | NumberFormatException outOfRange) {
                // Reported below, with the line.
            }
            throw rows.records.problem("has \"" + Errors.excerpt(field) + "\", which is not a "
                    + chosen.column(index).type() + ". Read column \""
                    + chosen.column(index).name() + "\" as text with --text");
        }

        @Override
        public void close() {
            try {
                rows.close();
            } catch (IOException e) {
                throw FileErrors.reading(layout.file(), e);
            }
        }
    }
}
