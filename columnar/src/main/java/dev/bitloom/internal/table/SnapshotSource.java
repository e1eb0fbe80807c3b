package dev.bitloom.internal.table;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.encoding.ChunkHeader;
import dev.bitloom.internal.encoding.ColumnEncoder;
import dev.bitloom.internal.encoding.StoredChunk;
import dev.bitloom.internal.encoding.TextBounds;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import dev.bitloom.internal.rowgroup.RowGroupSource;
import dev.bitloom.internal.rowgroup.ScanColumns;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.internal.rowgroup.WholeGroupReader;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Table;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The rows that a table has now, as a source. Its chunks are in memory or mapped, and need no buffers. */
public final class SnapshotSource implements RowGroupSource {
    private final TableSnapshot snapshot;
    private final IntUnaryOperator stored;
    private final int[] columns;
    private final ScanColumns places;

    /** The function gives the place among the table's {@link ScanColumns} of each requested column. A closed table is an {@link IllegalStateException}. */
    public SnapshotSource(Table table, IntUnaryOperator stored, ScanRequest request) {
        this(Snapshots.of(table), stored, request);
    }

    /** It takes over the snapshot. */
    public SnapshotSource(TableSnapshot snapshot, IntUnaryOperator stored, ScanRequest request) {
        this.snapshot = snapshot;
        this.stored = stored;
        columns = request.columns();
        places = new ScanColumns(snapshot.schema());
        try {
            snapshot.confirm(TableSnapshot.ALL);
        } catch (BitloomException changed) {
            snapshot.close();
            throw changed;
        }
    }

    /** What the header of a stored chunk says. */
    public static ChunkStatistics statistics(DataType type, ChunkHeader header) {
        long rows = header.rows();
        long nulls = header.nullCount();
        if (header.wide() || type.isNested()) {
            return new ChunkStatistics(rows, nulls, Long.MIN_VALUE, Long.MAX_VALUE, false, false, false, null);
        }
        boolean floats = type.isFloatingPoint();
        return new ChunkStatistics(
                rows,
                nulls,
                floats ? Doubles.sortable(Double.longBitsToDouble(header.min())) : header.min(),
                floats ? Doubles.sortable(Double.longBitsToDouble(header.max())) : header.max(),
                true,
                false,
                !ColumnEncoder.holdsBytes(type) || (header.ends() != null && TextBounds.areExact(header.ends())),
                header.ends());
    }

    @Override
    public int rowGroups() {
        return snapshot.rowGroups();
    }

    @Override
    public long rows(int rowGroup) {
        return snapshot.rows(rowGroup);
    }

    @Override
    public ChunkStatistics statistics(int rowGroup, int column) {
        int place = stored.applyAsInt(column);
        return statistics(
                places.schema().column(place).type(), at(rowGroup, place).header());
    }

    private StoredChunk<?> at(int rowGroup, int place) {
        return places.isField(place)
                ? at(rowGroup, places.parent(place)).children().get(places.ordinal(place))
                : snapshot.stored(rowGroup, place);
    }

    public Chunk chunk(int rowGroup, int column) {
        return (Chunk) at(rowGroup, stored.applyAsInt(column));
    }

    @Override
    public @Nullable Dictionary sharedDictionary(int column) {
        Dictionary shared = null;
        for (int group = 0; group < rowGroups(); group++) {
            if (chunk(group, column) instanceof BytesChunk bytes && bytes.nullCount() < bytes.rows()) {
                if (bytes.dictionary() == null || (shared != null && shared != bytes.dictionary())) {
                    return null;
                }
                shared = bytes.dictionary();
            }
        }
        return shared;
    }

    @Override
    public RowGroupReader reader() {
        return new WholeGroupReader() {
            // The row group whose bytes are in use, if they are mapped.
            private int reading = -1;

            @Override
            public void open(int rowGroup, long from, long to) {
                super.open(rowGroup, from, to);
                if (snapshot.isMapped()) {
                    if (reading >= 0 && !snapshot.sharesFiles(reading, rowGroup)) {
                        confirm();
                    }
                    reading = rowGroup;
                    confirm();
                }
            }

            @Override
            public void confirm() {
                if (reading >= 0) {
                    snapshot.confirm(reading);
                }
            }

            @Override
            public Chunk chunk(int column, long @Nullable [] selection) {
                return SnapshotSource.this.chunk(rowGroup(), column);
            }

            @Override
            public @Nullable Dictionary dictionary(int column) {
                return chunk(column, null) instanceof BytesChunk bytes ? bytes.dictionary() : null;
            }
        };
    }

    @Override
    public long readerBytes() {
        return 0;
    }

    // Grouping sizes its arrays by the statistics, which a forged file can contradict. Testing each value would slow
    // every query, so the file is examined only once one has failed.
    @Override
    public void audit(Runnable checkpoint) {
        snapshot.confirm(TableSnapshot.ALL);
        for (int column : columns) {
            snapshot.verify(places.root(stored.applyAsInt(column)), checkpoint);
        }
    }

    @Override
    public void close() {
        snapshot.close();
    }
}
