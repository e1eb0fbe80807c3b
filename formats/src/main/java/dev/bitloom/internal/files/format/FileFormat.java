package dev.bitloom.internal.files.format;

import dev.bitloom.internal.arrow.ipc.IpcFile;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.file.LoomEnvelope;
import dev.bitloom.internal.files.input.DataFile;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.loom.LoomDataFile;
import dev.bitloom.internal.parquet.read.ParquetFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** The formats of input files. A file is known by its first bytes, whatever its name. */
public enum FileFormat {
    LOOM,
    PARQUET,
    ARROW,
    /** Anything without magic bytes, which the CSV reader may still refuse. */
    TEXT;

    private static final int HEAD = 16;

    /** Throws if the file cannot be read. */
    public static FileFormat of(Path file) {
        byte[] head;
        try (InputStream in = Files.newInputStream(file)) {
            head = in.readNBytes(HEAD);
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
        String text = new String(head, StandardCharsets.ISO_8859_1);
        if (LoomEnvelope.opens(head)) {
            return LOOM;
        }
        // A CSV header may start with PARENT.
        boolean words = head.length > 4
                && head[4] != ' '
                && text.chars().allMatch(c -> c >= ' ' || c == '\t' || c == '\n' || c == '\r');
        if (!words && (text.startsWith("PAR1") || text.startsWith("PARE"))) {
            return PARQUET;
        }
        if (text.startsWith("ARROW1")
                || (!words && text.startsWith("FEA1"))
                || text.startsWith("\u00FF\u00FF\u00FF\u00FF")) {
            return ARROW;
        }
        return TEXT;
    }

    public static FileFormat of(DataFile binary) {
        return binary instanceof LoomDataFile ? LOOM : binary instanceof ParquetFile ? PARQUET : ARROW;
    }

    /** Reads the metadata of a binary file. Each format's classes load only when one of its files is opened. */
    public DataFile read(InputFile input, boolean binaryAsString, Consumer<String> notices) {
        return switch (this) {
            case LOOM -> new LoomDataFile(input);
            case PARQUET -> ParquetFile.read(input, binaryAsString);
            case ARROW -> IpcFile.read(input, notices);
            case TEXT -> throw new IllegalStateException("Text files are surveyed together");
        };
    }
}
