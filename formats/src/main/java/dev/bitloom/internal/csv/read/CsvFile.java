package dev.bitloom.internal.csv.read;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.csv.sniff.ColumnReading;
import dev.bitloom.internal.csv.token.CsvLayout;
import dev.bitloom.internal.csv.token.TextRange;
import dev.bitloom.internal.disk.FileStamp;
import dev.bitloom.internal.files.input.DataFile;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.rowgroup.ChunkSource;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One surveyed text file, as pieces that can be parsed independently. It holds nothing open, and threads may share it.
 */
public final class CsvFile implements DataFile {
    private static final int USUAL_PIECE = 1 << 20;
    private static final int STREAM_BUFFERS = 1 << 18;
    private static final int BYTES_PER_PARSER = 4096;

    final CsvLayout layout;
    final List<TextRange> ranges;
    final List<ColumnReading> readings;

    private final FileStamp stamp;
    private final Schema schema;
    private final Runnable onChange;

    private final int usualBytes;

    CsvFile(
            FileStamp stamp,
            CsvLayout layout,
            List<TextRange> ranges,
            Schema schema,
            List<ColumnReading> readings,
            Runnable onChange) {
        this.stamp = stamp;
        this.layout = layout;
        this.ranges = ranges;
        this.schema = schema;
        this.readings = readings;
        this.onChange = onChange;

        usualBytes = Math.min(
                USUAL_PIECE, ranges.stream().mapToInt(TextRange::length).max().orElse(0));
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public int rowGroups() {
        return ranges.size();
    }

    @Override
    public ChunkStatistics statistics(int rowGroup, int column) {
        return ChunkStatistics.unknown(schema.column(column).type(), rows(rowGroup), ChunkStatistics.UNKNOWN);
    }

    @Override
    public long readerBytes(ScanRequest request) {
        return IntStream.range(0, rowGroups())
                .mapToLong(piece -> memory(piece, request.columns()))
                .max()
                .orElse(0);
    }

    @Override
    public ChunkSource open(InputFile input, ScanRequest request) {
        return new CsvSource(this, request);
    }

    /** From 1 to 65,536. */
    @Override
    public long rows(int piece) {
        return ranges.get(piece).rows();
    }

    /** The length of a piece's text in UTF-8: at most 1 MB, unless it has a row that is longer. */
    public long bytes(int piece) {
        return ranges.get(piece).length();
    }

    int bufferBytes(int piece) {
        return Math.max(usualBytes, ranges.get(piece).length()) + Values.SLACK;
    }

    /** An upper estimate of the heap that a reader needs for a piece. A reader keeps the arrays of its longest one. */
    public long memory(int piece, int[] columns) {
        if (columns.length == 0) {
            return 0;
        }
        // Arrays grow by doubling.
        long slots = 2L * rows(piece) + Values.SLACK;
        long bytes = bufferBytes(piece)
                + 2L * Long.BYTES * (CsvScan.STRIP_FIELDS + layout.names().size());
        for (int column : columns) {
            DataType.Kind kind = schema.column(column).type().kind();
            int words = kind == DataType.Kind.DECIMAL || kind == DataType.Kind.INT128 ? 2 : 1;
            bytes += BYTES_PER_PARSER + slots * Long.BYTES * words + slots / Byte.SIZE;
        }
        boolean streamed = RangeSource.mustStream(layout.text());
        return bytes + (streamed ? STREAM_BUFFERS + (rowGroups() > 1 ? StreamedRanges.LONGEST_KEPT : 0) : 0);
    }

    /**
     * Starts reading some columns, or none, in the order given. It throws for a column whose reading is ambiguous, and
     * announces what was guessed about the others.
     */
    public CsvScan scan(int[] columns) {
        requireUnchanged();
        for (int column : columns) {
            ColumnReading reading = readings.get(column);
            if (reading.refusal() != null) {
                throw new BitloomException(BitloomException.Kind.INVALID, reading.refusal());
            }
            if (reading.notice() != null) {
                layout.text().options().notices().accept(reading.notice());
            }
        }
        return new CsvScan(this, columns);
    }

    void requireUnchanged() {
        if (!stamp.isCurrent()) {
            throw changed();
        }
    }

    BitloomException changed() {
        onChange.run();
        return stamp.changed();
    }
}
