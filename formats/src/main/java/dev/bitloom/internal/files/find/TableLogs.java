package dev.bitloom.internal.files.find;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.disk.FileErrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Recognises the table formats that keep a log. Their folders also hold files whose rows have been removed. */
public final class TableLogs {
    private static final Pattern DUCKLAKE_FILE = Pattern.compile("ducklake-[0-9a-f-]{36}(-delete)?\\.parquet");
    private static final Pattern HIVE_TRANSACTION =
            Pattern.compile("(base_0\\d{6}|(delete_)?delta_0\\d{6}_\\d{7})(_v?\\d+)?");

    private final Set<Path> checked = new HashSet<>();
    private final Consumer<String> notices;

    TableLogs(Consumer<String> notices) {
        this.notices = notices;
    }

    /** Throws if a folder whose files would each be a table is a table with a log. */
    public static void requireNone(Path folder) {
        try {
            new TableLogs(_ -> {}).refuse(folder);
        } catch (IOException e) {
            throw FileErrors.reading(folder, e);
        }
    }

    /** Throws if a folder, or any above it, is such a table. */
    void refuse(Path folder) throws IOException {
        for (Path at = folder.toAbsolutePath().normalize(); at != null && checked.add(at); at = at.getParent()) {
            String format = formatOf(at);
            if (format != null) {
                throw refusal(at, format);
            }
            // This log only adds files, so all of them count unless a task has failed.
            if (Files.isDirectory(at.resolve("_spark_metadata"))) {
                notices.accept(
                        at
                                + " is the output of a Spark stream. Bitloom does not read its log, so rows that a failed task left there are counted.");
            }
        }
    }

    /** Throws if a file that was found in a folder belongs to such a table. */
    void refuseMember(Path file) throws IOException {
        Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
        refuse(folder);
        if (DUCKLAKE_FILE.matcher(String.valueOf(file.getFileName())).matches()) {
            throw refusal(folder, "part of a DuckLake");
        }
    }

    private static @Nullable String formatOf(Path folder) throws IOException {
        if (Files.isDirectory(folder.resolve("_delta_log"))) {
            return "a Delta Lake";
        }
        if (Files.isDirectory(folder.resolve(".hoodie"))) {
            return "an Apache Hudi";
        }
        if (Files.exists(folder.resolve("schema").resolve("schema-0"))) {
            return "an Apache Paimon";
        }
        if (HIVE_TRANSACTION.matcher(String.valueOf(folder.getFileName())).matches()) {
            return "part of a transactional Hive";
        }
        return isIceberg(folder.resolve("metadata")) ? "an Apache Iceberg" : null;
    }

    private static BitloomException refusal(Path folder, String format) {
        return new BitloomException(
                BitloomException.Kind.UNSUPPORTED,
                folder + " is " + format
                        + " table. Only its log says which files count, and Bitloom does not read that. "
                        + "Export the table to plain Parquet, or name a single file.");
    }

    private static boolean isIceberg(Path metadata) throws IOException {
        if (!Files.isDirectory(metadata) || !Files.isReadable(metadata)) {
            return false;
        }
        try (Stream<Path> files = Files.list(metadata)) {
            return files.anyMatch(
                    file -> String.valueOf(file.getFileName()).matches("v?\\d.*\\.metadata\\.json(\\.gz)?"));
        }
    }
}
