package dev.bitloom.internal.csv;

import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the table is in a text file.
 *
 * @param skippedLines the lines before the first row of data
 * @param names a name for each column; an empty one where the header has none
 */
record Layout(Path file, Charset charset, Records.Dialect dialect, int skippedLines, List<String> names) {
    Records open(int linesToSkip) throws IOException {
        return new Records(
                file, new InputStreamReader(Encodings.bytes(file), charset.newDecoder()), dialect, linesToSkip);
    }

    /** The same table with a quote as an ordinary character, or null if it has no tabs or its first line has quotes. */
    @Nullable
    Layout withoutQuoting() throws IOException {
        if (dialect.delimiter() != '\t') {
            return null;
        }
        Layout plain =
                new Layout(file, charset, new Records.Dialect('\t', false, dialect.trim(), false), skippedLines, names);
        try (Records records = plain.open(Math.max(0, skippedLines - 1))) {
            List<String> first = records.next();
            return first == null || first.stream().anyMatch(field -> field.startsWith("\"")) ? null : plain;
        }
    }
}
