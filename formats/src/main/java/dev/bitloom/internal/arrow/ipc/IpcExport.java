package dev.bitloom.internal.arrow.ipc;

import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.arrow.array.Allocators;
import dev.bitloom.internal.arrow.array.ExportingReader;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.disk.AtomicFile;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Writes Arrow IPC files. */
public final class IpcExport {
    private IpcExport() {}

    /** Writes all rows of a source, which stays open. Returns how many there were. */
    public static long write(BatchSource source, long expectedRows, Path file, WriteOptions options) {
        AtomicLong rows = new AtomicLong();
        try (BufferAllocator allocator = Allocators.root()) {
            AtomicFile.write(file, options.overwrite(), out -> {
                ArrowReader reader = new ExportingReader(new JoinedBatches(source), allocator);
                try {
                    VectorSchemaRoot root = reader.getVectorSchemaRoot();
                    // Not closed, since that would close the stream before it is synced.
                    ArrowFileWriter writer = new ArrowFileWriter(
                            root,
                            null,
                            Channels.newChannel(out),
                            source.schema().metadata());
                    writer.start();
                    while (reader.loadNextBatch()) {
                        writer.writeBatch();
                        options.progress().update(rows.addAndGet(root.getRowCount()), expectedRows);
                    }
                    writer.end();
                } finally {
                    reader.close(false);
                }
            });
        }
        return rows.get();
    }
}
