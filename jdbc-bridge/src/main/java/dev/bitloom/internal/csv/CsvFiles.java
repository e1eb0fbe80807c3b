package dev.bitloom.internal.csv;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.file.FileErrors;
import dev.bitloom.internal.source.DataFile;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.table.Column;
import dev.bitloom.table.Schema;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The text files of one table. They are surveyed together, so that a column has the same type in all of them. Threads may
 * share it.
 */
public final class CsvFiles {
    private static final int HEAD = 512;
    private static final int CHECKED_ROWS = 256;
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt):?");

    private record Survey(Layout layout, List<ColumnProfile> columns, long rows) {}

    private final CsvOptions options;
    private final Map<Path, Survey> surveys = new HashMap<>();
    private final Map<String, ColumnProfile> profiles = new LinkedHashMap<>();
    private final Set<String> noticed = ConcurrentHashMap.newKeySet();

    /** Reads each file through. */
    public CsvFiles(List<Path> files, CsvOptions given, Runnable checkpoint) {
        options = given.withNotices(notice -> {
            if (noticed.add(notice)) {
                given.notices().accept(notice);
            }
        });
        for (Path file : files) {
            try {
                surveys.put(file, survey(file, checkpoint));
            } catch (EOFException e) {
                throw FileErrors.damaged(file, "its gzip data is cut short", e);
            } catch (IOException e) {
                throw FileErrors.reading(file, e);
            }
        }
        for (String name : options.textColumns()) {
            if (!name.equals("*") && !profiles.containsKey(name.toLowerCase(Locale.ROOT))) {
                options.notices()
                        .accept("--text names \"" + name + "\", which is not a column of " + files.getFirst() + ".");
            }
        }
    }

    private Survey survey(Path file, Runnable checkpoint) throws IOException {
        Charset charset;
        try (InputStream in = Encodings.bytes(file)) {
            charset = Optional.ofNullable(Encodings.marked(in.readNBytes(HEAD)))
                    .or(options::encoding)
                    .orElse(null);
        }
        // Refuses what is no table before the whole of it is read.
        Layout layout = LayoutFinder.find(file, charset == null ? StandardCharsets.UTF_8 : charset, options);
        try {
            if (charset == null && !isUtf8(file, checkpoint)) {
                layout = LayoutFinder.find(file, Encodings.codePage(file, options), options);
            }
            return surveyWithOrWithoutQuoting(layout, checkpoint);
        } catch (CharacterCodingException e) {
            throw new BitloomException(
                    BitloomException.Kind.CORRUPT,
                    file + " has bytes that are not " + layout.charset()
                            + ". Correct them, or name its encoding with --encoding.",
                    e);
        }
    }

    private static boolean isUtf8(Path file, Runnable checkpoint) throws IOException {
        try (Reader text = new InputStreamReader(Encodings.bytes(file), StandardCharsets.UTF_8.newDecoder())) {
            char[] buffer = new char[1 << 16];
            while (text.read(buffer) >= 0) {
                checkpoint.run();
            }
            return true;
        } catch (CharacterCodingException other) {
            return false;
        }
    }

    // Many programs write TSV with no quoting at all, so that a value may begin with a quote.
    private Survey surveyWithOrWithoutQuoting(Layout layout, Runnable checkpoint) throws IOException {
        try {
            return survey(layout, checkpoint);
        } catch (BitloomException broken) {
            Layout plain = broken.kind() == BitloomException.Kind.CORRUPT ? layout.withoutQuoting() : null;
            if (plain == null) {
                throw broken;
            }
            try {
                Survey survey = survey(plain, checkpoint);
                options.notices()
                        .accept("The quotes in " + layout.file()
                                + " do not enclose whole fields, and are read as text.");
                return survey;
            } catch (BitloomException again) {
                throw again.kind() == BitloomException.Kind.CORRUPT ? broken : again;
            }
        }
    }

    private Survey survey(Layout layout, Runnable checkpoint) throws IOException {
        List<ColumnProfile> columns = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (String given : layout.names()) {
            String base = given.isEmpty() ? "column" + columns.size() : given;
            String name = base;
            for (int repeat = 1; !taken.add(name.toLowerCase(Locale.ROOT)); repeat++) {
                name = base + "_" + repeat;
            }
            ColumnProfile fresh = new ColumnProfile(name);
            columns.add(profiles.computeIfAbsent(name.toLowerCase(Locale.ROOT), key -> fresh));
        }
        String nullText = options.nullText().orElse("");
        int used = Math.max(1, Records.extent(layout.names()));
        long count = 0;
        String lastLabel = "";
        try (DataRows rows = new DataRows(layout, options)) {
            for (List<String> row; (row = rows.next()) != null; count++) {
                if (count % CHECKED_ROWS == 0) {
                    checkpoint.run();
                }
                int extent = Records.extent(row);
                for (int i = 0; i < extent; i++) {
                    String field = row.get(i).strip();
                    if (!field.isEmpty() && !field.equals(nullText)) {
                        columns.get(i).add(field, layout.file(), rows.records.line());
                    }
                }
                used = Math.max(used, extent);
                lastLabel = row.getFirst();
            }
            if (rows.footer > 0) {
                options.notices()
                        .accept("The text from line " + rows.footer + " of " + layout.file()
                                + " was taken as notes below the table. To read it as rows, set --pad.");
            }
            if (rows.emptyRows > 0) {
                options.notices()
                        .accept(layout.file() + " has " + Quantities.count(rows.emptyRows, "row")
                                + " of nothing but delimiters, which are not data.");
            }
        }
        if (TOTAL.matcher(lastLabel).matches()) {
            options.notices()
                    .accept("The last row of " + layout.file()
                            + " looks like totals, and is read as data. Leave it out with WHERE.");
        }
        // A delimiter at the end of every line makes no column.
        return new Survey(layout, columns.subList(0, used), count);
    }

    public DataFile open(Path file) {
        Survey survey = Objects.requireNonNull(surveys.get(file));
        Reading.Habits habits = Reading.Habits.of(profiles.values());
        List<Reading> readings = survey.columns.stream()
                .map(column ->
                        Reading.of(column, habits, survey.layout.dialect().delimiter(), options))
                .toList();
        Schema schema = new Schema(IntStream.range(0, readings.size())
                .mapToObj(i ->
                        new Column(survey.columns.get(i).name, readings.get(i).type()))
                .toList());
        return new CsvFile(survey.layout, schema, readings, survey.rows, options);
    }
}
