package dev.bitloom.internal.csv.sniff;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.internal.csv.sniff.TextSample.SampleRow;
import dev.bitloom.internal.csv.token.CsvDialect;
import dev.bitloom.internal.csv.token.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the delimiter, the escape and the comments under which the start of a file is the most regular table. */
public final class DialectFinder {
    // Of two delimiters that fit equally well, the earlier in this list wins, since commas also occur in numbers and
    // prose.
    private static final String DELIMITERS = "\t;,|";
    private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([^\"\\r\\n])\"?[\\r\\n]");
    private static final Pattern NAMED_AS_TSV = Pattern.compile("(?is).*\\.tsv" + TextFile.PACKED);
    // The weight in a dialect's score of a row that has the right width but stray quotes.
    private static final double UNCLEAN = 0.9;

    /**
     * The sample under one dialect.
     *
     * @param rows without the comments, the first of which is on line {@code firstComment}, or 0
     */
    record Trial(CsvDialect dialect, List<SampleRow> rows, long firstComment) {
        int width() {
            return TextSample.usualWidth(rows);
        }

        /** The share of the rows that have the usual width. */
        double fit() {
            int width = width();
            return rows.stream()
                    .mapToDouble(row -> row.fields().size() != width ? 0 : row.clean() ? 1 : UNCLEAN)
                    .average()
                    .orElse(0);
        }
    }

    /** The lines that an option or a hint in the file puts above the table. */
    final int skipped;

    final List<String> notes = new ArrayList<>();

    private final TextSample sample;
    private final CsvOptions options;
    private final Path file;
    private final Optional<Character> delimiter;

    DialectFinder(TextSample sample, TextFile text) {
        this.sample = sample;
        options = text.options();
        file = text.path();
        Matcher hint = EXCEL_HINT.matcher(sample.text);
        boolean hinted = hint.lookingAt();
        skipped = Math.max(options.skippedLines().orElse(0), hinted ? 1 : 0);
        delimiter =
                options.delimiter().or(() -> hinted ? Optional.of(hint.group(1).charAt(0)) : Optional.empty());
    }

    Trial find() {
        Trial best = trial(delimiter.orElse(usualDelimiter(file)));
        if (delimiter.isEmpty()) {
            best = bestDelimiter(best);
        }
        CsvDialect dialect = best.dialect;
        if (dialect.escape() == dialect.quote() && mayHaveBackslashes(dialect)) {
            Trial other = trial(dialect.withEscape('\\', false));
            if (other.fit() == best.fit() && other.fit() == 1 && !other.rows.equals(best.rows)) {
                notes.add("A backslash before a quote in " + file
                        + " is read as text. If it is an escape, set --escape backslash.");
            }
        }
        return best;
    }

    /** The delimiter that the name of a file suggests. */
    public static char usualDelimiter(Path file) {
        return NAMED_AS_TSV.matcher(file.toString()).matches() ? '\t' : ',';
    }

    private Trial bestDelimiter(Trial usual) {
        Trial best = usual;
        double bestScore = 0;
        for (char candidate : DELIMITERS.toCharArray()) {
            if (sample.text.indexOf(candidate) < 0 || options.quote().equals(Optional.of(candidate))) {
                continue;
            }
            Trial trial = candidate == usual.dialect.delimiter() ? usual : trial(candidate);
            // A delimiter that does not even split the first row is more likely a character of the values.
            boolean plausible = trial.width() > 1
                    && (trial.rows.getFirst().fields().size() > 1
                            || trial == usual
                            || LayoutFinder.titleRows(trial.rows) > 0);
            double score = plausible ? trial.fit() : 0;
            if (score > bestScore) {
                best = trial;
                bestScore = score;
                notes.clear();
            } else if (score == bestScore && score > 0 && best.dialect.delimiter() != '\t' && notes.isEmpty()) {
                notes.add(file + " is cut at \"" + best.dialect.delimiter() + "\", though \"" + candidate
                        + "\" fits its rows as well. If that is wrong, set --delimiter.");
            }
        }
        return best;
    }

    private boolean mayHaveBackslashes(CsvDialect dialect) {
        return options.escape().isEmpty()
                && dialect.delimiter() != '\\'
                && dialect.quote() != CsvDialect.NONE
                && sample.text.contains("\\" + (char) dialect.quote());
    }

    private Trial trial(char mark) {
        int quote = character(options.quote(), '"');
        int escape = options.escape()
                .filter(given -> given != '"')
                .map(given -> (int) given)
                .orElse(quote);
        boolean spaced = mark > ' '
                && (sample.text.contains(mark + " " + (char) quote)
                        || sample.text.contains((char) quote + " " + mark)
                        || sample.text.lines().limit(2).allMatch(line -> line.contains(mark + " ")));
        int comment = character(options.comment(), mark == '#' ? CsvDialect.NONE : '#');
        Trial trial = trial(new CsvDialect(
                mark,
                quote == mark ? CsvDialect.NONE : quote,
                escape,
                quote == CsvDialect.NONE && escape != CsvDialect.NONE,
                spaced,
                !options.rawText(),
                comment,
                options.comment().isPresent() ? CsvDialect.Comments.ALL : CsvDialect.Comments.MISFITS));
        Trial other = mayHaveBackslashes(trial.dialect) ? trial(trial.dialect.withEscape('\\', false)) : trial;
        boolean better =
                other.fit() > trial.fit() || (other.fit() == trial.fit() && other.rows.size() > trial.rows.size());
        return better ? other : trial;
    }

    private static int character(Optional<Character> given, int usual) {
        return given.map(set -> set == CsvOptions.NONE ? CsvDialect.NONE : (int) set)
                .orElse(usual);
    }

    // A line that starts with # and has all its fields is a row, unless it is prose in a file that plainly has
    // comments.
    private Trial trial(CsvDialect dialect) {
        List<SampleRow> rows = sample.rows(dialect, skipped);
        List<SampleRow> unmarked = rows.stream().filter(row -> !row.marked()).toList();
        if (unmarked.size() == rows.size()) {
            return new Trial(dialect, rows, 0);
        }
        int width = TextSample.usualWidth(unmarked.isEmpty() ? rows : unmarked);
        boolean namesBelow = unmarked.size() > 1
                && !unmarked.getFirst().hasValues()
                && unmarked.get(1).hasValues();
        boolean commented = (width == 1 && rows.stream().allMatch(SampleRow::prose))
                || (namesBelow && rows.getFirst().prose())
                || rows.stream().anyMatch(row -> row.prose() && row.fields().size() != width);
        // NumPy writes its header as the last of the comments.
        int above = unmarked.isEmpty() || !unmarked.getFirst().hasValues() ? -1 : rows.indexOf(unmarked.getFirst()) - 1;
        List<SampleRow> kept = new ArrayList<>();
        long firstComment = 0;
        for (int i = 0; i < rows.size(); i++) {
            SampleRow row = rows.get(i);
            boolean header = i == above
                    && width > 1
                    && !row.hasValues()
                    && options.header().orElse(true);
            if (!row.marked() || (row.fields().size() == width && (!commented || !row.prose() || header))) {
                kept.add(row);
            } else if (firstComment == 0) {
                firstComment = row.line();
            }
        }
        return new Trial(
                dialect.with(commented ? CsvDialect.Comments.PROSE : CsvDialect.Comments.MISFITS), kept, firstComment);
    }
}
