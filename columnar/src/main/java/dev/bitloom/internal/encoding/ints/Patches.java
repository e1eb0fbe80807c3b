package dev.bitloom.internal.encoding.ints;

import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;

/** The few rows that another coding gets wrong, in ascending order, and their true values. */
public record Patches(FrameOfReference rows, IntCoding values) {
    /** What one patch costs beside its value. */
    public static final int ROW_BITS = 16;

    public static Patches of(long[] rows, long[] values, int count) {
        return new Patches(
                FrameOfReference.of(rows, count, 0, count == 0 ? 0 : rows[count - 1]), IntEncoder.plain(values, count));
    }

    public static Patches read(BinaryReader in, int allRows, int depth) {
        int count = in.readCount(allRows);
        return new Patches(
                new FrameOfReference(0, FrameOfReference.readVec(in, count)), IntCoding.read(in, count, depth));
    }

    public void writeTo(BinaryWriter out) {
        rows.codes.writeTo(out.writeVarLong(size()));
        values.writeTo(out);
    }

    public long sizeInBytes() {
        return rows.sizeInBytes() + values.sizeInBytes();
    }

    public int size() {
        return rows.rows;
    }

    /**
     * Finds the patches of a range of rows and returns how many there are. Their distances from {@code from} go to
     * {@code at} and their values to {@code out}, both with room for {@link #size} values.
     */
    public int inRange(int from, int count, long[] at, long[] out, Scratch scratch) {
        int first = SelectionEdits.lowerBound(rows.codes, from);
        int end = SelectionEdits.lowerBound(rows.codes, from + count);
        if (end <= first) {
            return 0;
        }
        int skipped = first & 63;
        rows.decode(first - skipped, end - first + skipped, at, scratch);
        values.decode(first - skipped, end - first + skipped, out, scratch);
        System.arraycopy(out, skipped, out, 0, end - first);
        moveDown(at, skipped, end - first, from);
        return end - first;
    }

    private static void moveDown(long[] rows, int skipped, int count, int firstRow) {
        for (int i = 0; i < count; i++) {
            rows[i] = rows[i + skipped] - firstRow;
        }
    }

    /** As {@link #inRange}, for some ascending rows; {@code at} gets positions among those. */
    public int among(int[] wanted, int count, long[] at, long[] out, Scratch scratch) {
        int candidates = count == 0 ? 0 : inRange(wanted[0], wanted[count - 1] - wanted[0] + 1, at, out, scratch);
        int found = 0;
        for (int i = 0, next = 0; i < candidates; i++) {
            long row = at[i] + wanted[0];
            while (next < count && wanted[next] < row) {
                next++;
            }
            if (next < count && wanted[next] == row) {
                at[found] = next;
                out[found++] = out[i];
            }
        }
        return found;
    }
}
