package dev.bitloom.internal.files.input;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.disk.FileStamp;
import dev.bitloom.internal.file.ByteSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A file on any file system, read by position through the {@link Path} that was given. Threads may share it. A failure
 * of the file system is a {@link BitloomException}, so that it is never taken for damage.
 */
public final class InputFile implements ByteSource, AutoCloseable {
    // A channel stages each read in a native buffer of its size.
    private static final int LOCAL_READ = 1 << 20;
    private static final int ATTEMPTS = 16;

    private final FileStamp stamp;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile @Nullable SeekableByteChannel channel;
    private volatile LongAdder bytesRead = new LongAdder();

    /** The file is opened at the first read, and must then still be as it was. */
    public InputFile(FileStamp stamp) {
        this.stamp = stamp;
    }

    /** Opens a local file at once, so that reading goes on undisturbed if another file is renamed over it. */
    public static InputFile hold(Path path) {
        for (int attempt = 1; ; attempt++) {
            InputFile file = new InputFile(FileStamp.of(path));
            if (!file.isLocal() || file.connect() != null) {
                return file;
            }
            if (attempt == ATTEMPTS) {
                throw file.stamp.changed();
            }
        }
    }

    // Null if the file is no longer the one of the stamp.
    private @Nullable SeekableByteChannel connect() {
        lock.lock();
        try {
            if (channel == null) {
                // A zip file system would extract a copy beside the archive for a FileChannel.
                SeekableByteChannel opened =
                        isLocal() ? FileChannel.open(stamp.file()) : Files.newByteChannel(stamp.file());
                try {
                    channel = stamp.isCurrent() ? opened : null;
                } finally {
                    if (channel == null) {
                        opened.close();
                    }
                }
            }
            return channel;
        } catch (IOException e) {
            throw FileErrors.reading(name(), e);
        } finally {
            lock.unlock();
        }
    }

    private SeekableByteChannel connected() {
        SeekableByteChannel open = channel;
        open = open == null ? connect() : open;
        if (open == null) {
            throw stamp.changed();
        }
        return open;
    }

    public boolean isLocal() {
        return stamp.isLocal();
    }

    /** The channel of a {@linkplain #isLocal() local} file. */
    public FileChannel channel() {
        return (FileChannel) connected();
    }

    public FileStamp stamp() {
        return stamp;
    }

    @Override
    public String name() {
        return stamp.file().toString();
    }

    @Override
    public long size() {
        return stamp.size();
    }

    /** Adds the length of each later read to a counter. */
    public void countIn(LongAdder counter) {
        bytesRead = counter;
    }

    /** A range that must lie within the file. */
    public byte[] read(long position, int length) {
        Objects.checkFromIndexSize(position, length, size());
        byte[] bytes = new byte[length];
        read(position, bytes, 0, length);
        return bytes;
    }

    @Override
    public void readFully(long position, byte[] target) {
        read(position, target, 0, target.length);
    }

    public void read(long position, byte[] target, int offset, int length) {
        Objects.checkFromIndexSize(position, length, size());
        try {
            for (int done = 0, count; done < length; done += count) {
                ByteBuffer rest = ByteBuffer.wrap(
                        target, offset + done, isLocal() ? Math.min(LOCAL_READ, length - done) : length - done);
                count = isLocal() ? channel().read(rest, position + done) : readInTurn(rest, position + done);
                if (count < 0) {
                    throw stamp.changed();
                }
            }
            bytesRead.add(length);
        } catch (ClosedChannelException e) {
            // Java closes a channel when any thread that is reading it is interrupted, which affects all its readers.
            throw new BitloomException(BitloomException.Kind.CANCELLED, "Reading " + name() + " was interrupted.", e);
        } catch (IOException e) {
            throw FileErrors.reading(name(), e);
        }
    }

    private int readInTurn(ByteBuffer target, long position) throws IOException {
        lock.lock();
        try {
            return connected().position(position).read(target);
        } catch (UnsupportedOperationException onlyStreams) {
            throw new IOException("its file system cannot read from a position. Copy it to one that can", onlyStreams);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() {
        SeekableByteChannel open = channel;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException e) {
            throw FileErrors.reading(name(), e);
        }
    }
}
