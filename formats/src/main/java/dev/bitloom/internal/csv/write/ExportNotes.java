package dev.bitloom.internal.csv.write;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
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
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Watches the rows of an export for what was changed, and for what reads back whole only with an option. */
final class ExportNotes {
    private static final CsvOptions UNHEARD = CsvOptions.defaults().withNotices(notice -> {});

    private final Path file;
    private final Schema schema;

    private final CsvOptions options;
    // The text columns that a reader might still take for another type.
    private final Map<Integer, ColumnProfile> texts = new TreeMap<>();
    private long formulas;
    private long emptyRows;
    private long emptyStrings;
    private long likeNull;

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

    void valueLikeNull() {
        likeNull++;
    }

    void guardedFormula() {
        formulas++;
    }

    /** Takes a row as it is written, with null for a field that is left empty. */
    void add(@Nullable String[] fields) {
        texts.entrySet().removeIf(column -> staysText(column.getValue(), fields[column.getKey()]));
        boolean empty = true;
        for (String field : fields) {
            empty &= field == null;
            emptyStrings += field != null && field.isEmpty() ? 1 : 0;
        }
        // In a table of one column, only the empty lines at the end are left out.
        emptyRows = empty ? emptyRows + 1 : fields.length == 1 ? 0 : emptyRows;
    }

    private boolean staysText(ColumnProfile column, @Nullable String field) {
        if (field != null
                && !field.isBlank()
                && !field.equals(options.nullText().orElse(""))) {
            column.add(new FieldExample(field.strip(), file, 0));
        }
        return column.misfits > 0 && !column.booleans;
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
