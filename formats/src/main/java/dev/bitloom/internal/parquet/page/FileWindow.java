package dev.bitloom.internal.parquet.page;

import dev.bitloom.internal.files.input.InputFile;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** The part of a file that has been read last. Reads grow while they follow each other, and start small after a jump. */
public final class FileWindow {
    /** How far past {@link #size} the array may be read. */
    static final int SLACK = 64;

    private static final int LEAST = 4096;

    public byte[] data = new byte[SLACK];
    int size;

    private final InputFile input;
    private final int most;
    private long start;
    private long end = Long.MAX_VALUE;
    private int ahead;

    public FileWindow(InputFile input, int most) {
        this.input = input;
        this.most = most;
        // On a remote file system a request costs more than the bytes that it brings, so reads start larger there.
        ahead = input.isLocal() ? Math.min(most, 8 * LEAST) : most;
    }

    /** Reads ahead no further than here. */
    public void limit(long position) {
        end = position;
    }

    /** Makes the next read about this long. */
    public void expect(long length) {
        ahead = Math.clamp(length, 1, most);
    }

    /** Notes that the next bytes may be wanted only for a header. */
    public void jump() {
        expect(input.isLocal() ? LEAST : 16 * LEAST);
    }

    /** Notes that all that follows is likely to be wanted. */
    public void proceed() {
        ahead = input.isLocal() ? Math.max(ahead, Math.min(most, 8 * LEAST)) : most;
    }

    public boolean holds(long position) {
        return position >= start && position < start + size;
    }

    /** Reads a range unless the window already holds it, and returns where in {@link #data} it starts. */
    public int cover(long position, int length) throws EOFException {
        if (position >= start && position + length <= start + size) {
            return (int) (position - start);
        }
        if (position < 0 || length < 0 || position > input.size() - length) {
            throw new EOFException("A page lies beyond the end of the file");
        }
        int kept = holds(position) ? (int) (start + size - position) : 0;
        int total = (int) Math.max(length, Math.min((long) kept + ahead, Math.min(end, input.size()) - position));
        byte[] target = total + SLACK <= data.length ? data : new byte[Math.addExact(total, total / 8 + SLACK)];
        System.arraycopy(data, size - kept, target, 0, kept);
        data = target;
        size = 0;
        input.read(position + kept, data, kept, total - kept);
        start = position;
        size = total;
        ahead = (int) Math.min(most, 4L * Math.max(ahead, LEAST));
        return 0;
    }

    /**
     * The bytes from a position on: at least the given number unless the file ends first, and any more that the window
     * holds.
     */
    public ByteBuffer from(long position, long length) throws EOFException {
        int at = cover(position, Math.clamp(input.size() - position, 0, (int) Math.min(Integer.MAX_VALUE / 2, length)));
        return ByteBuffer.wrap(data, at, size - at).slice();
    }

    /** A range as a stream. Reading elsewhere in between moves the window, which makes the stream slow. */
    InputStream stream(long from, long length) {
        return new InputStream() {
            private long position = from;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }

            @Override
            public int read(byte[] target, int offset, int wanted) throws IOException {
                if (available() == 0) {
                    return -1;
                }
                int at = cover(position, 1);
                int count = Math.min(Math.min(wanted, available()), size - at);
                System.arraycopy(data, at, target, offset, count);
                position += count;
                return count;
            }

            @Override
            public int available() {
                return (int) (from + length - position);
            }
        };
    }

    public void free() {
        data = new byte[SLACK];
        size = 0;
    }
}
