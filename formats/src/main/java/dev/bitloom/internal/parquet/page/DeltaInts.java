package dev.bitloom.internal.parquet.page;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.hardwood.metadata.PhysicalType;
import dev.bitloom.internal.parquet.meta.ParquetField;
import java.io.EOFException;
import java.io.IOException;
import java.util.Objects;

/** The DELTA_BINARY_PACKED encoding: blocks of differences, each divided into miniblocks with their own bit widths. */
final class DeltaInts implements ValueDecoder {
    private static final int MAX_BLOCK = 1 << 20;

    private final ParquetField field;
    private final PageBytes bytes;
    private final int[] widths;
    private final long[] stretch;
    private long left;
    private long last;
    private long leastDelta;
    private int nextWidth;
    private int size;
    private int taken;

    DeltaInts(ParquetField field, PageBytes bytes) throws IOException {
        this.field = field;
        this.bytes = bytes;
        long block = bytes.readVarLong();
        long stretches = bytes.readVarLong();
        left = bytes.readVarLong();
        if (block < 0 || block > MAX_BLOCK || stretches < 1 || block < 8 * Math.min(stretches, MAX_BLOCK) || left < 0) {
            throw new IOException("A block of differences has an impossible size");
        }
        widths = new int[(int) stretches];
        stretch = new long[(int) (block / stretches)];
        nextWidth = widths.length;
        last = zigZag();
        stretch[0] = last;
        size = (int) Math.min(1, left);
        left -= size;
    }

    /** Decodes all values as the lengths of byte arrays, and leaves the page's position just after them. */
    static int[] lengths(ParquetField field, PageBytes bytes, int most) throws IOException {
        DeltaInts deltas = new DeltaInts(field, bytes);
        int[] lengths = new int[(int) Objects.checkIndex(deltas.left + deltas.size, most + 1L)];
        for (int i = 0; i < lengths.length; i++) {
            deltas.ready();
            lengths[i] = (int) deltas.stretch[deltas.taken++];
        }
        return lengths;
    }

    private long zigZag() throws IOException {
        long code = bytes.readVarLong();
        return code >>> 1 ^ -(code & 1);
    }

    /** How many values are decoded and not yet taken, at least one. */
    private int ready() throws IOException {
        if (taken == size) {
            decodeStretch();
        }
        return size - taken;
    }

    private void decodeStretch() throws IOException {
        if (left == 0) {
            throw new EOFException("A page ends before its values do");
        }
        if (nextWidth == widths.length) {
            leastDelta = zigZag();
            for (int i = 0; i < widths.length; i++) {
                widths[i] = bytes.readByte();
            }
            nextWidth = 0;
        }
        int width = Objects.checkIndex(widths[nextWidth++], Long.SIZE + 1);
        size = (int) Math.min(left, stretch.length);
        left -= size;
        taken = 0;
        bytes.require(size * width + 7 >>> 3);
        byte[] in = bytes.data;
        long mask = width == 0 ? 0 : -1L >>> -width;
        long value = last;
        for (int i = 0, bit = 0; i < size; i++, bit += width) {
            int at = bytes.position + (bit >>> 3);
            long delta = (long) PageBytes.LONGS.get(in, at) >>> (bit & 7);
            if (width > 57) {
                delta |= (long) in[at + Long.BYTES] << 1 << ~(bit & 7);
            }
            value += leastDelta + (delta & mask);
            stretch[i] = value;
        }
        last = value;
        // The last miniblock is padded to its full size, unless the page ends with it.
        bytes.skip(Math.min(bytes.remaining(), (long) stretch.length * width >>> 3));
    }

    @Override
    public void read(int count, Values out) throws IOException {
        int first = PlainDecoder.extend(out, count);
        long[] values = ((Ints) out).values;
        for (int at = first, some; at < out.size; at += some) {
            some = Math.min(ready(), out.size - at);
            System.arraycopy(stretch, taken, values, at, some);
            taken += some;
        }
        if (field.leaf().type() == PhysicalType.INT32) {
            for (int at = first; at < out.size; at++) {
                values[at] = (int) values[at];
            }
        }
        PlainDecoder.finish(field, out, first);
    }

    @Override
    public void skip(int count) throws IOException {
        for (int done = 0, some; done < count; done += some) {
            some = Math.min(ready(), count - done);
            taken += some;
        }
    }
}
