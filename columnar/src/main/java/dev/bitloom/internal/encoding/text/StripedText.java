package dev.bitloom.internal.encoding.text;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.encoding.ints.FrameOfReference;
import dev.bitloom.internal.encoding.ints.IntCoding;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.vec.FixedVec;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Strings end to end, plain or as FSST codes, and their lengths. The codes restart only every few rows, at a stripe, so
 * a block of rows expands in one loop that knows nothing of where strings end.
 */
final class StripedText implements TextCoding {

    private final IntCoding lengths;
    private final @Nullable SymbolTable table;
    private final int stripeBits;
    // Where each stripe starts among the bytes, and where the last ends.
    private final FixedVec stripes;
    private final MemorySegment bytes;
    private final int byteCount;
    private final int rows;

    StripedText(BinaryReader in, int rows, int tag) {
        this.rows = rows;
        table = tag == FSST ? SymbolTable.read(in) : null;
        lengths = IntCoding.read(in, rows);
        stripeBits = in.readCount(6);
        stripes = FrameOfReference.readVec(in, Math.ceilDiv(rows, 1 << stripeBits) + 1);
        byteCount = in.readCount(Integer.MAX_VALUE);
        bytes = in.segment().asSlice(in.skip(byteCount));
    }

    private int stripeStart(int stripe) {
        return (int) Objects.checkIndex(stripes.get(stripe), byteCount + 1L);
    }

    @Override
    public void decode(int from, int count, Bytes out, Scratch scratch) {
        int firstStripe = from >>> stripeBits;
        int endStripe = Math.ceilDiv(from + count, 1 << stripeBits);
        int whole = Math.min(rows, endStripe << stripeBits) - from;
        long[] sizes = scratch.takeLongs(whole);
        lengths.decode(from, whole, sizes, scratch);
        long total = sum(sizes, 0, whole);
        int at = place(sizes, count, out);
        if (out.reach > 0) {
            expand(firstStripe, endStripe, total, out);
            out.used = at;
        } else {
            keepLengths(sizes, count, out);
        }
        scratch.releaseLongs();
    }

    /** Lays out rows of these sizes after what the column holds, and returns where they end. */
    private static int place(long[] sizes, int count, Bytes out) {
        int at = out.used;
        for (int i = 0; i < count; i++) {
            out.starts[i] = at;
            at += (int) sizes[i];
            out.ends[i] = at;
        }
        return at;
    }

    private static void keepLengths(long[] sizes, int count, Bytes out) {
        for (int i = 0; i < count; i++) {
            out.starts[i] = 0;
            out.ends[i] = (int) sizes[i];
        }
    }

    private static long sum(long[] sizes, int from, int to) {
        long total = 0;
        long all = 0;
        for (int i = from; i < to; i++) {
            total += sizes[i];
            all |= sizes[i];
        }
        Objects.checkIndex(all, Integer.MAX_VALUE + 1L);
        return total;
    }

    // Writes the text of some stripes, which must have `total` bytes, after what the column holds.
    private void expand(int firstStripe, int endStripe, long total, Bytes out) {
        int start = stripeStart(firstStripe);
        int count = stripeStart(endStripe) - start;
        Objects.checkIndex(total, (table == null ? 1L : SymbolTable.MAX_LENGTH) * count + 1);
        if (table == null) {
            out.reserveBytes(total);
            MemorySegment.copy(bytes, ValueLayout.JAVA_BYTE, start, out.data, out.used, (int) total);
            return;
        }
        // The codes wait in the same buffer, beyond the reach of the text.
        out.reserveBytes(total + Long.BYTES + count);
        int codes = out.used + (int) total + Long.BYTES;
        MemorySegment.copy(bytes, ValueLayout.JAVA_BYTE, start, out.data, codes, count);
        if (table.expand(out.data, codes, codes + count, out.used) - out.used != total) {
            throw new IndexOutOfBoundsException("The text does not match its lengths");
        }
    }

    @Override
    public void gather(int[] wanted, int count, Bytes out, Scratch scratch) {
        if (out.reach == 0) {
            long[] found = scratch.takeLongs(count);
            lengths.gather(wanted, count, found, scratch);
            sum(found, 0, count);
            keepLengths(found, count, out);
            scratch.releaseLongs();
            return;
        }
        long[] sizes = scratch.takeLongs(64);
        for (int i = 0, loaded = -1; i < count; ) {
            int stripe = wanted[i] >>> stripeBits;
            int row = stripe << stripeBits;
            int end = Math.min(rows, row + (1 << stripeBits));
            if (loaded != (row & -64)) {
                loaded = row & -64;
                lengths.decode(loaded, Math.min(64, rows - loaded), sizes, scratch);
            }
            long total = sum(sizes, row - loaded, end - loaded);
            int source = table == null ? stripeStart(stripe) : out.used;
            if (table == null) {
                Objects.checkFromIndexSize(source, total, byteCount);
            } else {
                expand(stripe, stripe + 1, total, out);
            }
            do {
                for (; row < wanted[i]; row++) {
                    source += (int) sizes[row - loaded];
                }
                keep(source, (int) sizes[row - loaded], out, i++);
            } while (i < count && wanted[i] < end);
        }
        scratch.releaseLongs();
    }

    // Takes one string from the plain bytes, or moves it down from the stripe just expanded.
    private void keep(int source, int length, Bytes out, int at) {
        if (table == null) {
            out.reserveBytes(length);
            MemorySegment.copy(bytes, ValueLayout.JAVA_BYTE, source, out.data, out.used, length);
        } else {
            System.arraycopy(out.data, source, out.data, out.used, length);
        }
        out.starts[at] = out.used;
        out.used += length;
        out.ends[at] = out.used;
    }

    @Override
    public boolean filterLength(int length, long[] selection, Scratch scratch) {
        if (!lengths.filter(length, length, selection, scratch)) {
            long[] sizes = scratch.takeLongs(rows);
            lengths.decode(0, rows, sizes, scratch);
            Kernels.BEST.filter(sizes, rows, length, length, selection, 0);
            scratch.releaseLongs();
        }
        return true;
    }

    @Override
    public long textBytes() {
        return table == null ? byteCount : 3L * byteCount;
    }

    @Override
    public String toString() {
        return table == null ? "plain" : "fsst";
    }
}
