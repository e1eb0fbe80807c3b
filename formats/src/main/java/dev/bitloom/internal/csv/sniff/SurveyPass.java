package dev.bitloom.internal.csv.sniff;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.csv.token.CharsetFinder;
import dev.bitloom.internal.csv.token.CsvLayout;
import dev.bitloom.internal.csv.token.CsvTokenizer;
import dev.bitloom.internal.csv.token.FieldTable;
import dev.bitloom.internal.csv.token.RowCutter;
import dev.bitloom.internal.csv.token.TextFile;
import dev.bitloom.internal.csv.token.TextRange;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.internal.thread.WorkerPool;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.MalformedInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/**
 * Reads a file through under one layout. Whether a line break is inside quotes depends on all the text before it. So
 * threads take turns to tokenize the next block, and then profile the values of their blocks in parallel.
 */
final class SurveyPass {
    private static final int BLOCK_BYTES = 1 << 20;
    private static final int BLOCK_FIELDS = 1 << 18;
    private static final int BLOCK_ROWS = 1 << 16;
    private static final int LONGEST_ROW = 1 << 30;
    // The heap needed for each thread: eight times what it holds, so that a survey takes at most an eighth of the heap.
    private static final long HEAP_PER_THREAD = 8 * (2L * BLOCK_BYTES + 16L * BLOCK_FIELDS);

    /** The rows that one thread has in hand. */
    private static final class Block {
        final FieldTable table = new FieldTable();
        long[] lines = new long[64];
        int rows;
        int length;
    }

    /** Whether the text in which the pass failed has a backslash, which might be an escape. */
    boolean failedNearBackslash;

    private final CsvLayout layout;
    private final Runnable checkpoint;
    private final int blockBytes;
    private final ReentrantLock turn = new ReentrantLock();
    private final RowCutter cutter;
    private final RowAudit audit;
    private final List<TextRange> pieces = new ArrayList<>();
    private final List<ColumnProfile> columns;
    // What was read for the last block and not used.
    private ByteBuffer rest = ByteBuffer.allocate(0);
    private long offset;
    private volatile boolean over;

    SurveyPass(CsvLayout layout, long fileSize, Runnable checkpoint) {
        this.layout = layout;
        this.checkpoint = checkpoint;
        blockBytes = Math.clamp(layout.text().isVerbatim() ? fileSize + 1 : fileSize * 32, 64, BLOCK_BYTES);
        cutter = new RowCutter(layout);
        audit = new RowAudit(layout, cutter);
        columns = profiles();
    }

    private List<ColumnProfile> profiles() {
        return Stream.generate(() -> new ColumnProfile(layout.text().options()))
                .limit(cutter.width)
                .toList();
    }

    FileSurvey run(int threads) {
        try (InputStream in = layout.text().utf8()) {
            long affordable =
                    blockBytes < BLOCK_BYTES ? 1 : Runtime.getRuntime().maxMemory() / HEAP_PER_THREAD;
            WorkerPool.run(Math.clamp(affordable, 1, threads), () -> work(in));
        } catch (IOException e) {
            throw layout.text().failure(e);
        }
        for (long blanks = audit.trailingBlanks; blanks > 0; ) {
            TextRange last = pieces.removeLast();
            if (last.rows() > blanks) {
                pieces.add(new TextRange(last.offset(), last.length(), last.rows() - (int) blanks, last.checksum()));
            }
            blanks -= last.rows();
        }
        return new FileSurvey(layout, List.copyOf(pieces), columns, audit.finish());
    }

    private void work(InputStream in) {
        Block block = new Block();
        FieldProfiler profiler = new FieldProfiler(layout, block.table);
        List<ColumnProfile> own = profiles();
        try {
            while (take(in, block)) {
                if (!CharsetFinder.isUtf8(block.table.text, block.length, true)) {
                    throw new MalformedInputException(1);
                }
                profiler.add(own, block.rows, block.lines);
            }
        } catch (IOException e) {
            throw layout.text().failure(e);
        } finally {
            over = true;
        }
        synchronized (columns) {
            for (int i = 0; i < own.size(); i++) {
                columns.get(i).merge(own.get(i));
            }
        }
    }

