package dev.bitloom.internal.csv.read;

import dev.bitloom.internal.csv.token.TextFile;
import dev.bitloom.internal.csv.token.TextRange;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The pieces of text that can only be read from its start. Threads ask for pieces roughly in file order. One stream can
 * serve them all, because it keeps the last few pieces that it passed for threads that come late. A request for an
 * earlier piece opens another stream.
 */
final class StreamedRanges implements RangeSource {
    /** A longer piece is not kept. */
    static final int LONGEST_KEPT = 2 << 20;

    private static final class OpenStream {
        final InputStream in;
        long position;

        OpenStream(InputStream in) {
            this.in = in;
        }
    }

    private final TextFile text;
    private final List<TextRange> pieces;
    private final ReentrantLock lock = new ReentrantLock();
    // The open streams, with the most recently used one last.
    private final List<OpenStream> streams = new ArrayList<>();
    private final TreeMap<Integer, byte[]> passed = new TreeMap<>();

    StreamedRanges(TextFile text, List<TextRange> pieces) {
        this.text = text;
        this.pieces = pieces;
    }

    @Override
    public boolean read(int piece, byte[] target, int readers) throws IOException {
        lock.lock();
        try {
            byte[] kept = passed.remove(piece);
            if (kept != null) {
                System.arraycopy(kept, 0, target, 0, kept.length);
                return true;
            }
            OpenStream stream = nearestBefore(pieces.get(piece).offset(), readers);
            for (int late = Math.max(0, piece - readers + 1); late < piece; late++) {
                TextRange range = pieces.get(late);
                if (range.offset() >= stream.position && range.length() <= LONGEST_KEPT) {
                    byte[] bytes = new byte[range.length()];
                    if (!read(stream, range, bytes)) {
                        return false;
                    }
                    passed.put(late, bytes);
                    if (passed.size() >= readers) {
                        passed.pollFirstEntry();
                    }
                }
            }
            return read(stream, pieces.get(piece), target);
        } finally {
            lock.unlock();
        }
    }

    private OpenStream nearestBefore(long offset, int readers) throws IOException {
        OpenStream nearest = streams.stream()
                .filter(stream -> stream.position <= offset)
                .max(Comparator.comparingLong(stream -> stream.position))
                .orElse(null);
        if (nearest == null) {
            if (streams.size() >= readers) {
                streams.removeFirst().in.close();
            }
            nearest = new OpenStream(text.utf8());
        }
        streams.remove(nearest);
        streams.add(nearest);
        return nearest;
    }

    private static boolean read(OpenStream stream, TextRange range, byte[] target) throws IOException {
        long gap = range.offset() - stream.position;
        // A stream that fails is never chosen again.
        stream.position = Long.MAX_VALUE;
        for (int length; gap > 0; gap -= length) {
            length = (int) Math.min(gap, target.length);
            if (TextFile.fill(stream.in, target, 0, length) < length) {
                return false;
            }
        }
        if (TextFile.fill(stream.in, target, 0, range.length()) < range.length()) {
            return false;
        }
        stream.position = range.offset() + range.length();
        return true;
    }

    @Override
    public void close() throws IOException {
        lock.lock();
        try {
            passed.clear();
            while (!streams.isEmpty()) {
                streams.removeLast().in.close();
            }
        } finally {
            lock.unlock();
        }
    }
}
