package dev.bitloom.internal.csv.read;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.csv.sniff.ColumnProfile;
import dev.bitloom.internal.csv.sniff.ColumnReading;
import dev.bitloom.internal.csv.sniff.FileSurvey;
import dev.bitloom.internal.csv.sniff.HeaderFinder;
import dev.bitloom.internal.csv.sniff.LayoutFinder;
import dev.bitloom.internal.csv.sniff.TableStart;
import dev.bitloom.internal.csv.sniff.TextSample;
import dev.bitloom.internal.csv.token.CsvLayout;
import dev.bitloom.internal.csv.token.TextRange;
import dev.bitloom.internal.disk.FileStamp;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.internal.thread.WorkerPool;
import dev.bitloom.table.Column;
import dev.bitloom.table.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The text files of one table. They are surveyed together, so that a column has the same type in all of them. Threads may
 * share it.
 */
public final class CsvFiles {
    // Files are surveyed side by side in rounds of this many for each thread, which bounds the profiles that are held.
    private static final int FILES_PER_THREAD = 4;

    private record SurveyedPart(FileStamp stamp, CsvLayout layout, List<TextRange> pieces, List<String> names) {}

    /** A column of the table, with the name and the delimiter that it has in the first file. */
    private record SharedColumn(String name, char delimiter, ColumnProfile profile) {}

    private final CsvOptions options;
    private final Map<Path, SurveyedPart> parts = new HashMap<>();
    private final Map<String, ColumnReading> readings = new HashMap<>();
    private boolean droppedColumns;
    private volatile boolean outdated;

    /** Reads each file through, on one thread. */
    public CsvFiles(List<Path> files, CsvOptions given, Runnable checkpoint) {
        this(files.stream().map(FileStamp::of).toList(), given, 1, checkpoint);
    }

    CsvFiles(List<FileStamp> files, CsvOptions given, int threads, Runnable checkpoint) {
        Set<String> noticed = ConcurrentHashMap.newKeySet();
        options = given.withNotices(notice -> {
            if (noticed.add(notice)) {
                given.notices().accept(notice);
            }
        });
        List<TableStart> starts = inParallel(threads, 0, files.size(), i -> {
            checkpoint.run();
            return LayoutFinder.find(files.get(i).file(), options);
        });
        HeaderFinder headers = new HeaderFinder(tables(starts), options);
        List<Boolean> headed = new ArrayList<>();
        for (TableStart start : starts) {
            start.notes().forEach(options.notices());
            headed.add(start.first() != null && headers.isIn(start));
        }
        Map<String, SharedColumn> columns = new LinkedHashMap<>();
        for (int from = 0, round = threads * FILES_PER_THREAD; from < files.size(); from += round) {
            int count = Math.min(round, files.size() - from);
            List<FileSurvey> surveys = inParallel(
                    threads,
                    from,
                    count,
                    i -> survey(
                            starts.get(i),
                            headed.get(i),
                            files.get(i).size(),
                            Math.ceilDiv(threads, count),
                            checkpoint));
            for (int i = from; i < from + count; i++) {
                TableStart donor = headed.get(i) ? null : headers.donor(starts.get(i));
                FileSurvey survey = surveys.get(i - from);
                List<String> names = starts.get(i).first() == null
                        ? List.of()
                        : add(survey, donor == null ? survey.layout().names() : donor.fields(), columns);
                parts.put(files.get(i).file(), new SurveyedPart(files.get(i), survey.layout(), survey.pieces(), names));
            }
        }
        // A file without rows has the columns of the first that has some.
        List<String> usual = files.stream()
                .map(file -> Objects.requireNonNull(parts.get(file.file())).names)
                .filter(names -> !names.isEmpty())
                .findFirst()
                .orElseThrow();
        parts.replaceAll((path, part) ->
                part.names.isEmpty() ? new SurveyedPart(part.stamp, part.layout, List.of(), usual) : part);
        columns.forEach((key, column) ->
                readings.put(key, ColumnReading.of(column.name, column.profile, column.delimiter, options)));
        for (String name : options.textColumns()) {
            if (!name.equals("*") && !readings.containsKey(key(name))) {
                options.notices()
                        .accept("--text names \"" + name + "\", which is not a column of "
                                + files.getFirst().file() + ".");
            }
        }
    }

