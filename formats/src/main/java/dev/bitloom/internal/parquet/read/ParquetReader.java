package dev.bitloom.internal.parquet.read;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.parquet.meta.ColumnChunk;
import dev.bitloom.internal.parquet.meta.ParquetField;
import dev.bitloom.internal.parquet.page.FileWindow;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import dev.bitloom.internal.rowgroup.ScanRequest;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the row groups of a Parquet file for one thread of a scan. */
final class ParquetReader implements RowGroupReader {
    private static final int INDEX_WINDOW = 1 << 18;

    private final ParquetFile file;
    private final InputFile input;
    private final ScanRequest request;
    private final @Nullable ColumnState[] columns;
    // A file keeps its offset indexes together, and likewise its column indexes and its Bloom filters. With a window
    // for each kind, one read serves many chunks.
    private final FileWindow locations;
    private final FileWindow bounds;
    private final FileWindow filters;
    private final int windowBytes;
    private final AtomicLong held = new AtomicLong();

    private int group = -1;
    private int sliceRows;
    private long from;
    private long to;
    private long start;
    private int rows;
    private long done;

    private interface Step<T> {
        T run(FieldCursor cursor) throws IOException;
    }

    /** One column in the row group at hand. */
    private final class ColumnState {
        final int column;
        final FieldCursor cursor;
        int ofGroup = -1;
        long bytes;
        boolean indexRead;
        boolean boundsRead;
        boolean bounded;

        @Nullable
        PageIndex index;

        @Nullable
        ChunkStatistics statistics;

        ColumnState(int column) {
            this.column = column;
            ParquetField field = file.field(column);
            Supplier<BitloomException> damage =
                    () -> failure(column, new IOException("An index lies beyond its dictionary"));
            cursor = field.values() == null
                    ? new NestedCursor(field, file.chunks(group), () -> new FileWindow(input, windowBytes), damage)
                    : new ColumnCursor(field, file.chunk(group, column), new FileWindow(input, windowBytes), damage);
        }

        void update() {
            if (ofGroup != group) {
                ofGroup = group;
                cursor.moveTo(file.chunks(group));
                statistics = request.usesStatistics() ? file.statistics(group, column) : null;
                index = null;
                indexRead = false;
                boundsRead = false;
            }
        }

        @Nullable
        PageIndex index() {
            if (!indexRead) {
                indexRead = true;
                ParquetField field = file.field(column);
                index = field.trust().indexes()
                        ? PageIndex.read(field, file.chunk(group, column), file.rows(group), locations)
                        : null;
            }
            return index;
        }

        /** The index, if it has the bounds of the pages. */
        @Nullable
        PageIndex boundedIndex() {
            if (!boundsRead) {
                boundsRead = true;
                ColumnChunk chunk = file.chunk(group, column);
                PageIndex known = chunk.columnIndexOffset > 0 && file.usesStatistics ? index() : null;
                bounded = known != null && known.readBounds(chunk, bounds);
            }
            return bounded ? index : null;
        }
    }

    ParquetReader(ParquetFile file, InputFile input, ScanRequest request) {
        this.file = file;
        this.input = input;
        this.request = request;
        columns = new ColumnState[file.columns.schema().size()];
        windowBytes = file.windowBytes(request);
        int window = input.isLocal() ? INDEX_WINDOW / 64 : INDEX_WINDOW;
        locations = new FileWindow(input, window);
        bounds = new FileWindow(input, window);
        filters = new FileWindow(input, window);
    }

    private ColumnState state(int column) {
        ColumnState state = columns[column];
        if (state == null) {
            state = new ColumnState(column);
            columns[column] = state;
        }
        state.update();
        return state;
    }

    @Override
    public void open(int rowGroup, long first, long end) {
        countPages();
        group = rowGroup;
        sliceRows = file.sliceRows(group, request);
        from = first;
        to = end;
        start = first;
        rows = 0;
    }

    @Override
    public int next(int[] tested) {
        start += rows;
        done += rows;
        rows = start == to ? 0 : request.nextSlice(done, to - start, sliceRows);
        for (int i = 0; i < tested.length && rows > 0; i++) {
            PageIndex index = state(tested[i]).boundedIndex();
            if (index != null) {
                rows = (int) Math.min(rows, index.firstRow(index.pageOf(start) + 1) - start);
            }
        }
        return rows;
    }

    @Override
    public @Nullable ChunkStatistics sliceStatistics(int column) {
        ColumnState state = state(column);
        PageIndex index = state.boundsRead ? state.boundedIndex() : null;
        int page = index == null ? 0 : index.pageOf(start);
        return index == null || start + rows > index.firstRow(page + 1) ? null : index.statistics(page);
    }

    @Override
    public Chunk chunk(int column, long @Nullable [] selection) {
        ColumnState state = state(column);
        // Where rows are read in order the headers lead from page to page, and the index would be one more read.
        boolean jumps = selection != null && (start > 0 || Bitmaps.count(selection, rows) < rows);
        PageIndex index = jumps ? state.index() : state.index;
        return use(state, cursor -> cursor.read(start, rows, file.rows(group), selection, index, state.statistics));
    }

    @Override
    public boolean contradictsStatistics(int column, Chunk chunk, boolean thorough) {
        ColumnState state = state(column);
        return state.statistics != null
                && state.cursor.contradicts(chunk, state.statistics, sliceStatistics(column), thorough);
    }

    @Override
    public @Nullable Dictionary dictionary(int column) {
        return use(state(column), cursor -> Optional.ofNullable(cursor.dictionary()))
                .orElse(null);
    }

    private <T> T use(ColumnState state, Step<T> step) {
        try {
            T result = step.run(state.cursor);
            if (account(state) > request.allowance()) {
                state.cursor.shrink();
                account(state);
            }
            return result;
        } catch (IOException | RuntimeException | Error e) {
            throw failure(state.column, e);
        }
    }

    private long account(ColumnState state) {
        long before = state.bytes;
        state.bytes = state.cursor.sizeInBytes();
        return held.addAndGet(state.bytes - before);
    }

    private BitloomException failure(int column, Throwable thrown) {
        return ForeignValues.failure(
                input.name(), file.columns.schema().column(column).name(), thrown);
    }

    @Override
    public boolean mayContain(int column, Values values) {
        ParquetField field = file.field(column);
        return !file.usesStatistics
                || !field.trust().indexes()
                || BloomFilter.mayContain(field, file.chunk(group, column), values, filters);
    }

    /** Adds the pages of the range that is being left to the counters. */
    private void countPages() {
        if (group < 0 || (start == from && rows == 0)) {
            return;
        }
        for (int column : request.columns()) {
            ColumnState state = columns[column];
            boolean used = state != null && state.ofGroup == group;
            int opened = state == null ? 0 : state.cursor.takePagesOpened();
            int stated = Math.max(1, file.chunk(group, column).pages);
            // Without an index, the pages of a part of a row group can only be estimated.
            long pages = state != null && used && state.index != null
                    ? state.index.pagesIn(from, to)
                    : (long) ((double) stated * (to - from) / file.rows(group));
            request.counters().pagesRead.add(opened);
            request.counters().pagesSkipped.add(Math.max(0, pages - opened));
        }
    }

    @Override
    public long sizeInBytes() {
        return held.get() + locations.data.length + bounds.data.length + filters.data.length;
    }

    @Override
    public void close() {
        countPages();
        group = -1;
        for (int column : request.columns()) {
            ColumnState state = columns[column];
            columns[column] = null;
            try {
                if (state != null) {
                    state.cursor.close();
                }
            } catch (IOException e) {
                throw failure(column, e);
            }
        }
    }
}
