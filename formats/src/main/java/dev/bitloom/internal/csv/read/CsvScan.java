package dev.bitloom.internal.csv.read;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.csv.token.FieldTable;
import dev.bitloom.internal.csv.token.RowCutter;
import dev.bitloom.internal.csv.token.TextRange;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One query's reading of some columns of a text file. Its threads share it, and it is closed after they are done. */
public final class CsvScan implements AutoCloseable {
    /** Rows are cut and converted in strips of about this many fields, which stay in the processor's cache. */
    static final int STRIP_FIELDS = 2048;

    private final CsvFile file;
    private final int[] columns;
    private final @Nullable RangeSource source;
    private final AtomicInteger readers = new AtomicInteger();

    CsvScan(CsvFile file, int[] columns) {
        this.file = file;
        this.columns = columns.clone();
        try {
            source = columns.length == 0 || file.rowGroups() == 0
                    ? null
                    : RangeSource.open(file.layout.text(), file.ranges);
        } catch (IOException e) {
            throw file.layout.text().failure(e);
        }
    }

    /** A reader for one thread. It holds nothing that needs closing. */
    public PieceReader reader() {
        readers.incrementAndGet();
        return new PieceReader();
    }

    @Override
    public void close() {
        try {
            if (source != null) {
                source.close();
            }
        } catch (IOException e) {
            throw file.layout.text().failure(e);
        }
    }

    /** Parses pieces, in any order. One thread at a time uses it. */
    public final class PieceReader {
        private final FieldTable table = new FieldTable();
        private final RowCutter cutter = new RowCutter(file.layout);
        private final ColumnParser[] parsers = new ColumnParser[columns.length];
        private final Values[] values = new Values[columns.length];

        private PieceReader() {
            String nullText = file.layout.text().options().nullText().orElse("");
            Arrays.setAll(parsers, i -> new ColumnParser(file.readings.get(columns[i]), cutter.tokenizer, nullText));
            Arrays.setAll(values, i -> parsers[i].values);
        }

        /**
         * The rows of a piece, valid until the next call. Text columns {@linkplain dev.bitloom.internal.batch.Bytes#borrow
         * borrow} the text of the whole piece.
         */
        public Batch read(int piece) {
            int rows = (int) file.rows(piece);
            if (source == null) {
                return new Batch(rows, values);
            }
            fetch(source, piece);
            for (Values column : values) {
                column.reset(rows);
            }
            int strip = Math.max(1, STRIP_FIELDS / cutter.width);
            for (int from = 0; from < rows; from += strip) {
                int to = Math.min(rows, from + strip);
                cut(to - from);
                for (int i = 0; i < parsers.length; i++) {
                    parsers[i].parse(columns[i], cutter.width, from, to);
                }
            }
            for (Values column : values) {
                if (column instanceof Ints ints && !ints.wide) {
                    ints.measure();
                }
            }
            return new Batch(rows, values);
        }

        private void cut(int rows) {
            table.size = 0;
            while (table.size < rows * cutter.width) {
                RowCutter.Cut cut = cutter.next();
                if (cut == RowCutter.Cut.END || cut == RowCutter.Cut.BROKEN) {
                    throw file.changed();
                }
            }
        }

        private void fetch(RangeSource from, int piece) {
            TextRange range = file.ranges.get(piece);
            int room = file.bufferBytes(piece);
            if (table.text.length != room) {
                for (Values column : values) {
                    column.clear();
                }
                // The old array is released before the new one is allocated, since both may be large.
                table.text = new byte[0];
                table.text = new byte[room];
            }
            try {
                if (!from.read(piece, table.text, readers.get())
                        || TextRange.checksum(table.text, 0, range.length()) != range.checksum()) {
                    throw file.changed();
                }
            } catch (ClosedChannelException e) {
                // Java closes a channel when any thread that is reading it is interrupted, which affects all its
                // readers.
                throw file.layout.text().interrupted(e);
            } catch (IOException e) {
                file.requireUnchanged();
                throw file.layout.text().failure(e);
            }
            cutter.tokenizer.start(table, range.length(), true);
        }
    }
}
