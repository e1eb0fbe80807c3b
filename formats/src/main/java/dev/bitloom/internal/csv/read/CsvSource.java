package dev.bitloom.internal.csv.read;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.rowgroup.ChunkSource;
import dev.bitloom.internal.rowgroup.PlainChunk;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.internal.rowgroup.WholeGroupReader;
import org.jspecify.annotations.Nullable;

/** A scan of a text file, whose pieces are its row groups. */
final class CsvSource implements ChunkSource {
    private final CsvFile file;
    private final ScanRequest request;
    private final CsvScan scan;
    // Where each column of the file is among those that are read.
    private final int[] places;

    CsvSource(CsvFile file, ScanRequest request) {
        this.file = file;
        this.request = request;
        places = new int[file.schema().size()];
        for (int i = 0; i < request.columns().length; i++) {
            places[request.columns()[i]] = i;
        }
        scan = file.scan(request.columns());
    }

    @Override
    public RowGroupReader reader() {
        return new Pieces();
    }

    @Override
    public void close() {
        scan.close();
    }

    private final class Pieces extends WholeGroupReader {
        private final CsvScan.PieceReader reader = scan.reader();
        private @Nullable Batch parsed;
        private long bytes;

        @Override
        public void open(int rowGroup, long from, long to) {
            super.open(rowGroup, from, to);
            parsed = null;
        }

        @Override
        public Chunk chunk(int column, long @Nullable [] selection) {
            return PlainChunk.of(parse().column(places[column]));
        }

        // To find one field of a row, the whole row must be tokenized. So all requested columns are parsed together.
        private synchronized Batch parse() {
            if (parsed == null) {
                parsed = reader.read(rowGroup());
                bytes = Math.max(bytes, file.memory(rowGroup(), request.columns()));
                request.counters().bytesRead.add(file.bytes(rowGroup()));
            }
            return parsed;
        }

        @Override
        public long sizeInBytes() {
            return bytes;
        }
    }
}
