package dev.bitloom.internal.rowgroup;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.thread.SlowestFirst;
import dev.bitloom.internal.thread.WorkerPool;
import dev.bitloom.table.Schema;
import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** All rows of a source, in order, decoded on several threads. It closes the source. */
public final class SourceRows implements BatchSource {
    private static final int[] NO_COLUMNS = {};

    private final RowGroupSource source;
    private final Schema schema;
    private final int[] columns;
    private final int threads;
    private final Runnable checkpoint;
    // A row group of one slice can be read beside the next, which is how text files use all threads.
    private final Lane[] lanes;
    private final SlowestFirst order;
    private final Queue<Scratch> scratches = new ConcurrentLinkedQueue<>();
    private int group;
    private int filled;
    private int taken;
    private boolean closed;

    private final class Lane {
        final RowGroupReader reader = source.reader();
        final Values[] buffers = Batch.columnsOf(schema);
        final Values[] values = new Values[columns.length];
        long left;
        int rows;
    }

    /** The schema is that of the requested columns. The checkpoint runs before each batch, and may throw. */
    public SourceRows(RowGroupSource source, Schema schema, ScanRequest request, int threads, Runnable checkpoint) {
        this.source = source;
        this.schema = schema;
        this.threads = threads;
        this.checkpoint = checkpoint;
        columns = request.columns();
        lanes = new Lane[Math.clamp(request.allowance() / Math.max(1, source.readerBytes()), 1, threads)];
        order = new SlowestFirst(columns.length);
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public @Nullable Batch next() {
        checkpoint.run();
        if (taken == filled) {
            fill();
        }
        if (filled == 0) {
            return null;
        }
        Lane lane = lanes[taken++];
        return new Batch(lane.rows, lane.values);
    }

    private void fill() {

        if (filled > 0) {
            Collections.swap(Arrays.asList(lanes), 0, filled - 1);
        }
        taken = 0;
        filled = 0;
        while (filled < lanes.length && (filled == 0 || isWhole(lanes[filled - 1])) && advance(filled)) {
            filled++;
        }
        order.sort();
        int count = filled;
        WorkerPool.forEach(
                threads,
                count * columns.length,
                task -> order.run(task / count, index -> read(lanes[task % count], index)));
        for (int i = 0; i < count; i++) {
            lanes[i].reader.confirm();
        }
    }

    private boolean isWhole(Lane lane) {
        return lane.rows == source.rows(group - 1);
    }

    private boolean advance(int index) {
        if (lanes[index] == null) {
            lanes[index] = new Lane();
        }
        Lane lane = lanes[index];
        if (lane.left == 0) {
            if (group == source.rowGroups()) {
                return false;
            }
            lane.left = source.rows(group);
            lane.reader.open(group++, 0, lane.left);
        }
        lane.rows = lane.reader.next(NO_COLUMNS);
        lane.left -= lane.rows;
        return true;
    }

    private void read(Lane lane, int index) {
        Scratch scratch = Objects.requireNonNullElseGet(scratches.poll(), Scratch::new);

        lane.values[index] = PlainChunk.valuesOf(lane.reader.chunk(columns[index], null), lane.buffers[index], scratch);

        scratches.add(scratch);
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (source) {
            for (Lane lane : lanes) {
                if (lane != null) {
                    lane.reader.close();
                }
            }
        }
    }
}
