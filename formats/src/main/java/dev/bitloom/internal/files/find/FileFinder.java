package dev.bitloom.internal.files.find;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.tablefile.FileLocation;
import java.io.IOException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Expands a file, a folder or a glob to files, in the order of their paths. */
public final class FileFinder {
    // A Path has already dropped the second slash. One letter is a Windows drive.
    private static final Pattern URL = Pattern.compile("[A-Za-z][A-Za-z0-9+]+:/");

    private FileFinder() {}

    public static List<Path> expand(FileLocation given, Consumer<String> notices) {
        TableLogs logs = new TableLogs(notices);
        String location = given.text();
        FileSystem system =
                given.path() == null ? FileSystems.getDefault() : given.path().getFileSystem();
        boolean local = system == FileSystems.getDefault();
        try {
            if (location.isBlank()) {
                throw new BitloomException(BitloomException.Kind.NOT_FOUND, "The file name is empty.");
            }
            if (local && URL.matcher(location).lookingAt() && !exists(system, location)) {
                // The rest of a URL may hold a password.
                throw new BitloomException(
                        BitloomException.Kind.UNSUPPORTED,
                        "A URL (" + location.substring(0, location.indexOf(':'))
                                + ":) is not supported. Give the path of a local file, or from Java a Path of any file system.");
            }
            String text = local ? FileLocation.expandHome(location) : location;
            int wildcard = firstWildcard(text);
            // A name that exists is taken as it is, whatever its characters.
            if (wildcard >= 0 && !exists(system, text)) {
                return some(glob(system, text, wildcard), logs, "No file matches " + location + ".");
            }
            Path path = local || given.path() == null ? Path.of(text) : given.path();
            if (!Files.isDirectory(path)) {
                return List.of(path);
            }
            logs.refuse(path);
            return some(below(path), logs, "The folder " + location + " has no data files.");
        } catch (IOException e) {
            throw FileErrors.reading(location, e);
        } catch (InvalidPathException | PatternSyntaxException e) {
            throw new BitloomException(BitloomException.Kind.INVALID, location + " is not a valid path or glob.", e);
        }
    }

    private static boolean exists(FileSystem system, String text) {
        try {
            return Files.exists(system.getPath(text));
        } catch (InvalidPathException notOnThisSystem) {
            return false;
        }
    }

    private static int firstWildcard(String text) {
        for (int i = 0; i < text.length(); i++) {
            if ("*?[{".indexOf(text.charAt(i)) >= 0) {
                return i;
            }
        }
        return -1;
    }

    private static List<Path> some(List<Path> files, TableLogs logs, String otherwise) throws IOException {
        if (files.isEmpty()) {
            throw new BitloomException(BitloomException.Kind.NOT_FOUND, otherwise);
        }

        for (Path file : files) {
            logs.refuseMember(file);
        }
        return files;
    }

    private static List<Path> glob(FileSystem system, String text, int wildcard) throws IOException {
        String slashed = text.replace(system.getSeparator(), "/");
        int split = slashed.lastIndexOf('/', wildcard) + 1;
        Set<Path> found = new TreeSet<>();
        match(
                system.getPath(text.substring(0, split)),
                List.of(slashed.substring(split).split("/+")),
                found);
        return List.copyOf(found);
    }

    // A level at a time, so that only the folders that can match are listed.
    private static void match(Path path, List<String> patterns, Set<Path> found) throws IOException {
        if (patterns.isEmpty()) {
            found.addAll(Files.isDirectory(path) ? below(path) : List.of(path));
            return;
        }
        if (!Files.isDirectory(path)) {
            return;
        }
        String pattern = patterns.getFirst();
        List<String> rest = patterns.subList(1, patterns.size());
        boolean anyDepth = pattern.equals("**");
        if (anyDepth) {
            match(path, rest, found);
        }
        PathMatcher matcher = path.getFileSystem().getPathMatcher("glob:" + pattern);
        for (Path child : children(path, isHidden(pattern))) {
            if (anyDepth ? !Files.isSymbolicLink(child) : matcher.matches(child.getFileName())) {
                match(child, anyDepth ? patterns : rest, found);
            }
        }
    }

    private static List<Path> below(Path folder) throws IOException {
        List<Path> files = new ArrayList<>();
        for (Path child : children(folder, false)) {
            if (!Files.isDirectory(child)) {
                files.add(child);
            } else if (!Files.isSymbolicLink(child) || !folder.toRealPath().startsWith(child.toRealPath())) {
                files.addAll(below(child));
            }
        }
        return files;
    }

    private static List<Path> children(Path folder, boolean hiddenToo) throws IOException {
        try (Stream<Path> listed = Files.list(folder)) {
            return listed.filter(child -> hiddenToo || !isHidden(String.valueOf(child.getFileName())))
                    .sorted()
                    .toList();
        }
    }

    // Spark, Hive and Hadoop keep markers and unfinished work under such names. A partition folder is never hidden,
    // whatever its key starts with.
    private static boolean isHidden(String name) {
        return name.startsWith(".") || name.endsWith("_$folder$") || (name.startsWith("_") && !name.contains("="));
    }
}