    private static <T> List<T> inParallel(int threads, int from, int count, IntFunction<T> task) {
        Map<Integer, T> results = new ConcurrentHashMap<>();
        WorkerPool.forEach(threads, count, i -> results.put(i, task.apply(from + i)));
        return IntStream.range(0, count)
                .mapToObj(i -> Objects.requireNonNull(results.get(i)))
                .toList();
    }

    /** The files that have rows. Hive names its parts without an extension, and one may be too short to look regular. */
    private static List<TableStart> tables(List<TableStart> starts) {
        List<TableStart> tables =
                starts.stream().filter(start -> start.first() != null).toList();
        Set<Integer> widths = new HashSet<>();
        tables.stream()
                .filter(start -> !start.stranger())
                .forEach(start -> widths.add(start.fields().size()));
        for (TableStart start : tables.isEmpty() ? starts : tables) {
            if (start.stranger()
                    && (start.fields().size() < 2
                            || !widths.contains(start.fields().size()))) {
                throw LayoutFinder.unknownFormat(start.above().text().path());
            }
        }
        if (tables.isEmpty()) {
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED,
                    starts.getFirst().above().text().path() + " has no rows, not even a header.");
        }
        return tables;
    }

    private static FileSurvey survey(TableStart start, boolean header, long size, int threads, Runnable checkpoint) {
        TextSample.SampleRow first = start.first();
        return first == null
                ? new FileSurvey(start.above(), List.of(), List.of(), List.of())
                : FileSurvey.of(start.layout(header), !first.enclosed(), size, threads, checkpoint);
    }

    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** Merges the columns of a file into those of the table, and returns their names. */
    private List<String> add(FileSurvey survey, List<String> given, Map<String, SharedColumn> columns) {
        survey.notes().forEach(options.notices());
        // A delimiter at the end of every line makes no column.
        int used = given.size();
        while (used > 1 && given.get(used - 1).isEmpty() && !survey.columns().get(used - 1).filled) {
            used--;
        }
        if (used < given.size() && !droppedColumns) {
            droppedColumns = true;
            options.notices()
                    .accept(survey.layout().text().path() + " ends each line with "
                            + Quantities.count(given.size() - used, "column")
                            + " without a name or a value, left out. To keep such a column, name it in a header.");
        }
        List<String> names = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (int i = 0; i < used; i++) {
            String base = given.get(i).isEmpty() ? "column" + i : given.get(i);
            String name = base;
            for (int repeat = 1; !taken.add(key(name)); repeat++) {
                name = base + "_" + repeat;
            }
            ColumnProfile profile = survey.columns().get(i);
            SharedColumn known = columns.putIfAbsent(
                    key(name), new SharedColumn(name, survey.layout().dialect().delimiter(), profile));
            if (known != null) {
                known.profile.merge(profile);
            }
            names.add(known == null ? name : known.name);
        }
        return names;
    }

    public CsvFile open(Path file) {
        SurveyedPart part = Objects.requireNonNull(parts.get(file));
        List<ColumnReading> own = part.names.stream()
                .map(name -> Objects.requireNonNull(readings.get(key(name))))
                .toList();
        Schema schema = new Schema(IntStream.range(0, own.size())
                .mapToObj(i -> new Column(part.names.get(i), own.get(i).type()))
                .toList());
        return new CsvFile(part.stamp, part.layout, part.pieces, schema, own, () -> outdated = true);
    }

    /** Whether a scan has found that a file is no longer what was surveyed. */
    boolean isOutdated() {
        return outdated;
    }
}
