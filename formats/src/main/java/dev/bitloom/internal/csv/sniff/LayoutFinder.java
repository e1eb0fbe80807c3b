package dev.bitloom.internal.csv.sniff;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.csv.sniff.TableStart.FirstRow;
import dev.bitloom.internal.csv.sniff.TextSample.SampleRow;
import dev.bitloom.internal.csv.token.CharsetFinder;
import dev.bitloom.internal.csv.token.CsvLayout;
import dev.bitloom.internal.csv.token.CsvTokenizer;
import dev.bitloom.internal.csv.token.TextFile;
import dev.bitloom.internal.text.Quantities;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the encoding, the dialect, any title and the first row of the table from the start of a file. */
public final class LayoutFinder {
    private static final int LONGEST_TITLE = 30;
    private static final double REGULAR = 0.8;
    private static final Pattern NAMED_AS_TEXT = Pattern.compile("(?is).*\\.(csv|tsv|tab|psv|txt)" + TextFile.PACKED);
    private static final Pattern MARKUP = Pattern.compile("(?i)\\s*(\\{\\s*\"|\\[\\s*[{\\[]|<[?!]|<html)");

    private LayoutFinder() {}

    public static TableStart find(Path file, CsvOptions options) {
        return find(TextFile.of(file, options));
    }

    private static TableStart find(TextFile text) {
        try {
            for (int bytes = TextSample.FIRST_BYTES; ; bytes *= 8) {
                TextSample sample = new TextSample(text, bytes);
                // Refuses what is no table before the whole of it is read.
                TableStart start = find(text, sample);
                if (sample.needsCodePage) {
                    return find(CharsetFinder.inCodePage(text));
                }
                if (!sample.tooShort || (bytes == TextSample.MOST_BYTES && start.first() != null)) {
                    return start;
                }
                if (bytes == TextSample.MOST_BYTES) {
                    throw new BitloomException(
                            BitloomException.Kind.LIMIT,
                            text.path() + " has no table in its first " + Quantities.bytes(bytes)
                                    + ". Remove the lines above it.");
                }
            }
        } catch (IOException e) {
            throw text.failure(e);
        } catch (OutOfMemoryError e) {
            throw new BitloomException(
                    BitloomException.Kind.MEMORY,
                    "The first row of " + text.path() + " is too large for the heap. Raise -Xmx.",
                    e);
        }
    }

    private static TableStart find(TextFile text, TextSample sample) {
        CsvOptions options = text.options();
        char delimiter = options.delimiter().orElse(',');
        long controls = sample.text
                .chars()
                .filter(c -> c < ' ' && c != '\t' && c != '\n' && c != '\r' && c != delimiter)
                .count();
        if ((controls > 2 && controls * 25 > sample.text.length())
                || sample.text.startsWith("PK\3\4")
                || MARKUP.matcher(sample.text).lookingAt()) {
            throw unknownFormat(text.path());
        }
        DialectFinder finder = new DialectFinder(sample, text);
        DialectFinder.Trial trial = finder.find();
        List<SampleRow> rows = trial.rows();
        boolean irregular = trial.width() < 2 || rows.size() < 2 || trial.fit() < REGULAR;
        boolean stranger = irregular
                && !NAMED_AS_TEXT.matcher(text.path().toString()).matches()
                && options.delimiter().isEmpty();
        List<String> notes = new ArrayList<>(finder.notes);
        int title = options.skippedLines().isPresent() ? 0 : titleRows(rows);
        // If the file has no header, only the number of fields tells a title from sparse rows of data.
        if (title > 0
                && !options.header().orElse(true)
                && rows.getFirst().fields().size() == trial.width()) {
            title = 0;
        }
        int shortHeader = RowNames.candidate(rows);
        boolean rowNames = shortHeader >= 0
                && shortHeader <= (options.skippedLines().isPresent() ? 0 : LONGEST_TITLE)
                && RowNames.isHeader(
                        rows.subList(shortHeader, rows.size()), trial.dialect().delimiter(), options);
        title = rowNames ? shortHeader : title;
        if (title > 0) {
            notes.add("The table in " + text.path() + " was taken to start on line "
                    + rows.get(title).line() + ", below a title. If that is wrong, set --skip."
                    + (shortHeader == title - 1 && trial.width() > 2 ? " " + RowNames.HINT : ""));
        }
        if (!rows.isEmpty() && rows.get(title).fields().size() > CsvTokenizer.MAX_COLUMNS) {
            throw new BitloomException(
                    BitloomException.Kind.LIMIT,
                    "Line " + rows.get(title).line() + " of " + text.path() + " has more than "
                            + CsvTokenizer.MAX_COLUMNS + " fields.");
        }
        long above = title > 0 ? rows.get(title).line() - 1 : finder.skipped;
        CsvLayout layout = new CsvLayout(text, trial.dialect(), above, List.of(""), trial.firstComment());
        List<SampleRow> table = rows.subList(title, rows.size());
        if (rowNames) {
            notes.add("The header of " + text.path()
                    + " has one field fewer than its rows, so their first field is read as"
                    + " row names, in column0. If that line is a title, set --skip.");
            return new TableStart(layout, RowNames.completed(table.getFirst()), 1, FirstRow.NAMES, false, notes);
        }
        return start(layout, table, stranger, notes);
    }

