package dev.bitloom.query.internal.spill;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import org.jspecify.annotations.Nullable;

/** Collects one thread's rows into pages of {@link SpillableRows}. */
public final class RowWriter {
    private static final int LEAST_BYTES = 2 << 10;
    private static final int MOST_BYTES = 1 << 20;

    private final SpillableRows spillable;
    private final SpillableRows.Access access;
    private final long pageBytes;
    private final int pageRows;
    private Values[] page;
    private int rows;

    /** A page ends with a block of rows, or soon after it has about so many bytes. */
    public RowWriter(SpillableRows spillable, SpillableRows.Access access, long bytes) {
        this.spillable = spillable;
        this.access = access;
        page = spillable.store().newColumns();
        pageBytes = Math.clamp(bytes, LEAST_BYTES, MOST_BYTES);
        pageRows = Math.clamp(pageBytes / 8 / Math.max(1, page.length), 16, EvaluationFrame.BLOCK);
    }

    /** About what it holds while it fills a page. */
    public long expectedBytes() {
        return Math.min(pageBytes, 2L * Long.BYTES * pageRows * page.length);
    }

    /** Adds the rows {@code positions[from]} and on, or without positions those from {@code from} on. */
    public void add(Values[] columns, int @Nullable [] positions, int from, int count) {
        for (int at = from, size; at < from + count; at += size) {
            size = Math.min(from + count - at, pageRows - rows);
            size = Batch.rowsWithin(pageBytes, columns, positions, at, size);
            long text = 0;
            for (int i = 0; i < page.length; i++) {
                if (positions == null) {
                    page[i].append(columns[i], at, size);
                } else {
                    page[i].append(columns[i], positions, at, size);
                }
                text += page[i] instanceof Bytes bytes
                        ? bytes.used
                        : page[i] instanceof Ints || page[i] instanceof Doubles ? 0 : page[i].sizeInBytes() / 2;
            }
            rows += size;
            if (rows == pageRows || text >= pageBytes) {
                flush(true);
            }
        }
    }

    public void flush() {
        flush(false);
    }

    private void flush(boolean more) {
        Values[] full = page;
        int count = rows;
        rows = 0;
        if (count > 0 && access.write(spillable, new Batch(count, full))) {
            page = spillable.store().pageColumns();
        }
        for (int i = 0; i < page.length; i++) {
            // The next page is likely to be much like this one, so its arrays need not grow.
            int text = full[i] instanceof Bytes bytes ? bytes.used : 0;
            page[i].clear();
            page[i].reserve(more ? count : 0);
            if (more && page[i] instanceof Bytes bytes) {
                bytes.reserveBytes(text + text / 16L);
            }
        }
    }
}
