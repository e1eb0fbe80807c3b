package dev.bitloom.query.internal.spill;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.memory.Spillable;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The memory and the file that several {@link SpillableRows} of the same columns share. Threads may share it. */
public final class RowStore implements Spillable, AutoCloseable {

    final QueryRun run;

    private final Values[] template;
    private final Account account;
    private final Deque<Batch> spare = new ArrayDeque<>();
    private long spareBytes;
    private final Set<Page> resident = new LinkedHashSet<>();
    private final Runnable unregister;
    private @Nullable SpillFile file;

    /** The end of its operator closes it, if nothing does before. */
    public RowStore(Values[] template, QueryRun run) {
        this.template = template;
        this.run = run;
        account = run.memory().account();
        unregister = run.memory().register(this);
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
        if (spareBytes + bytes <= run.allowance(Allowance.SPARE_PAGES)) {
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

    /** Keeps a page on the heap, or returns null if it should go to the file. */
    @Nullable
    Page tryKeep(Batch rows) {
        long size = rows.sizeInBytes();
        if (run.settings().spillLimit() > 0) {
            return run.memory().hasRoom(size) ? keep(rows) : null;
        }
        Page page = keep(rows);
        run.memory().makeRoom();
        return page;
    }

    /** Keeps a page on the heap even if there is no room, for a caller that will have it {@linkplain #spill spilled}. */
    synchronized Page keep(Batch rows) {
        Page page = new Page(rows.rows(), rows.sizeInBytes());
        page.batch = rows;
        resident.add(page);
        account.record(account.bytes() + page.size);
        return page;
    }

    /** Frees a page, and returns its rows if they were on the heap. */
    synchronized @Nullable Batch free(Page page) {
        Batch rows = page.batch;
        if (resident.remove(page)) {
            page.batch = null;
            account.record(account.bytes() - page.size);
        }
        return rows;
    }

    @Override
    public synchronized void spill() {
        spare.clear();
        spareBytes = 0;
        SpillCodec codec = new SpillCodec();
        for (Page page : run.settings().spillLimit() > 0 ? List.copyOf(resident) : List.<Page>of()) {
            page.write(codec.write(Objects.requireNonNull(page.batch)), file());
            free(page);
        }
    }

    /** What its rows hold on the heap. */
    public synchronized long heldBytes() {
        return account.bytes();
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
        unregister.run();
        resident.forEach(page -> page.batch = null);
        resident.clear();
        account.record(0);
        spare.clear();
        if (file != null) {
            file.close();
        }
    }
}