    private static TableStart start(CsvLayout layout, List<SampleRow> table, boolean stranger, List<String> notes) {
        Path file = layout.text().path();
        boolean guessing = layout.text().options().header().isEmpty();
        if (guessing && HeaderLevels.find(table) instanceof HeaderLevels levels) {
            SampleRow header = levels.joined();
            notes.add("Lines " + header.line() + " to " + header.lastLine() + " of " + file
                    + " were taken as one header, with names such as \""
                    + header.fields().getLast()
                    + "\". If only the first is the header, set --header.");
            return new TableStart(layout, header, levels.rows(), FirstRow.NAMES, stranger, notes);
        }
        TableStart start = TableStart.of(layout, table, stranger, notes);
        if (guessing && table.size() > 2 && !table.getFirst().hasValues() && HeaderLevels.hasRun(start.fields())) {
            notes.add("The header of " + file + " repeats a name, as one of several rows does, but line "
                    + table.get(1).line() + " is read as data. If it belongs to the header, set --skip.");
        }
        return start;
    }

    public static BitloomException unknownFormat(Path file) {
        return new BitloomException(
                BitloomException.Kind.UNSUPPORTED, file + " is not a Parquet, Arrow IPC, CSV or .loom file.");
    }

    // A title is one or more sparse rows above a row that names nearly every column.
    static int titleRows(List<SampleRow> rows) {
        int width = TextSample.usualWidth(rows);
        int used = rows.stream()
                .filter(row -> row.fields().size() == width)
                .mapToInt(row -> CsvLayout.extent(row.fields()))
                .max()
                .orElse(0);
        for (int i = 0; i < Math.min(LONGEST_TITLE, rows.size() - 1); i++) {
            SampleRow row = rows.get(i);
            boolean sparse = CsvLayout.extent(row.fields()) < used
                    && (row.filled() * 2 <= used
                            || row.fields().size() < used
                            || rows.get(i + 1).line() > row.line() + 1);
            if (!sparse && !standsApart(rows, i)) {
                List<String> next = rows.get(i + 1).fields();
                long named = IntStream.range(0, row.fields().size())
                        .filter(column ->
                                isName(row.fields().get(column), column < next.size() ? next.get(column) : ""))
                        .count();
                return named >= Math.max(2, used - 1) && row.fields().size() >= used ? i : 0;
            }
        }
        return 0;
    }

    private static boolean isName(String field, String below) {
        return !field.isBlank()
                && (!ColumnProfile.isTyped(field)
                        || TableStart.isYear(field)
                        || TableStart.isLabel(field, List.of(below)));
    }

    // A title may hold the delimiter, and so fill a narrow table. It is then recognised by what follows it: a blank
    // line, a row of names, and rows of values.
    private static boolean standsApart(List<SampleRow> rows, int i) {
        return i + 2 < rows.size()
                && rows.get(i + 1).line() > rows.get(i).line() + 1
                && rows.get(i + 2).line() == rows.get(i + 1).line() + 1
                && !rows.get(i + 1).hasValues()
                && rows.get(i + 1).filled() == CsvLayout.extent(rows.get(i + 2).fields())
                && rows.get(i + 1).fields().stream().noneMatch(ColumnProfile::isMissing)
                && rows.get(i + 2).hasValues();
    }
}
