package dev.bitloom.internal.source;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.arrow.IpcFile;
import dev.bitloom.internal.csv.CsvFiles;
import dev.bitloom.internal.file.Envelope;
import dev.bitloom.internal.file.FileErrors;
import dev.bitloom.internal.parquet.ParquetFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The formats of input files. A file is known by its first bytes, whatever its name. */
public enum Format {
    LOOM,
    PARQUET,
    ARROW,
    /** Anything without magic bytes, which the CSV reader may still refuse. */
    TEXT;

    private static final int HEAD = 16;

    /** Throws if the file cannot be read or is empty. */
    public static Format of(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw FileErrors.reading(file, new IOException("it is not a regular file. Save its content to one"));
        }
        byte[] head;
        try (InputStream in = Files.newInputStream(file)) {
            head = in.readNBytes(HEAD);
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
        String text = new String(head, StandardCharsets.ISO_8859_1);
        if (Envelope.opens(head)) {
            return LOOM;
        }
        // A CSV header may start with PARENT.
        boolean words = head.length > 4
                && head[4] != ' '
                && text.chars().allMatch(c -> c >= ' ' || c == '\t' || c == '\n' || c == '\r');
        if (!words && (text.startsWith("PAR1") || text.startsWith("PARE"))) {
            return PARQUET;
        }
        if (text.startsWith("ARROW1") || text.startsWith("\u00FF\u00FF\u00FF\u00FF")) {
            return ARROW;
        }
        if (head.length == 0) {
            throw new BitloomException(BitloomException.Kind.UNSUPPORTED, file + " is empty.");
        }
        return TEXT;
    }

    /** Reads the schema. Each format's classes load only when one of its files is opened. */
    public DataFile open(Path file) {
        return switch (this) {
            case LOOM -> new MappedLoom(file);
            case PARQUET -> ParquetFile.open(file);
            case ARROW -> IpcFile.open(file);
            case TEXT -> new CsvFiles(List.of(file), CsvOptions.defaults(), () -> {}).open(file);
        };
    }
}
