package dev.bitloom.internal.csv;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the delimiter, any title and the header from the start of a file. */
final class LayoutFinder {
    private static final int SAMPLE_CHARS = 1 << 20;
    private static final int SAMPLE_ROWS = 200;
    private static final int LONGEST_TITLE = 30;
    // Of two that fit equally well the earlier wins, since commas also occur in numbers and prose.
    private static final String DELIMITERS = "\t;,|";
    private static final Pattern NAMED_AS_TEXT = Pattern.compile("(?is).*\\.(csv|tsv|tab|psv|txt)(\\.gz)?");
    private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\uFEFF?\"?sep=([^\"\\r\\n])\"?[\\r\\n]");
    private static final Pattern MARKUP = Pattern.compile("(?i)\uFEFF?\\s*(\\{\\s*\"|\\[\\s*[{\\[]|<[?!]|<html)");

    private record Row(int line, List<String> fields) {
        int filled() {
            return (int) fields.stream().filter(field -> !field.isBlank()).count();
        }

        boolean hasValues() {
            return fields.stream().anyMatch(ColumnProfile::isTyped);
        }
    }

    private final Path file;
    private final Charset charset;
    private final CsvOptions options;
    private final String sample;
    private int skipped;

    private LayoutFinder(Path file, Charset charset, CsvOptions options) throws IOException {
        this.file = file;
        this.charset = charset;
        this.options = options;
        // Lenient, so that a file that is no text at all is called that, and not badly encoded.
        try (InputStream in = Encodings.bytes(file)) {
            sample = new String(in.readNBytes(SAMPLE_CHARS), charset);
        }
        skipped = options.skippedLines().orElse(0);
    }

    static Layout find(Path file, Charset charset, CsvOptions options) throws IOException {
        return new LayoutFinder(file, charset, options).layout();
    }

    private Layout layout() throws IOException {
        long controls = sample.chars()
                .filter(c -> c < ' '
                        && c != '\t'
                        && c != '\n'
                        && c != '\r'
                        && c != options.delimiter().orElse(','))
                .count();
        if ((controls > 2 && controls * 25 > sample.length())
                || sample.startsWith("PK\3\4")
                || MARKUP.matcher(sample).lookingAt()) {
            throw unknownFormat();
        }
        Records.Dialect dialect = dialect(delimiter());
        List<Row> rows = rows(dialect);
        int width = usualWidth(rows);
        if (!NAMED_AS_TEXT.matcher(file.toString()).matches()
                && options.delimiter().isEmpty()
                && (width < 2 || rows.size() < 2 || fit(rows) < 0.8)) {
            throw unknownFormat();
        }
        if (rows.isEmpty()) {
            throw new BitloomException(BitloomException.Kind.UNSUPPORTED, file + " has no rows, not even a header.");
        }
        List<Row> table = rows.subList(options.skippedLines().isPresent() ? 0 : titleRows(rows), rows.size());
        Row first = table.getFirst();
        if (first != rows.getFirst()) {
            options.notices()
                    .accept("The table in " + file + " was taken to start on line " + first.line
                            + ", below a title. If that is wrong, set --skip.");
        }
        if (options.header().orElseGet(() -> hasHeader(table))) {
            int breaks = first.fields.stream()
                    .mapToInt(field -> field.split("\r\n|\r|\n", -1).length - 1)
                    .sum();
            return new Layout(
                    file,
                    charset,
                    dialect,
                    first.line + breaks,
                    first.fields.stream().map(String::strip).toList());
        }
        return new Layout(file, charset, dialect, first.line - 1, Collections.nCopies(first.fields.size(), ""));
    }

    private BitloomException unknownFormat() {
        return new BitloomException(
                BitloomException.Kind.UNSUPPORTED, file + " is not a Parquet, Arrow IPC, CSV or .loom file.");
    }

    private char delimiter() throws IOException {
        Matcher hint = EXCEL_HINT.matcher(sample);
        if (hint.lookingAt()) {
            skipped = Math.max(skipped, 1);
            return options.delimiter().orElse(hint.group(1).charAt(0));
        }
        if (options.delimiter().isPresent()) {
            return options.delimiter().get();
        }
        char best = ',';
        double bestScore = 0;
        for (char candidate : DELIMITERS.toCharArray()) {
            List<Row> rows = rows(dialect(candidate));
            int width = usualWidth(rows);
            // A delimiter that does not even split the first row is more likely a character of the values.
            boolean plausible =
                    width > 1 && (rows.getFirst().fields.size() > 1 || candidate == ',' || titleRows(rows) > 0);
            double score = plausible ? fit(rows) : 0;
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        return best;
    }

    private Records.Dialect dialect(char delimiter) {
        boolean spaced = delimiter > ' '
                && (sample.contains(delimiter + " \"")
                        || sample.contains("\" " + delimiter)
                        || sample.lines().limit(2).allMatch(line -> line.contains(delimiter + " ")));
        return new Records.Dialect(delimiter, spaced, !options.rawText(), true);
    }

    private List<Row> rows(Records.Dialect dialect) throws IOException {
        List<Row> rows = new ArrayList<>();
        try (Records records = new Records(file, new StringReader(sample), dialect, skipped)) {
            for (List<String> record; rows.size() < SAMPLE_ROWS && (record = records.next()) != null; ) {
                if (Records.extent(record) > 0) {
                    rows.add(new Row((int) records.line(), List.copyOf(record)));
                }
            }
        } catch (BitloomException misfit) {
            // A wrong delimiter or the end of the sample, unless there is nothing else. Real faults are met again
            // later.
            if (rows.isEmpty()
                    && dialect.delimiter() == options.delimiter().orElse(',')
                    && DELIMITERS.chars().noneMatch(c -> c != ',' && sample.indexOf(c) >= 0)) {
                throw misfit;
            }
        }
        return rows;
    }

    private static int usualWidth(List<Row> rows) {
        Map<Integer, Long> counts =
                rows.stream().collect(Collectors.groupingBy(row -> row.fields.size(), Collectors.counting()));
        return counts.entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    private static double fit(List<Row> rows) {
        int width = usualWidth(rows);
        return (double) rows.stream().filter(row -> row.fields.size() == width).count() / rows.size();
    }

    // A title is one or more sparse rows above a row that names nearly every column.
    private static int titleRows(List<Row> rows) {
        int width = usualWidth(rows);
        int used = rows.stream()
                .filter(row -> row.fields.size() == width)
                .mapToInt(row -> Records.extent(row.fields))
                .max()
                .orElse(0);
        for (int i = 0; i < Math.min(LONGEST_TITLE, rows.size() - 1); i++) {
            Row row = rows.get(i);
            boolean sparse = Records.extent(row.fields) < used
                    && (row.filled() * 2 <= used || row.fields.size() < used || rows.get(i + 1).line > row.line + 1);
            if (!sparse && !standsApart(rows, i)) {
                long named = row.fields.stream()
                        .filter(field ->
                                !field.isBlank() && (!ColumnProfile.isTyped(field) || field.matches("(19|20)\\d\\d")))
                        .count();
                return named >= Math.max(2, used - 1) && row.fields.size() >= used ? i : 0;
            }
        }
        return 0;
    }

    // A title may hold the delimiter, and so fill a narrow table. It then shows by a gap above names above values.
    private static boolean standsApart(List<Row> rows, int i) {
        return i + 2 < rows.size()
                && rows.get(i + 1).line > rows.get(i).line + 1
                && rows.get(i + 2).line == rows.get(i + 1).line + 1
                && !rows.get(i + 1).hasValues()
                && rows.get(i + 1).filled() == Records.extent(rows.get(i + 2).fields)
                && rows.get(i + 1).fields.stream().noneMatch(ColumnProfile::isMissing)
                && rows.get(i + 2).hasValues();
    }

    private boolean hasHeader(List<Row> table) {
        Row first = table.getFirst();
        if (!first.hasValues()) {
            return true;
        }
        List<Row> rest = table.subList(1, table.size());
        boolean years =
                first.fields.stream().filter(ColumnProfile::isTyped).allMatch(field -> field.matches("(19|20)\\d\\d"));
        for (int i = 0; i < first.fields.size(); i++) {
            int column = i;
            String name = first.fields.get(i);
            List<String> below = rest.stream()
                    .filter(row -> column < row.fields.size())
                    .map(row -> row.fields.get(column))
                    .filter(field -> !field.isBlank())
                    .toList();
            boolean standsOut = ColumnProfile.isTyped(name)
                    ? years && below.stream().noneMatch(field -> field.matches("\\d{4}"))
                    : !name.isBlank() && !ColumnProfile.isMissing(name);
            if (standsOut && !below.isEmpty() && below.stream().allMatch(ColumnProfile::isTyped)) {
                return true;
            }
        }
        options.notices()
                .accept(
                        "Line " + first.line + " of " + file
                                + " looks like data, so the columns are named column0, column1 and so on. If it is the header, set --header.");
        return false;
    }
}
