package dev.bitloom.internal.csv;

import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;

/**
 * Where the table is in a text file.
 *
 * @param skippedLines the lines before the first row of data
 * @param names a name for each column; an empty one where the header has none
 */
record Layout(Path file, Charset charset, Records.Dialect dialect, int skippedLines, List<String> names) {
    Records open() throws IOException {
        return new Records(
                file, new InputStreamReader(Encodings.bytes(file), charset.newDecoder()), dialect, skippedLines);
    }
}
