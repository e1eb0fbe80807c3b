package dev.bitloom.internal.csv.spi;

import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.BatchSource;
import java.nio.file.Path;

/** Writes rows as a text file. The type of its options is a parameter because their package uses this one. */
public interface TextExporter<O> {
    /** Leaves the source open, and returns how many rows it had. */
    long write(BatchSource rows, long expectedRows, Path file, O format, WriteOptions options);
}
