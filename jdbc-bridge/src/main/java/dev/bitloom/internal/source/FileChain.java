package dev.bitloom.internal.source;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.table.Schema;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The rows of several files, one after another, with constants for the columns that a file lacks. */
final class FileChain implements BatchSource {
    /** One open file. Its rows fill, in order, the columns that have no constant. */
    @SuppressWarnings("ArrayRecordComponent")
    record Link(BatchSource rows, @Nullable Values[] constants, Runnable release) {}

    private final Schema schema;
    private final int files;
    private final IntFunction<Link> opener;
    private final Runnable checkpoint;
    private final Values[] repeated;
    private int[] zeros = {};
    private @Nullable Link link;
    private int next;

    FileChain(Schema schema, int files, IntFunction<Link> opener, Runnable checkpoint) {
        this.schema = schema;
        this.files = files;
        this.opener = opener;
        this.checkpoint = checkpoint;
        repeated = Batch.columnsOf(schema);
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public @Nullable Batch next() {
        while (link != null || next < files) {
            checkpoint.run();
            if (link == null) {
                link = opener.apply(next++);
            }
            Batch batch = link.rows.next();
            if (batch != null) {
                return complete(batch, link.constants);
            }
            close();
        }
        return null;
    }

    private Batch complete(Batch batch, @Nullable Values[] constants) {
        Values[] columns = new Values[constants.length];
        for (int i = 0, read = 0; i < columns.length; i++) {
            Values constant = constants[i];
            if (constant == null) {
                columns[i] = batch.column(read++);
            } else {
                zeros = zeros.length < batch.rows() ? new int[batch.rows()] : zeros;
                repeated[i].gather(constant, zeros, batch.rows());
                columns[i] = repeated[i];
            }
        }
        return new Batch(batch.rows(), columns);
    }

    @Override
    public void close() {
        Link open = link;
        link = null;
        if (open != null) {
            try {
                open.rows.close();
            } finally {
                open.release.run();
            }
        }
    }
}
