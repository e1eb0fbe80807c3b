package dev.bitloom.internal.parquet.page;

import java.io.EOFException;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The expanded bytes of a page, which are produced as they are needed. Decoders read {@link #data} directly. */
public final class PageBytes {
    /** How far past {@link #limit} the array may be read, and how far past its goal an inflow may write. */
    static final int SLACK = 128;
    /** The most bytes that a decoder should ask for at once, unless one value has more. */
    public static final int STRIDE = 1 << 16;

    public static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final int FIRST_STEP = 2048;

    /** Produces a page's bytes in order. */
    interface Inflow {
        /** Writes from {@code at} until {@code goal} or a little further, and returns where it stopped. */
        int fill(byte[] out, int at, int goal) throws IOException;

        /** How many of the bytes already produced must stay in the array, because the codec may refer back to them. */
        default int history() {
            return 0;
        }

        default void close() throws IOException {}
    }

    byte[] data = new byte[SLACK];
    int position;
    int limit;

    private @Nullable Inflow inflow;
    private int pending;
    private int step;

    void start(Inflow source, int size) throws IOException {
        close();
        inflow = source;
        pending = size;
        step = FIRST_STEP;
    }

    /** Makes room for all bytes of a page, which the caller writes to the start of the array. */
    byte[] whole(int size) throws IOException {
        close();
        if (data.length - SLACK < size) {
            data = new byte[Math.addExact(size, size / 16 + SLACK)];
        }
        limit = size;
        return data;
    }

    long remaining() {
        return (long) limit - position + pending;
    }

    /** Makes this many bytes readable from {@link #position} on, which may move them. */
    void require(int count) throws IOException {
        if (Integer.compareUnsigned(limit - position, count) < 0) {
            refill(count);
        }
    }

    private void refill(int count) throws IOException {
        if (count < 0 || count > remaining() || inflow == null) {
            throw new EOFException("A page ends before its values do");
        }
        int more = Math.max(count - (limit - position), Math.min(pending, step));
        step = Math.min(2 * STRIDE, 4 * step);
        if (more > data.length - 2 * SLACK - limit) {
            int from = Math.clamp(limit - inflow.history(), 0, position);
            long needed = (long) limit - from + more + 2 * SLACK;
            long roomy = needed + Math.min(pending - more, Math.min(needed, STRIDE));
            byte[] target = needed <= data.length ? data : new byte[Math.toIntExact(roomy)];
            System.arraycopy(data, from, target, 0, limit - from);
            data = target;
            position -= from;
            limit -= from;
        }
        int end = inflow.fill(data, limit, limit + more);
        pending -= end - limit;
        limit = end;
        if (pending < 0 || limit - position < count) {
            throw new IOException("A page does not have the size that its header states");
        }
    }

    void skip(long count) throws IOException {
        for (long left = count; left > 0; ) {
            int some = (int) Math.min(left, position < limit ? limit - position : STRIDE);
            require(some);
            position += some;
            left -= some;
        }
    }

    /** Takes the next bytes out of this page, and makes them the content of another. */
    void moveTo(PageBytes other, int count) throws IOException {
        if (count < 0 || count > remaining()) {
            throw new EOFException("A page ends before its levels do");
        }
        byte[] target = other.whole(count);
        for (int done = 0, some; done < count; done += some) {
            some = Math.min(STRIDE, count - done);
            require(some);
            System.arraycopy(data, position, target, done, some);
            position += some;
        }
    }

    int readByte() throws IOException {
        require(1);
        return data[position++] & 0xFF;
    }

    int readInt() throws IOException {
        require(Integer.BYTES);
        position += Integer.BYTES;
        return (int) INTS.get(data, position - Integer.BYTES);
    }

    long readVarLong() throws IOException {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = readByte();
            value |= (next & 0x7FL) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw new IOException("A number does not end");
    }

    /** Ends the page, and frees what its codec holds. */
    public void close() throws IOException {
        Inflow open = inflow;
        inflow = null;
        position = 0;
        limit = 0;
        pending = 0;
        if (open != null) {
            open.close();
        }
    }

    void free() throws IOException {
        close();
        data = new byte[SLACK];
    }
}
