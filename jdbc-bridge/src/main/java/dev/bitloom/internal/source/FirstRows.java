package dev.bitloom.internal.source;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.table.Schema;
import org.jspecify.annotations.Nullable;

/** The batches of a source up to the one that brings enough rows. */
final class FirstRows implements BatchSource {
    private final BatchSource source;
    private long missing;

    FirstRows(BatchSource source, long enough) {
        this.source = source;
        missing = enough;
    }

    @Override
    public Schema schema() {
        return source.schema();
    }

    @Override
    public @Nullable Batch next() {
        Batch batch = missing > 0 ? source.next() : null;
        missing -= batch == null ? 0 : batch.rows();
        return batch;
    }

    @Override
    public void close() {
        source.close();
    }
}
