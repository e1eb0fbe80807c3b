package dev.bitloom.internal.csv.write;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.csv.sniff.ColumnProfile;
import dev.bitloom.internal.csv.sniff.ColumnReading;
import dev.bitloom.internal.csv.sniff.FieldExample;
import dev.bitloom.internal.csv.sniff.LayoutFinder;
import dev.bitloom.internal.csv.sniff.TableStart;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Watches the rows of an export for what was changed, and for what reads back whole only with an option. */
final class ExportNotes {
    private static final CsvOptions UNHEARD = CsvOptions.defaults().withNotices(notice -> {});

    private final Path file;
    private final Schema schema;

    private final CsvOptions options;
    // The text columns that a reader might still take for another type.
    private final Map<Integer, ColumnProfile> texts = new TreeMap<>();
    private long emptyRows;

    final Counts counts = new Counts();

    /** What the threads that format fields have met. */
    static final class Counts {
        final LongAdder formulas = new LongAdder();
        private final LongAdder emptyStrings = new LongAdder();
        private final LongAdder likeNull = new LongAdder();

        void add(String value, @Nullable String nullText) {
            if (value.isEmpty()) {
                emptyStrings.increment();
            } else if (value.equals(nullText)) {
                likeNull.increment();
            }
        }
    }

    ExportNotes(Path file, Schema schema, CsvOptions options) {
        this.file = file;
        this.schema = schema;
        this.options = options;
        for (int i = 0; i < schema.size(); i++) {
            if (schema.column(i).type().equals(DataType.STRING)) {
                texts.put(i, new ColumnProfile(UNHEARD));
            }
        }
    }

    /** Takes the rows in their order. */
    void add(Batch rows) {
        texts.entrySet().removeIf(column -> staysText(column.getValue(), (Bytes) rows.column(column.getKey())));
        boolean mayBeEmpty = options.nullText().orElse("").isEmpty()
                && Arrays.stream(rows.columns()).allMatch(column -> column.hasNulls);
        // In a table of one column, only the empty lines at the end are left out.
        boolean single = schema.size() == 1;
        emptyRows = single && !mayBeEmpty ? 0 : emptyRows;
        for (int row = 0; mayBeEmpty && row < rows.rows(); row++) {
            boolean empty = true;
            for (Values column : rows.columns()) {
                empty &= column.isNull(row);
            }
            emptyRows = empty ? emptyRows + 1 : single ? 0 : emptyRows;
        }
    }

    private boolean staysText(ColumnProfile column, Bytes values) {
        for (int row = 0; row < values.size; row++) {
            String text = values.isNull(row) ? "" : values.string(row);
            String field = !options.rawText() && CsvFields.isFormula(text) ? "'" + text : text;
            if (!field.isBlank() && !field.equals(options.nullText().orElse(""))) {
                column.add(new FieldExample(field.strip(), file, 0));
            }
            if (column.misfits > 0 && !column.booleans) {
                return true;
            }
        }
        return false;
    }

    void announce() {
        texts.forEach((index, column) -> {
            String name = schema.column(index).name();
            DataType type = ColumnReading.of(name, column, options.delimiter().orElseThrow(), UNHEARD)
                    .type();
            if (!type.equals(DataType.STRING)) {
                options.notices()
                        .accept("Column \"" + name + "\" of " + file + " is text that looks like " + type
                                + ". To read it back as text, name it with --text.");
            }
        });
        long formulas = counts.formulas.sum();
        long emptyStrings = counts.emptyStrings.sum();
        long likeNull = counts.likeNull.sum();
        if (formulas > 0) {
            options.notices()
                    .accept(file + " has an apostrophe before " + Quantities.count(formulas, "value")
                            + " that a spreadsheet would run as a formula. To write text as it is, set --raw.");
        }
        if (emptyRows > 0) {
            options.notices()
                    .accept(file + " has " + Quantities.count(emptyRows, "row")
                            + " of only nulls, written as empty. To read such rows back, set --keep-empty.");
        }
        if (emptyStrings > 0 && options.nullText().isEmpty()) {
            options.notices()
                    .accept(file + " has " + Quantities.count(emptyStrings, "empty string")
                            + ", written as \"\". To read that back as other than null, set --null ''.");
        }
        if (likeNull > 0) {
            options.notices()
                    .accept(
                            file + " has " + Quantities.count(likeNull, "value")
                                    + " that only quotes tell from null, which is not always enough. Choose another text with --null.");
        }
        List<String> needed = options.header().orElse(true) ? misleadingStart() : List.of();
        if (!needed.isEmpty()) {
            options.notices()
                    .accept("The start of " + file + " could mislead a reader. To read it back, set "
                            + String.join(" ", needed) + ".");
        }
    }

    // Running the reader's own detection on the written file covers every way in which names and first rows can look
    // like something else.
    private List<String> misleadingStart() {
        char delimiter = options.delimiter().orElseThrow();
        String named = "--delimiter " + (delimiter == '\t' ? "tab" : "'" + delimiter + "'");
        List<String> all = List.of(named, "--skip 0", "--header");
        try {
            TableStart start = LayoutFinder.find(file, UNHEARD);
            if (start.stranger()
                    || start.fields().size() != schema.size()
                    || start.above().dialect().delimiter() != delimiter) {
                return all;
            }
            List<String> needed = new ArrayList<>();
            if (start.above().skippedLines() > 0) {
                needed.add("--skip 0");
            }
            if (start.looks() == TableStart.FirstRow.VALUES || start.headerRows() > 1) {
                needed.add("--header");
            }
            return needed;
        } catch (BitloomException unrecognized) {
            return all;
        }
    }
}
