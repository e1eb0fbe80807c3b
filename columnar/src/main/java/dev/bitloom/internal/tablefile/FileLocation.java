package dev.bitloom.internal.tablefile;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file, a folder or a glob.
 *
 * @param path the same as a path, if a program gave one, which may then be on any file system
 * @param binaryAsString whether Parquet's byte arrays without an annotation are text
 */
public record FileLocation(String text, @Nullable Path path, boolean binaryAsString) {
    public static FileLocation of(String text) {
        return new FileLocation(text, null, false);
    }

    public static FileLocation of(Path path) {
        return new FileLocation(path.toString(), path, false);
    }

    /** Replaces a leading {@code ~/} with the user's home folder, as a shell does. */
    public static String expandHome(String text) {
        return text.startsWith("~/") ? System.getProperty("user.home") + text.substring(1) : text;
    }

    /** The same for a path. One of another file system stays as it is. */
    public static Path expandHome(Path path) {
        return path.getFileSystem() == FileSystems.getDefault() && path.startsWith("~") && path.getNameCount() > 1
                ? Path.of(System.getProperty("user.home")).resolve(path.subpath(1, path.getNameCount()))
                : path;
    }

    @Override
    public String toString() {
        return text;
    }
}
