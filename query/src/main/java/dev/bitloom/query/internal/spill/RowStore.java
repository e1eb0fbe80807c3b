package dev.bitloom.query.internal.spill;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The memory and the file that several {@link SpillableRows} of the same columns share. Threads may share it. */
public final class RowStore implements AutoCloseable {
    private static final long MOST_SPARE_BYTES = 4 << 20;

    final QueryRun run;

    private final Values[] template;
    private final QueryRun.Account account;
    private final Deque<Batch> spare = new ArrayDeque<>();
    private long spareBytes;
    private long held;
    private @Nullable SpillFile file;

    /** The run's end closes it, if nothing does before. */
    public RowStore(Values[] template, QueryRun run) {
        this.template = template;
        this.run = run;
        account = run.lenientAccount();
        run.onClose(this::close);
    }

    /** Empty columns of the kinds that it holds. */
    public Values[] newColumns() {
        Values[] columns = new Values[template.length];
        Arrays.setAll(columns, i -> template[i].emptyLike());
        return columns;
    }

    /** Keeps a few pages that nobody reads any more, because memory that is new to the heap is slow to touch. */
    synchronized void recycle(Batch page) {
        long bytes = page.sizeInBytes();
        if (spareBytes + bytes <= Math.min(MOST_SPARE_BYTES, run.memoryLimit() / 256)) {
            spareBytes += bytes;
            spare.push(page);
        }
    }

    /** Columns for a new page, which may hold old rows. */
    synchronized Values[] pageColumns() {
        Batch page = spare.poll();
        spareBytes -= page == null ? 0 : page.sizeInBytes();
        return page == null ? newColumns() : page.columns();
    }

    public QueryRun run() {
        return run;
    }

    /** Takes memory for a page, unless that should go to the file. */
    synchronized boolean take(long bytes) {
        boolean fits = run.hasRoom(bytes) || run.settings().spillLimit() == 0;
        if (fits) {
            give(-bytes);
        }
        return fits;
    }

    synchronized void give(long bytes) {
        held -= bytes;
        account.hold(held);
    }

    /** What its rows hold on the heap. */
    public synchronized long heldBytes() {
        return held;
    }

    synchronized SpillFile file() {
        if (file == null) {
            file = new SpillFile(run);
        }
        return file;
    }

    /** Whether any page has gone to the file. */
    public synchronized boolean hasSpilled() {
        return file != null;
    }

    @Override
    public synchronized void close() {
        give(held);
        spare.clear();
        if (file != null) {
            file.close();
        }
    }
}
