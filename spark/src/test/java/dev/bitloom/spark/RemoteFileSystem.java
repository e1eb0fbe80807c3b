package dev.bitloom.spark;

import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local disk under the scheme {@code remote}, which cannot be mapped. It counts reads and can refuse a rename. */
public final class RemoteFileSystem extends RawLocalFileSystem {
    static final AtomicLong BYTES_READ = new AtomicLong();
    static final AtomicInteger OPEN_STREAMS = new AtomicInteger();
    /** When positive, the rename with this number, counting from the next, fails. */
    static final AtomicInteger FAILING_RENAME = new AtomicInteger();

    @Override
    public URI getUri() {
        return URI.create("remote:///");
    }

    @Override
    public String getScheme() {
        return "remote";
    }

    // The inherited status finds its permissions lazily, and only under the scheme "file".
    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        FileStatus status = super.getFileStatus(path);
        return new FileStatus(
                status.getLen(),
                status.isDirectory(),
                1,
                status.getBlockSize(),
                status.getModificationTime(),
                status.getPath());
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {
        // Like an object store, this has none; the inherited method starts a process.
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        return FAILING_RENAME.decrementAndGet() != 0 && super.rename(from, to);
    }

    @Override
    public FSDataInputStream open(Path path, int bufferSize) throws IOException {
        FSDataInputStream in = super.open(path, bufferSize);
        OPEN_STREAMS.incrementAndGet();
        return new FSDataInputStream(new FSInputStream() {
            @Override
            public void seek(long position) throws IOException {
                in.seek(position);
            }

            @Override
            public long getPos() throws IOException {
                return in.getPos();
            }

            @Override
            public boolean seekToNewSource(long position) {
                return false;
            }

            @Override
            public int read() throws IOException {
                BYTES_READ.incrementAndGet();
                return in.read();
            }

            @Override
            public int read(byte[] target, int from, int length) throws IOException {
                int count = in.read(target, from, length);
                BYTES_READ.addAndGet(Math.max(0, count));
                return count;
            }

            @Override
            public void close() throws IOException {
                OPEN_STREAMS.decrementAndGet();
                in.close();
            }
        });
    }
}
