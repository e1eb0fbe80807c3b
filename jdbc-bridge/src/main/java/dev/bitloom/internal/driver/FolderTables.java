package dev.bitloom.internal.driver;

import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.files.find.TableLogs;
import dev.bitloom.query.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes a table of a file or a glob, or one of each data file and subfolder of a folder. */
public final class FolderTables {
    // Where files differ only in extension, the earliest here gets the plain name.
    private static final List<String> EXTENSIONS = List.of(
            ".loom",
            ".parquet",
            ".pq",
            ".arrow",
            ".arrows",
            ".feather",
            ".ipc",
            ".csv",
            ".tsv",
            ".csv.gz",
            ".tsv.gz",
            ".csv.zst",
            ".tsv.zst");

    private FolderTables() {}

    public static void load(Database database, String location) {
        Path path = Path.of(expanded(location));
        List<Path> entries = Files.isDirectory(path) ? entries(path) : List.of(path);
        if (entries.stream()
                .anyMatch(entry -> Files.isDirectory(entry) && fileName(entry).contains("="))) {
            entries = List.of(path);
        }
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        database.tableNames().forEach(taken::add);
        for (Path entry : entries) {
            if (taken.add(tableName(entry))) {
                database.load(tableName(entry), entry);
            } else {
                // Most likely the source of a .loom file, and not worth holding twice.
                database.attach(fileName(entry).replace('.', '_'), entry);
            }
        }
    }

    static String expanded(String location) {
        return location.startsWith("~/") ? System.getProperty("user.home") + location.substring(1) : location;
    }

    /** A file's name without its extension, or for a glob that of the folder in which it starts. */
    public static String tableName(Path source) {
        Path path = source.toAbsolutePath().normalize();
        while (!Files.exists(path) && path.toString().matches("(?s).*[*?\\[{].*") && path.getParent() != null) {
            path = path.getParent();
        }
        String name = fileName(path);
        int known = rank(path);
        int end = known >= 0 ? name.length() - EXTENSIONS.get(known).length() : name.lastIndexOf('.');
        return end <= 0 || Files.isDirectory(path) ? name : name.substring(0, end);
    }

    private static List<Path> entries(Path folder) {
        TableLogs.requireNone(folder);
        try (Stream<Path> listed = Files.list(folder)) {
            return listed.filter(entry ->
                            !fileName(entry).startsWith(".") && !fileName(entry).startsWith("_"))
                    .filter(entry -> Files.isDirectory(entry)
                            ? !Files.isSymbolicLink(entry) && !entries(entry).isEmpty()
                            : rank(entry) >= 0)
                    .sorted(Comparator.comparingInt(FolderTables::rank).thenComparing(Comparator.naturalOrder()))
                    .toList();
        } catch (IOException e) {
            throw FileErrors.reading(folder, e);
        }
    }

    private static int rank(Path file) {
        String name = fileName(file).toLowerCase(Locale.ROOT);
        return IntStream.range(0, EXTENSIONS.size())
                .filter(i -> name.endsWith(EXTENSIONS.get(i)))
                .findFirst()
                .orElse(-1);
    }

    private static String fileName(Path path) {
        return String.valueOf(path.getFileName());
    }
}
