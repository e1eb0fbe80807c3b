package dev.bitloom.internal.csv.sniff;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.csv.token.CharsetFinder;
import dev.bitloom.internal.csv.token.CsvDialect;
import dev.bitloom.internal.csv.token.CsvLayout;
import dev.bitloom.internal.csv.token.TextFile;
import dev.bitloom.internal.csv.token.TextRange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result of reading one file from start to end. Its layout is the one under which the whole file could be read. */
public record FileSurvey(CsvLayout layout, List<TextRange> pieces, List<ColumnProfile> columns, List<String> notes) {
    /** A fault may show that the guess of the encoding or of the quoting was wrong, and then others are tried. */
    public static FileSurvey of(CsvLayout layout, boolean mayBeUnquoted, long size, int threads, Runnable checkpoint) {
        SurveyPass pass = new SurveyPass(layout, size, checkpoint);
        try {
            return pass.run(threads).explainingQuotes();
        } catch (BitloomException fault) {
            if (!isMisreading(fault)) {
                throw fault;
            }
            TextFile text = layout.text();
            try {
                if (text.guessed() && !CharsetFinder.isUtf8(text, checkpoint)) {
                    return of(layout.with(CharsetFinder.inCodePage(text)), mayBeUnquoted, size, threads, checkpoint);
                }
            } catch (IOException e) {
                throw text.failure(e);
            }
            for (CsvDialect other : others(layout, pass.failedNearBackslash, mayBeUnquoted)) {
                FileSurvey survey = attempt(new SurveyPass(layout.with(other), size, checkpoint), threads);
                if (survey != null) {
                    return survey.explainingQuotes();
                }
            }
            throw fault;
        }
    }

    // A quote that is taken to open a field can swallow more than the heap holds.
    private static boolean isMisreading(BitloomException fault) {
        return switch (fault.kind()) {
            case CORRUPT, MEMORY, LIMIT -> true;
            default -> false;
        };
    }

    private static @Nullable FileSurvey attempt(SurveyPass pass, int threads) {
        try {
            return pass.run(threads);
        } catch (BitloomException again) {
            if (isMisreading(again)) {
                return null;
            }
            throw again;
        }
    }

    private static List<CsvDialect> others(CsvLayout layout, boolean backslashes, boolean mayBeUnquoted) {
        CsvOptions options = layout.text().options();
        CsvDialect tried = layout.dialect();
        List<CsvDialect> others = new ArrayList<>();
        if (options.escape().isPresent()) {
            if (tried.escape() != tried.quote()) {
                others.add(tried.withEscape(tried.escape(), true));
            }
        } else {
            others.add(tried.withEscape(tried.quote(), false));
            if (backslashes && tried.delimiter() != '\\') {
                others.add(tried.withEscape('\\', false));
                others.add(tried.withEscape('\\', true));
            }
        }
        // Many programs write TSV with no quoting at all, so that a value may begin with a quote.
        if (mayBeUnquoted && tried.delimiter() == '\t' && options.quote().isEmpty()) {
            others.add(tried.withoutQuotes());
        }
        others.remove(tried);
        return others;
    }

    private FileSurvey explainingQuotes() {
        CsvOptions options = layout.text().options();
        CsvDialect dialect = layout.dialect();
        String note;
        if (dialect.quote() == CsvDialect.NONE && options.quote().isEmpty()) {
            note = "The quotes in " + layout.text().path()
                    + " do not enclose whole fields, and are read as text. If that is wrong, set --quote.";
        } else if (dialect.escape() != dialect.quote() && options.escape().isEmpty()) {
            note = "A backslash in " + layout.text().path()
                    + " is read as an escape, as in \\\". If that is wrong, set --escape quote.";
        } else {
            return this;
        }
        return new FileSurvey(
                layout,
                pieces,
                columns,
                Stream.concat(Stream.of(note), notes.stream()).toList());
    }
}
