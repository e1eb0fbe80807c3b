package dev.bitloom.internal.arrow.ipc;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.table.Schema;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Joins the small batches of a query, since every record batch costs each reader of the file some time. */
final class JoinedBatches implements BatchSource {
    private static final int ENOUGH_ROWS = 1 << 15;
    private static final long ENOUGH_BYTES = 4 << 20;

    private final BatchSource source;
    private final Values[] columns;
    private boolean ended;

    JoinedBatches(BatchSource source) {
        this.source = source;
        columns = Batch.columnsOf(source.schema());
    }

    @Override
    public Schema schema() {
        return source.schema();
    }

    @Override
    public @Nullable Batch next() {
        Arrays.stream(columns).forEach(Values::clear);
        int rows = 0;
        for (long bytes = 0; !ended && rows < ENOUGH_ROWS && bytes < ENOUGH_BYTES; ) {
            Batch batch = source.next();
            ended = batch == null;
            if (batch == null) {
                break;
            }
            for (Values column : batch.columns()) {
                bytes += 8L * batch.rows() + Lists.contentBytes(column, 0, batch.rows());
            }
            if (rows == 0 && (batch.rows() >= ENOUGH_ROWS || bytes >= ENOUGH_BYTES)) {
                return batch;
            }
            for (int i = 0; i < columns.length; i++) {
                columns[i].append(batch.column(i), 0, batch.rows());
            }
            rows += batch.rows();
        }
        return rows == 0 ? null : new Batch(rows, columns);
    }

    @Override
    public void close() {
        source.close();
    }
}
