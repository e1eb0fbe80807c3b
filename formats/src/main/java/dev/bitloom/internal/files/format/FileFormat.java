package dev.bitloom.internal.files.format;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.file.ExportFormat;
import dev.bitloom.internal.arrow.ipc.IpcExport;
import dev.bitloom.internal.arrow.ipc.IpcFile;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.csv.CsvOptionText;
import dev.bitloom.internal.csv.write.CsvExport;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.file.LoomEnvelope;
import dev.bitloom.internal.files.input.DataFile;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.loom.LoomDataFile;
import dev.bitloom.internal.loom.LoomImport;
import dev.bitloom.internal.parquet.read.ParquetFile;
import dev.bitloom.internal.parquet.write.ParquetExport;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The file formats. Each constant is the whole definition of one: how its files are recognised, read and written, and
 * which options of {@code COPY} it takes. A file that is read is known by its first bytes, whatever its name, and the
 * constants are asked in order. A format's reader and writer are loaded only when one of its files is opened.
 */
public enum FileFormat {
    LOOM {
        @Override
        boolean recognizes(byte[] head) {
            return LoomEnvelope.opens(head);
        }

        @Override
        public DataFile read(InputFile input, boolean binaryAsString, Consumer<String> notices) {
            return new LoomDataFile(input);
        }

        @Override
        boolean writes(ExportFormat name) {
            return name == ExportFormat.LOOM;
        }

        @Override
        long write(BatchSource rows, long expectedRows, Path file, FileExport how) {
            return LoomImport.write(rows, expectedRows, file, how.options());
        }
    },

    PARQUET {
        @Override
        boolean recognizes(byte[] head) {
            // PARE marks an encrypted footer, but a CSV header may also start with PARENT.
            return (startsWith(head, "PAR1") || startsWith(head, "PARE")) && !looksLikeText(head);
        }

        @Override
        public DataFile read(InputFile input, boolean binaryAsString, Consumer<String> notices) {
            return ParquetFile.read(input, binaryAsString);
        }

        @Override
        boolean writes(ExportFormat name) {
            return name == ExportFormat.PARQUET;
        }

        @Override
        FileExport configure(FileExport export, CopyOptions given) {
            ParquetExport.Layout usual = export.parquet();
            String rows = Objects.requireNonNullElse(given.take("row_group_size"), String.valueOf(usual.groupRows()));
            if (!rows.matches("[1-9]\\d{0,8}")) {
                throw new IllegalArgumentException("ROW_GROUP_SIZE must be from 1 to 999999999, not " + rows);
            }
            String codec = Objects.requireNonNullElse(given.take("compression"), usual.codec());
            ParquetExport.Layout layout = new ParquetExport.Layout(codec, Integer.parseInt(rows));
            return new FileExport(export.format(), export.csv(), layout, export.options());
        }

        @Override
        long write(BatchSource rows, long expectedRows, Path file, FileExport how) {
            return ParquetExport.write(rows, expectedRows, file, how.parquet(), how.options());
        }
    },

    ARROW {
        @Override
        boolean recognizes(byte[] head) {
            // An IPC file, a Feather file of version 1, or the marker that starts a message of an IPC stream.
            return startsWith(head, "ARROW1")
                    || (startsWith(head, "FEA1") && !looksLikeText(head))
                    || startsWith(head, "\u00FF\u00FF\u00FF\u00FF");
        }

        @Override
        public DataFile read(InputFile input, boolean binaryAsString, Consumer<String> notices) {
            return IpcFile.read(input, notices);
        }

        @Override
        boolean writes(ExportFormat name) {
            return name == ExportFormat.ARROW;
        }

        @Override
        long write(BatchSource rows, long expectedRows, Path file, FileExport how) {
            return IpcExport.write(rows, expectedRows, file, how.options());
        }
    },

    /** CSV and TSV. It comes last and takes any file, which its reader may still refuse. */
    TEXT {
        @Override
        boolean recognizes(byte[] head) {
            return true;
        }

        @Override
        public DataFile read(InputFile input, boolean binaryAsString, Consumer<String> notices) {
            throw new IllegalStateException("Text files have no metadata: those of a table are surveyed together");
        }

        @Override
        boolean writes(ExportFormat name) {
            return name == ExportFormat.CSV || name == ExportFormat.TSV;
        }

        @Override
        FileExport configure(FileExport export, CopyOptions given) {
            CsvOptions csv = export.csv()
                    .withHeader(given.takeFlag("header", true))
                    .withRawText(given.takeFlag("raw_text", false));
            for (String name : List.of("delimiter", "delim", "sep", "null", "nullstr", "compression")) {
                if (given.take(name) instanceof String value) {
                    String option = name.startsWith("null") ? "null" : name.equals("compression") ? name : "delimiter";
                    csv = CsvOptionText.apply(csv, option, value);
                }
            }
            return new FileExport(export.format(), csv, export.parquet(), export.options());
        }

        @Override
        long write(BatchSource rows, long expectedRows, Path file, FileExport how) {
            char delimiter = how.csv().delimiter().orElse(how.format() == ExportFormat.TSV ? '\t' : ',');
            return CsvExport.write(rows, expectedRows, file, how.csv().withDelimiter(delimiter), how.options());
        }
    };

    private static final int HEAD = 16;

    /** Whether a file that starts with these bytes is of this format. There are 16, unless the file is shorter. */
    abstract boolean recognizes(byte[] head);

    /** Reads the metadata of a binary file. The input stays the caller's to close. */
    public abstract DataFile read(InputFile input, boolean binaryAsString, Consumer<String> notices);

    /** Whether this is the format that the public API means by a name. */
    abstract boolean writes(ExportFormat name);

    /** Takes the options of {@code COPY} that belong to this format, and returns the export that they ask for. */
    FileExport configure(FileExport export, CopyOptions given) {
        return export;
    }

    /** Writes one file, or leaves the old one as it was. Returns the number of rows, and leaves their source open. */
    abstract long write(BatchSource rows, long expectedRows, Path file, FileExport how);

    /** The format of an existing file. Throws if the file cannot be read. */
    public static FileFormat of(Path file) {
        byte[] head;
        try (InputStream in = Files.newInputStream(file)) {
            head = in.readNBytes(HEAD);
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
        for (FileFormat format : values()) {
            if (format.recognizes(head)) {
                return format;
            }
        }
        throw new IllegalStateException("The last format must take any file");
    }

    static FileFormat writing(ExportFormat name) {
        for (FileFormat format : values()) {
            if (format.writes(name)) {
                return format;
            }
        }
        throw new IllegalStateException("No format writes " + name);
    }

    private static boolean startsWith(byte[] head, String magic) {
        return new String(head, StandardCharsets.ISO_8859_1).startsWith(magic);
    }

    /** Whether four bytes that could be a magic number are followed by more text, as in the name of a column. */
    private static boolean looksLikeText(byte[] head) {
        for (byte b : head) {
            if (b >= 0 && b < ' ' && b != '\t' && b != '\n' && b != '\r') {
                return false;
            }
        }
        return head.length > 4 && head[4] != ' ';
    }
}
