package dev.bitloom.internal.csv.read;

import dev.bitloom.internal.csv.token.TextFile;
import dev.bitloom.internal.csv.token.TextRange;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/** Fetches the text of the pieces of a file. Threads may share it. */
interface RangeSource extends Closeable {
    /**
     * Copies a piece to the start of an array. Returns false if the text ends too early.
     *
     * @param readers how many threads take pieces, and so how far out of order they may come
     */
    boolean read(int piece, byte[] target, int readers) throws IOException;

    static RangeSource open(TextFile text, List<TextRange> pieces) throws IOException {
        if (!mustStream(text)) {
            try {
                return new Seeking(text, pieces);
            } catch (UnsupportedOperationException onlyStreams) {
                // Read below, from the start.
            }
        }
        return new StreamedRanges(text, pieces);
    }

    // To give a channel, the JDK's zip file system would first expand the whole entry on the heap.
    static boolean mustStream(TextFile text) {
        return !text.isVerbatim()
                || text.path().getFileSystem().provider().getScheme().equals("jar");
    }

    /** Reads each piece from its place in the file. */
    final class Seeking implements RangeSource {
        private final SeekableByteChannel channel;
        private final List<TextRange> pieces;
        private final boolean local;
        private final ReentrantLock lock = new ReentrantLock();

        private Seeking(TextFile text, List<TextRange> pieces) throws IOException {
            this.pieces = pieces;
            local = text.path().getFileSystem() == FileSystems.getDefault();
            channel = Files.newByteChannel(text.path());
            try {
                channel.position(pieces.getFirst().offset());
            } catch (IOException | RuntimeException e) {
                channel.close();
                throw e;
            }
        }

        @Override
        public boolean read(int piece, byte[] target, int readers) throws IOException {
            TextRange range = pieces.get(piece);
            for (int at = 0, read; at < range.length(); at += read) {
                int length = local ? Math.min(range.length() - at, TextFile.LONGEST_READ) : range.length() - at;
                read = read(ByteBuffer.wrap(target, at, length), range.offset() + at);
                if (read < 0) {
                    return false;
                }
            }
            return true;
        }

        private int read(ByteBuffer target, long position) throws IOException {
            if (local && channel instanceof FileChannel file) {
                return file.read(target, position);
            }
            lock.lock();
            try {
                return channel.position(position).read(target);
            } finally {
                lock.unlock();
            }
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }
}
