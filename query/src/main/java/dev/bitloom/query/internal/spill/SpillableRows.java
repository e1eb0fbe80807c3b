package dev.bitloom.query.internal.spill;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Values;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Rows in pages of at most a block, in no order. Threads may add at once, and later read at once. */
public final class SpillableRows {
    private static final int MANY_ROWS = 1 << 15;

    private final RowStore store;
    private List<Page> pages = new ArrayList<>();
    private long rows;
    private long bytes;

    public SpillableRows(RowStore store) {
        this.store = store;
    }

    public RowStore store() {
        return store;
    }

    public synchronized int pages() {
        return pages.size();
    }

    public synchronized long rows() {
        return rows;
    }

    /** What the rows take when they are on the heap. */
    public synchronized long bytes() {
        return bytes;
    }

    /** Moves all rows to a new instance. */
    public synchronized SpillableRows takeAll() {
        SpillableRows all = new SpillableRows(store);
        all.pages = pages;
        all.rows = rows;
        all.bytes = bytes;
        pages = new ArrayList<>();
        rows = 0;
        bytes = 0;
        return all;
    }

    /** Takes over the pages of other rows of the same store. */
    public void append(SpillableRows other) {
        other.takeAll().pages.forEach(this::add);
    }

    public void forEach(Consumer<Batch> action) {
        Access access = new Access(store);
        for (int i = 0; i < pages.size(); i++) {
            action.accept(access.read(this, i));
        }
    }

    private synchronized void add(Page page) {
        pages.add(page);
        rows += page.rows;
        bytes += page.size;
    }

    /** Frees a page that will not be read again. A store of the same columns may use them for another. */
    public void discard(int index, RowStore heir) {
        if (store.free(pages.get(index)) instanceof Batch rows) {
            heir.recycle(rows);
        }
    }

    /** Adds a page whose columns own their data, and keeps it on the heap until the store is asked to spill. */
    public void keep(Batch page) {
        add(store.keep(page));
    }

    public int rowsIn(int page) {
        return pages.get(page).rows;
    }

    /** What a page takes when it is on the heap. */
    public long bytesIn(int page) {
        return pages.get(page).size;
    }

    /** Some of the pages, as rows of their own that share them. */
    public SpillableRows slice(int from, int to) {
        SpillableRows slice = new SpillableRows(store);
        pages.subList(from, to).forEach(slice::add);
        return slice;
    }

    /** All rows in one batch. */
    public Batch gather() {
        if (rows > Integer.MAX_VALUE >> 1) {
            throw new BitloomException(BitloomException.Kind.LIMIT, "More than a billion rows are needed at once.");
        }
        Values[] all = store.newColumns();
        append(all, 0, all.length);
        return new Batch((int) rows, all);
    }

    /** The same, with a thread for each column. */
    public Batch gatherOnAllThreads() {
        if (rows < MANY_ROWS || rows > Integer.MAX_VALUE >> 1 || store.hasSpilled()) {
            return gather();
        }
        Values[] all = store.newColumns();
        store.run.forEach(all.length, column -> append(all, column, column + 1));
        return new Batch((int) rows, all);
    }

    private void append(Values[] all, int from, int to) {
        Access access = new Access(store);
        for (int i = 0; i < pages.size(); i++) {
            Batch page = access.read(this, i);
            for (int column = from; column < to; column++) {
                all[column].reserve((int) rows);
                if (i == 0 && all[column] instanceof Bytes text) {
                    text.reserveBytes(Math.min(bytes, ((Bytes) page.column(column)).used * rows / page.rows() * 9 / 8));
                }
                all[column].append(page.column(column), 0, page.rows());
            }
        }
    }

    /** One thread's means to write and read the pages of a store. */
    public static final class Access {
        private final RowStore store;
        private final SpillCodec codec = new SpillCodec();
        private Values @Nullable [] columns;

        public Access(RowStore store) {
            this.store = store;
        }

        /** Adds a page whose columns own their data. Returns whether those very columns were kept, and not a copy. */
        public boolean write(SpillableRows spillable, Batch page) {
            if (store.tryKeep(page) instanceof Page kept) {
                spillable.add(kept);
                return true;
            }
            ByteBuffer bytes = codec.write(page);
            long size = Math.min(page.sizeInBytes(), 2L * bytes.remaining());
            spillable.add(new Page(page.rows(), size).write(bytes, store.file()));
            return false;
        }

        /** A page, which must not be changed and is valid until the next call. */
        public Batch read(SpillableRows spillable, int index) {
            store.run.checkpoint();
            Page page = spillable.pages.get(index);
            if (page.batch instanceof Batch resident) {
                return resident;
            }
            columns = columns == null ? store.newColumns() : columns;
            store.file().read(page.start, codec.room(page.length));
            for (Values column : columns) {
                codec.read(column);
            }
            return new Batch(page.rows, columns);
        }
    }
}
