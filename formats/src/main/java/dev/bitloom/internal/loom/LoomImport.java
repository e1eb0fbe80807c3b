package dev.bitloom.internal.loom;

import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.disk.AtomicFile;
import dev.bitloom.internal.file.LoomWriter;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/** Encodes rows into a {@code .loom} file. A failure leaves any earlier file as it was. */
public final class LoomImport {
    private LoomImport() {}

    /** Returns the number of rows written, and leaves their source open. */
    public static long write(BatchSource source, long expectedRows, Path file, WriteOptions options) {
        AtomicLong written = new AtomicLong();
        AtomicFile.write(file, options.overwrite(), out -> {
            LoomWriter writer = new LoomWriter(
                    out, source.schema(), options.policy(), options.threads(), options.progress()::update);
            written.set(writer.importRows(source, expectedRows));
        });
        return written.get();
    }
}
