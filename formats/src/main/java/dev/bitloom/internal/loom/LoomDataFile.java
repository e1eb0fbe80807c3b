package dev.bitloom.internal.loom;

import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.file.LoomReader;
import dev.bitloom.internal.files.input.DataFile;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.rowgroup.ChunkSource;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import dev.bitloom.internal.rowgroup.ScanColumns;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.internal.rowgroup.WholeGroupReader;
import dev.bitloom.internal.table.SnapshotSource;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The footer of a {@code .loom} file. A scan maps the file if it can, and otherwise fetches a few row groups at a time. */
public final class LoomDataFile implements DataFile {
    /** The most files that one table maps, well within what systems allow a process. */
    public static final int MAX_MAPPED = 16_384;

    private static final long FETCHED_BYTES = 16 << 20;

    // This reader is already closed. It is kept only for the footer that it has parsed.
    private final LoomReader footer;
    private final boolean local;

    public LoomDataFile(InputFile input) {
        local = input.isLocal();
        footer = LoomReader.open(input);
        footer.close();
    }

    @Override
    public Schema schema() {
        return footer.schema();
    }

    @Override
    public int rowGroups() {
        return footer.rowGroups();
    }

    @Override
    public long rows(int rowGroup) {
        return footer.rows(rowGroup);
    }

    @Override
    public ChunkStatistics statistics(int rowGroup, int column) {
        return footer.statistics(rowGroup, column);
    }

    @Override
    public long readerBytes(ScanRequest request) {
        return local ? 0 : fetchedBytes(request);
    }

    private static long fetchedBytes(ScanRequest request) {
        return Math.min(FETCHED_BYTES, request.allowance());
    }

    /** Maps a local file. The caller closes the result. */
    public LoomReader map(InputFile input) {
        return footer.mapAgain(input.stamp(), input.channel());
    }

    @Override
    public ChunkSource open(InputFile input, ScanRequest request) {
        if (!local) {
            return () -> new Chunks(request, null, input);
        }
        SnapshotSource mapped = source(map(input), request, 0, rowGroups());
        return new ChunkSource() {
            @Override
            public RowGroupReader reader() {
                return new Chunks(request, mapped, input);
            }

            @Override
            public @Nullable Dictionary sharedDictionary(int column) {
                return mapped.sharedDictionary(column);
            }

            @Override
            public void audit(Runnable checkpoint) {
                mapped.audit(checkpoint);
            }

            @Override
            public void close() {
                mapped.close();
            }
        };
    }

    private static SnapshotSource source(LoomReader reader, ScanRequest request, int from, int to) {
        ScanColumns all = reader.scanColumns();
        int[] roots = IntStream.of(request.columns())
                .map(all::root)
                .sorted()
                .distinct()
                .toArray();
        ScanColumns taken = new ScanColumns(reader.schema().select(roots));
        int[] places = new int[all.schema().size()];
        for (int column : request.columns()) {
            places[column] = place(column, all, roots, taken);
        }
        try (reader;
                Table table = reader.table(roots, from, to)) {
            return new SnapshotSource(table, column -> places[column], request);
        }
    }

    /** Where a column or field of the file is in a table of some of its columns. */
    private static int place(int column, ScanColumns all, int[] roots, ScanColumns taken) {
        return all.isField(column)
                ? taken.field(place(all.parent(column), all, roots, taken), all.ordinal(column))
                : Arrays.binarySearch(roots, column);
    }

    private final class Chunks extends WholeGroupReader {
        private final ScanRequest request;
        private final InputFile input;
        // The row groups from first up to end: all of a mapped file.
        private @Nullable SnapshotSource source;
        private int first;
        private int end;
        private long fetched;

        Chunks(ScanRequest request, @Nullable SnapshotSource mapped, InputFile input) {
            this.request = request;
            this.input = input;
            source = mapped;
            end = mapped == null ? 0 : rowGroups();
        }

        @Override
        public void open(int rowGroup, long from, long to) {
            super.open(rowGroup, from, to);
            if (rowGroup < first || rowGroup >= end) {
                close();
                // Several row groups are fetched at a time, because every fetch reads the dictionaries again.
                for (first = rowGroup, end = first;
                        end == first || (end < rowGroups() && fetched < fetchedBytes(request) / 2);
                        end++) {
                    for (int column : request.columns()) {
                        fetched += footer.sizeInBytes(end, column);
                    }
                }
                source = source(footer.openAgain(input), request, first, end);
            }
        }

        @Override
        public Chunk chunk(int column, long @Nullable [] selection) {
            request.counters().bytesRead.add(local ? footer.sizeInBytes(rowGroup(), column) : 0);
            return Objects.requireNonNull(source).chunk(rowGroup() - first, column);
        }

        @Override
        public @Nullable Dictionary dictionary(int column) {
            return Objects.requireNonNull(source).chunk(rowGroup() - first, column) instanceof BytesChunk text
                    ? text.dictionary()
                    : null;
        }

        @Override
        public long sizeInBytes() {
            return fetched;
        }

        @Override
        public void close() {
            if (!local && source != null) {
                source.close();
                source = null;
                end = first;
                fetched = 0;
            }
        }
    }
}
