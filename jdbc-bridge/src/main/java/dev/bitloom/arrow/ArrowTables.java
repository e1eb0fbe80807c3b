package dev.bitloom.arrow;

import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.arrow.VectorRows;
import dev.bitloom.internal.arrow.array.ExportingReader;
import dev.bitloom.internal.arrow.ipc.IpcExport;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.table.TableLoader;
import dev.bitloom.internal.table.TableScan;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Table;
import java.nio.file.Path;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.ValueVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/**
 * Converts between tables and Arrow. Everything is copied: what is passed in stays the caller's, and what comes back is
 * the caller's to close. Threads may call these methods at once.
 *
 * <p>A round trip keeps each column's type, unit, zone, nullability and metadata. Dictionary and run-end vectors come
 * back as plain vectors of their values. A column of an unsupported type is a
 * {@link dev.bitloom.error.BitloomException} that names it.
 */
public final class ArrowTables {
    private ArrowTables() {}

    /** A table of one column, under the balanced policy. */
    public static Table from(ValueVector vector) {
        return from(VectorSchemaRoot.of((FieldVector) vector));
    }

    /** A table of the root's rows, under the balanced policy. */
    public static Table from(VectorSchemaRoot root) {
        return from(root, null, Policy.BALANCED);
    }

    /** A table of the root's rows. The provider is needed only for dictionary-encoded vectors. */
    public static Table from(VectorSchemaRoot root, @Nullable DictionaryProvider dictionaries, Policy policy) {
        return load(VectorRows.of(root, dictionaries), policy);
    }

    /** A table of the reader's remaining batches, under the balanced policy. */
    public static Table from(ArrowReader reader) {
        return from(reader, Policy.BALANCED);
    }

    /** A table of the reader's remaining batches, which are encoded as they come. */
    public static Table from(ArrowReader reader, Policy policy) {
        return load(VectorRows.of(reader), policy);
    }

    static Table load(BatchSource source, Policy policy) {
        try (source) {
            return TableLoader.load(source, policy, Runtime.getRuntime().availableProcessors());
        }
    }

    /** One whole column, counted from 0, as a vector. No buffer of it may exceed 2 GB. */
    public static FieldVector toVector(Table table, int column, BufferAllocator allocator) {
        try (BatchSource scan = new TableScan(table, new int[] {column})) {
            return ExportingReader.collect(scan, allocator).getVector(0);
        }
    }

    /** The whole table as one batch. For a large table, {@link #toReader} needs far less memory. */
    public static VectorSchemaRoot toRoot(Table table, BufferAllocator allocator) {
        try (BatchSource scan = new TableScan(table)) {
            return ExportingReader.collect(scan, allocator);
        }
    }

    /** The rows that the table has now, a batch at a time. The reader is for one thread, and may outlive the table. */
    public static ArrowReader toReader(Table table, BufferAllocator allocator) {
        return new ExportingReader(new TableScan(table), allocator);
    }

    /** Writes an Arrow IPC file, and returns the number of rows. A failure leaves any earlier file as it was. */
    public static long export(Table table, Path file, WriteOptions options) {
        long rows = table.rowCount();
        try (BatchSource scan = new TableScan(table)) {
            return IpcExport.write(scan, rows, file, options);
        }
    }
}