    private boolean take(InputStream in, Block block) throws IOException {
        checkpoint.run();
        turn.lock();
        boolean taken = false;
        try {
            if (!over) {
                taken = cutNext(in, block);
            }
            return taken;
        } catch (BitloomException e) {
            for (byte b : block.table.text) {
                failedNearBackslash |= b == '\\';
            }
            throw e;
        } finally {
            if (!taken) {
                over = true;
            }
            turn.unlock();
        }
    }

    private boolean cutNext(InputStream in, Block block) throws IOException {
        FieldTable table = block.table;
        if (table.text.length != blockBytes + Values.SLACK) {
            table.text = new byte[blockBytes + Values.SLACK];
        }
        int filled = 0;
        while (true) {
            int room = table.text.length - Values.SLACK;
            int kept = Math.min(rest.remaining(), room - filled);
            rest.get(table.text, filled, kept);
            filled = TextFile.fill(in, table.text, filled + kept, room);
            if (filled == 0) {
                return false;
            }
            cutter.tokenizer.start(table, filled, filled < room);
            cutRows(block);
            if (block.length > 0) {
                break;
            }
            checkpoint.run();
            table.text = enlarged(table.text);
        }
        rest = rest.hasRemaining()
                ? rest.position(rest.position() - (filled - block.length))
                : ByteBuffer.wrap(Arrays.copyOfRange(table.text, block.length, filled));
        offset += block.length;
        return true;
    }

    private void cutRows(Block block) {
        CsvTokenizer tokenizer = cutter.tokenizer;
        FieldTable table = block.table;
        if (offset == 0) {
            tokenizer.skipByteOrderMark();
        }
        boolean more = true;
        while (more && tokenizer.line <= layout.skippedLines()) {
            more = tokenizer.skipLine();
        }
        int from = tokenizer.at;
        int rows = 0;
        while (more && rows < BLOCK_ROWS && table.size < BLOCK_FIELDS && tokenizer.at < BLOCK_BYTES) {
            int start = tokenizer.at;
            long line = tokenizer.line;
            int first = table.size;
            RowCutter.Cut cut = cutter.next();
            more = cut != RowCutter.Cut.END;
            if (more && audit.accept(cut, start, line, first)) {
                block.lines = rows < block.lines.length ? block.lines : Arrays.copyOf(block.lines, 2 * rows);
                block.lines[rows++] = line;
            }
        }
        block.rows = rows;
        block.length = tokenizer.at;
        if (rows > 0) {
            audit.lastRow(table, table.size - cutter.width);
            int length = tokenizer.at - from;
            pieces.add(new TextRange(offset + from, length, rows, TextRange.checksum(table.text, from, length)));
        }
    }

    private byte[] enlarged(byte[] text) {
        int length = text.length - Values.SLACK;
        String row = "Line " + cutter.tokenizer.line + " of " + layout.text().path() + " starts a row of more than "
                + Quantities.bytes(length);
        if (length >= LONGEST_ROW) {
            throw new BitloomException(
                    BitloomException.Kind.LIMIT, row + ", which is the limit. Look for a quote that is never closed.");
        }
        // The limit is well below the whole heap, so that other queries keep their memory.
        long most = Math.min(LONGEST_ROW, Runtime.getRuntime().maxMemory() / 3);
        OutOfMemoryError cause = null;
        try {
            if (length < most) {
                return Arrays.copyOf(text, (int) Math.min(most, 2L * length) + Values.SLACK);
            }
        } catch (OutOfMemoryError e) {
            cause = e;
        }
        throw new BitloomException(
                BitloomException.Kind.MEMORY,
                row + ", which is too large for the heap. Raise -Xmx, or look for a quote that is never closed.",
                cause);
    }
}
