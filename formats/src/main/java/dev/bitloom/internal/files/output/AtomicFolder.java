package dev.bitloom.internal.files.output;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.disk.AtomicFile;
import dev.bitloom.internal.disk.FileErrors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes a folder of partitions so that no reader sees it half written. It is built under a hidden name beside the
 * target, and then renamed.
 */
final class AtomicFolder {
    // The data files of Bitloom, DuckDB, Spark, pyarrow and Polars, each with Hadoop's checksum, and markers.
    private static final Pattern DATA = Pattern.compile(
            "\\.?(data_\\d+(\\.empty-key-\\d+)*|part-\\d+(-\\p{XDigit}{8}-[\\w-]+(\\.c\\d+)?)?|\\p{XDigit}{32}-\\d+|0\\p{XDigit}{7})"
                    + "(\\.(snappy|zstd|gz|lz4))?\\.(parquet|arrow|feather|ipc|loom|csv|tsv)(\\.(gz|zst))?(\\.crc)?");
    private static final Pattern MARKER = Pattern.compile("\\.?_SUCCESS(\\.crc)?");

    interface Content {
        void writeTo(Path staging) throws IOException;
    }

    private AtomicFolder() {}

    /** The checkpoint runs last before the folder changes, and abandons the write by throwing. */
    static void write(Path folder, boolean overwrite, Runnable checkpoint, Content content) {
        try {
            Path target = Files.exists(folder)
                    ? folder.toRealPath()
                    : folder.toAbsolutePath().normalize();
            requireReplaceable(target, overwrite);
            Path staging = Files.createDirectory(target.resolveSibling(".bitloom-" + UUID.randomUUID() + ".tmp"));
            Thread cleaner = new Thread(() -> delete(staging));
            boolean hooked = AtomicFile.setHook(cleaner, true);
            try {
                content.writeTo(staging);
                requireReplaceable(target, overwrite);
                checkpoint.run();
                if (overwrite && Files.exists(target)) {
                    swap(staging, target);
                } else {
                    Files.move(staging, target, StandardCopyOption.ATOMIC_MOVE);
                }
            } finally {
                delete(staging);
                if (hooked) {
                    AtomicFile.setHook(cleaner, false);
                }
            }
        } catch (IOException e) {
            throw FileErrors.writing(folder, e);
        }
    }

    // Overwriting deletes, so it is kept to folders that hold nothing but partitions and markers.
    private static void requireReplaceable(Path target, boolean overwrite) throws IOException {
        if (!Files.exists(target)) {
            return;
        }
        if (!Files.isDirectory(target)) {
            throw new IOException("it is a file, and partitions need a folder");
        }
        try (Stream<Path> all = Files.walk(target)) {
            for (Iterator<Path> entries = all.skip(1).iterator(); entries.hasNext(); ) {
                Path entry = target.relativize(entries.next());
                if (!overwrite) {
                    throw new BitloomException(
                            BitloomException.Kind.ALREADY_EXISTS,
                            target + " is not empty. Choose another name, or add the option OVERWRITE.");
                }
                if (!isOfPartitions(target, entry)) {
                    throw new BitloomException(
                            BitloomException.Kind.ALREADY_EXISTS,
                            target + " holds " + entry
                                    + ", which is no partition and no file that is written into one, so it is not overwritten.");
                }
            }
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private static boolean isOfPartitions(Path target, Path entry) {
        String name = String.valueOf(entry.getFileName());
        if (Files.isDirectory(target.resolve(entry), LinkOption.NOFOLLOW_LINKS)) {
            return name.indexOf('=') > 0;
        }
        return MARKER.matcher(name).matches()
                || (entry.getNameCount() > 1 && DATA.matcher(name).matches());
    }

    private static void swap(Path staging, Path target) throws IOException {
        Path old = staging.resolveSibling(staging.getFileName() + ".old");
        Files.move(target, old, StandardCopyOption.ATOMIC_MOVE);
        try {
            Files.move(staging, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            Files.move(old, target, StandardCopyOption.ATOMIC_MOVE);
            throw e;
        }
        delete(old);
    }

    private static void delete(Path folder) {
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        } catch (IOException | UncheckedIOException ignored) {
            // It is gone already, or stays hidden from readers.
        }
    }
}
