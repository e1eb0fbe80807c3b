package dev.bitloom.internal.files.scan;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.csv.read.CsvFiles;
import dev.bitloom.internal.csv.read.SurveyCache;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.disk.FileStamp;
import dev.bitloom.internal.files.find.FileFinder;
import dev.bitloom.internal.files.find.StrayFiles;
import dev.bitloom.internal.files.format.FileFormat;
import dev.bitloom.internal.files.input.DataFile;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.tablefile.FileLocation;
import dev.bitloom.internal.tablefile.FileResolver;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Opens files, folders and globs as tables, and remembers their metadata while they are unchanged. Threads share it. */
public final class FileOpener implements FileResolver {
    private static final int MAX_REMEMBERED = 1 << 16;

    private record Key(Path file, boolean binaryAsString) {}

    private record Remembered(FileStamp stamp, FileFormat format, SoftReference<DataFile> file) {}

    private final SurveyCache surveys;
    private final Consumer<String> notices;
    private final Map<Key, Remembered> footers = new ConcurrentHashMap<>();
    private final StatisticsPolicy statistics;

    /**
     * Notices about folders also go to the notices of the CSV options. Text files are surveyed on up to this many
     * threads.
     */
    public FileOpener(CsvOptions csv, int threads, boolean ignoresStatistics) {
        surveys = new SurveyCache(csv, threads);
        notices = csv.notices();
        statistics = new StatisticsPolicy(ignoresStatistics, notices);
    }

    public FileOpener(CsvOptions csv, int threads) {
        this(csv, threads, false);
    }

    public FileOpener(CsvOptions csv) {
        this(csv, Runtime.getRuntime().availableProcessors());
    }

    @Override
    public FileSet open(FileLocation location, Runnable checkpoint) {
        return open(location, FileFinder.expand(location, notices), checkpoint);
    }

    /** Opens what is to be converted. An earlier output among the sources would add its rows a second time. */
    public FileSet openFor(Path target, FileLocation location) {
        List<Path> files = FileFinder.expand(location, notices);
        try {
            for (Path file : files.size() > 1 && Files.exists(target) ? files : List.<Path>of()) {
                if (Files.isSameFile(file, target)) {
                    throw new BitloomException(
                            BitloomException.Kind.INVALID,
                            target + " is among the files of " + location
                                    + ". Write it elsewhere, or choose the sources with a glob.");
                }
            }
        } catch (IOException e) {
            throw FileErrors.reading(location, e);
        }
        return open(location, files, () -> {});
    }

    private FileSet open(FileLocation location, List<Path> paths, Runnable checkpoint) {
        InputFile held = paths.size() == 1 ? InputFile.hold(paths.getFirst()) : null;
        try {
            return new FileSet(members(location, paths, held, checkpoint), held, statistics, notices, checkpoint);
        } catch (RuntimeException | Error e) {
            if (held != null) {
                held.close();
            }
            throw e;
        }
    }

    private List<MemberFile> members(
            FileLocation location, List<Path> paths, @Nullable InputFile held, Runnable checkpoint) {
        boolean asText = location.binaryAsString();
        Map<FileStamp, FileFormat> formats = new LinkedHashMap<>();
        Map<FileStamp, DataFile> known = new HashMap<>();
        for (Path path : paths) {
            checkpoint.run();
            FileStamp stamp = held == null ? FileStamp.of(path) : held.stamp();
            Remembered footer = footers.get(new Key(stamp.file(), asText));
            if (footer != null && footer.stamp.equals(stamp) && footer.file.get() instanceof DataFile file) {
                formats.put(stamp, footer.format);
                known.put(stamp, file);
            } else {
                formats.put(stamp, stamp.size() == 0 ? FileFormat.TEXT : FileFormat.of(path));
            }
        }
        List<FileStamp> kept = StrayFiles.drop(location, formats, notices);
        if (formats.get(kept.getFirst()) == FileFormat.TEXT) {
            CsvFiles text = surveys.of(kept.stream().map(FileStamp::file).toList(), checkpoint);
            return kept.stream()
                    .map(stamp -> {
                        DataFile file = text.open(stamp.file());
                        return new MemberFile(stamp, FileFormat.TEXT, file, () -> file);
                    })
                    .toList();
        }
        List<MemberFile> members = new ArrayList<>();
        for (FileStamp stamp : kept) {
            checkpoint.run();
            FileFormat format = Objects.requireNonNull(formats.get(stamp));
            Supplier<DataFile> reader = () -> read(stamp, format, held, asText);
            DataFile file = known.remove(stamp);
            members.add(new MemberFile(stamp, format, file == null ? reader.get() : file, reader));
        }
        return members;
    }

    private DataFile read(FileStamp stamp, FileFormat format, @Nullable InputFile held, boolean binaryAsString) {
        boolean settled = stamp.isSettled(Instant.now());
        DataFile file;
        try (InputFile own = held == null ? new InputFile(stamp) : null) {
            file = format.read(Objects.requireNonNull(held == null ? own : held), binaryAsString, notices);
        } catch (BitloomException failure) {
            throw stamp.isOverwritten() ? stamp.changed() : failure;
        }
        if (footers.size() >= MAX_REMEMBERED) {
            footers.clear();
        }
        if (settled) {
            footers.put(
                    new Key(stamp.file(), binaryAsString), new Remembered(stamp, format, new SoftReference<>(file)));
        }
        return file;
    }
}
