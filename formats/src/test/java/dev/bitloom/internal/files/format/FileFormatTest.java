package dev.bitloom.internal.files.format;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.file.ExportFormat;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FileFormatTest {
    @ParameterizedTest
    @EnumSource
    void hasExactlyOneWriterForEachPublicName(ExportFormat name) {
        assertEquals(
                1,
                Stream.of(FileFormat.values())
                        .filter(format -> format.writes(name))
                        .count());
    }

    // A # stands for a zero byte.
    @ParameterizedTest
    @CsvSource({
        "PAR1#, PARQUET",
        "PARE#, PARQUET",
        "PARENT;CHILD, TEXT",
        "PAR1;PAR2, TEXT",
        "PARENT\u00e9, TEXT",
        "ARROW1##, ARROW",
        "FEA1#, ARROW",
        "FEA1;FEA2, TEXT",
        "\u00ff\u00ff\u00ff\u00ff#, ARROW",
        "P, TEXT"
    })
    void knowsAFileByItsFirstBytes(String head, FileFormat format, @TempDir Path folder) throws IOException {
        Path file =
                Files.writeString(folder.resolve("data.loom"), head.replace('#', '\0'), StandardCharsets.ISO_8859_1);
        assertEquals(format, FileFormat.of(file));
    }
}
