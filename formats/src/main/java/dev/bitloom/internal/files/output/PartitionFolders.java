package dev.bitloom.internal.files.output;

import dev.bitloom.internal.tablefile.PartitionNames;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes the {@code key=value} folders of one write, and names the files in them. */
final class PartitionFolders {
    private static final int MAX_NAME_BYTES = 255;

    private record Key(Path parent, String value) {}

    private final Path root;
    private final List<String> columns;
    private final Consumer<String> notices;
    private final Map<Key, Path> made = new HashMap<>();
    // Some file systems treat different keys as one name, as by ignoring case. Such keys share a counter, so that their
    // files do not collide if the folder is copied there.
    private final Map<String, Integer> files = new HashMap<>();
    private final Set<String> noted = new HashSet<>();

    PartitionFolders(Path root, List<String> columns, Consumer<String> notices) {
        this.root = root;
        this.columns = columns;
        this.notices = notices;
    }

    /** A new name in the folder of these values, one for each column. The order of the names is that of the calls. */
    Path nextFile(List<@Nullable String> values, String extension) throws IOException {
        Path folder = root;
        StringBuilder marks = new StringBuilder();
        for (int i = 0; i < columns.size(); i++) {
            String value = Objects.requireNonNullElse(values.get(i), "");
            if (value.isEmpty() && values.get(i) != null) {
                marks.append(PartitionNames.emptyMark(columns.size() - i));
                note("The key \"" + columns.get(i)
                        + "\" is empty in some rows. Spark refuses a folder without a value, so they are in "
                        + PartitionNames.NULL + ". Bitloom reads them back as empty, and other programs as null.");
            }
            Key key = new Key(folder, value);
            folder = made.containsKey(key) ? made.get(key) : create(folder, columns.get(i), value);
            made.put(key, folder);
        }
        String folded = Normalizer.normalize(values.toString(), Normalizer.Form.NFD)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT);
        int number = files.merge(folded, 1, Integer::sum) - 1;
        return folder.resolve(String.format(Locale.ROOT, "data_%05d%s.%s", number, marks, extension));
    }

    /** If the file system takes the name for that of another key, as by ignoring case, more of it is escaped. */
    private Path create(Path parent, String column, String value) throws IOException {
        try {
            return createNamed(parent, column, value.isEmpty() ? PartitionNames.NULL : PartitionNames.escape(value));
        } catch (FileAlreadyExistsException taken) {
            return createEscaped(parent, column, value);
        }
    }

    private Path createEscaped(Path parent, String column, String value) throws IOException {
        try {
            return createNamed(parent, column, PartitionNames.escape(value, c -> c < 0x80));
        } catch (FileAlreadyExistsException taken) {
            note("The file system cannot tell some values of the key \"" + column
                    + "\" apart, so their folders are escaped. Spark's Parquet source misreads those.");
            return createNamed(parent, column, PartitionNames.escape(value, _ -> true));
        }
    }

    private static Path createNamed(Path parent, String column, String escaped) throws IOException {
        // DuckDB decodes only the value, so a space in the column's name stays.
        String name = PartitionNames.escape(column).replace("%20", " ") + "=" + escaped;
        int bytes = name.getBytes(StandardCharsets.UTF_8).length;
        try {
            return Files.createDirectory(child(parent, name));
        } catch (FileSystemException refused) {
            if (bytes > MAX_NAME_BYTES && !(refused instanceof FileAlreadyExistsException)) {
                throw new IOException(
                        "a value of the key \"" + column + "\" makes a folder name of " + bytes
                                + " bytes, which is too long",
                        refused);
            }
            throw refused;
        }
    }

    /** Java encodes a name by the locale, which may lack its characters. A URI gives its bytes in UTF-8. */
    private static Path child(Path parent, String name) {
        return Path.of(
                URI.create(parent.toUri() + PartitionNames.escape(name, c -> c == '%' || c == ' ' || c >= 0x80)));
    }

    private void note(String notice) {
        if (noted.add(notice)) {
            notices.accept(notice);
        }
    }
}
