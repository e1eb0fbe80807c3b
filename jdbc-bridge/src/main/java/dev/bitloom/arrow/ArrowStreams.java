package dev.bitloom.arrow;

import dev.bitloom.internal.arrow.StreamRows;
import dev.bitloom.internal.arrow.array.ExportingReader;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.query.Result;
import dev.bitloom.query.internal.seam.Engines;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Table;
import java.io.IOException;
import org.apache.arrow.c.ArrowArrayStream;
import org.apache.arrow.c.ArrowSchema;
import org.apache.arrow.c.CDataDictionaryProvider;
import org.apache.arrow.c.Data;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;

/**
 * Query results as Arrow readers, and tables and results through the Arrow C stream interface. Batches are made as the
 * consumer asks for them. Threads may call these methods at once; a reader or stream is for one consumer, and is read
 * once.
 */
public final class ArrowStreams {
    private ArrowStreams() {}

    /** The remaining rows of a result. The caller closes the reader, which closes the result. */
    public static ArrowReader toReader(Result result, BufferAllocator allocator) {
        return new ExportingReader(Engines.batches(result), allocator);
    }

    /** Fills a stream with the rows that a table has now. Whoever consumes the stream releases it. */
    public static void export(Table table, BufferAllocator allocator, ArrowArrayStream stream) {
        Data.exportArrayStream(allocator, ArrowTables.toReader(table, allocator), stream);
    }

    /** Fills a stream with the remaining rows of a result. Whoever consumes the stream releases it, which closes the result. */
    public static void export(Result result, BufferAllocator allocator, ArrowArrayStream stream) {
        Data.exportArrayStream(allocator, toReader(result, allocator), stream);
    }

    /** Consumes and releases a stream. The caller closes the table. */
    public static Table from(ArrowArrayStream stream, BufferAllocator allocator, Policy policy) {
        if (stream.snapshot().release == 0) {
            throw new IllegalStateException("The stream has been released");
        }
        try (CDataDictionaryProvider dictionaries = new CDataDictionaryProvider();
                ArrowSchema schema = ArrowSchema.allocateNew(allocator)) {
            stream.getSchema(schema);
            return ArrowTables.load(
                    StreamRows.of(stream, Data.importSchema(allocator, schema, dictionaries), dictionaries), policy);
        } catch (IOException e) {
            throw FileErrors.reading("the Arrow stream", e);
        } finally {
            stream.release();
            stream.close();
        }
    }
}
