package dev.bitloom.internal.encoding.ints;

import dev.bitloom.internal.chunk.Scratch;

/** Gathers from a coding in which one value is dear, by decoding each stretch of rows that lie close together. */
final class Stretches {
    private static final int LONGEST_STRETCH = 2048;
    private static final int WIDEST_GAP = 128;

    private Stretches() {}

    static void gather(IntCoding coding, int[] rows, int count, long[] out, Scratch scratch) {
        long[] block = scratch.takeLongs(LONGEST_STRETCH);
        for (int i = 0; i < count; ) {
            int from = rows[i] & -64;
            int end = endOfStretch(rows, i, count);
            coding.decode(from, rows[end - 1] + 1 - from, block, scratch);
            pick(block, from, rows, i, end, out);
            i = end;
        }
        scratch.releaseLongs();
    }

    private static int endOfStretch(int[] rows, int first, int count) {
        int limit = (rows[first] & -64) + LONGEST_STRETCH;
        int end = first + 1;
        while (end < count && rows[end] < limit && rows[end] - rows[end - 1] <= WIDEST_GAP) {
            end++;
        }
        return end;
    }

    private static void pick(long[] block, int firstRow, int[] rows, int from, int to, long[] out) {
        for (int i = from; i < to; i++) {
            out[i] = block[rows[i] - firstRow];
        }
    }
}
