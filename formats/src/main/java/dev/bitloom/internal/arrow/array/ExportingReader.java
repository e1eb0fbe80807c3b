package dev.bitloom.internal.arrow.array;

import dev.bitloom.internal.arrow.type.ArrowTypes;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.table.Schema;
import java.io.IOException;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;

/** A source of batches as an Arrow reader. Closing the reader closes the source. For one thread. */
public final class ExportingReader extends ArrowReader {
    private final BatchSource source;
    private long bytes;

    public ExportingReader(BatchSource source, BufferAllocator allocator) {
        super(allocator);
        this.source = source;
    }

    /** All remaining rows of a source, which stays open, as one batch that the caller closes. */
    public static VectorSchemaRoot collect(BatchSource source, BufferAllocator allocator) {
        Values[] all = Batch.columnsOf(source.schema());
        int rows = 0;
        for (Batch batch = source.next(); batch != null; batch = source.next()) {
            for (int i = 0; i < all.length; i++) {
                all[i].append(batch.column(i), 0, batch.rows());
            }
            rows = Math.addExact(rows, batch.rows());
        }
        return export(source.schema(), new Batch(rows, all), allocator);
    }

    /** A copy of one batch, which the caller closes. */
    public static VectorSchemaRoot export(Schema schema, Batch batch, BufferAllocator allocator) {
        VectorSchemaRoot root = VectorSchemaRoot.create(ArrowTypes.schema(schema), allocator);
        try {
            load(batch, root);
            return root;
        } catch (RuntimeException e) {
            root.close();
            throw e;
        }
    }

    private static void load(Batch batch, VectorSchemaRoot root) {
        for (int i = 0; i < batch.columns().length; i++) {
            VectorEncoder.load(batch.column(i), root.getVector(i));
        }
        root.setRowCount(batch.rows());
    }

    @Override
    public boolean loadNextBatch() throws IOException {
        prepareLoadNextBatch();
        Batch batch = source.next();
        if (batch != null) {
            VectorSchemaRoot root = getVectorSchemaRoot();
            load(batch, root);
            bytes += root.getFieldVectors().stream()
                    .mapToLong(FieldVector::getBufferSize)
                    .sum();
        }
        return batch != null;
    }

    @Override
    public long bytesRead() {
        return bytes;
    }

    @Override
    protected void closeReadSource() {
        source.close();
    }

    @Override
    protected org.apache.arrow.vector.types.pojo.Schema readSchema() {
        return ArrowTypes.schema(source.schema());
    }
}
