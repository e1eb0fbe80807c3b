package dev.bitloom.internal.encoding;

import dev.bitloom.internal.chunk.IntEncoding;
import dev.bitloom.internal.chunk.Scratch;

/** Gathers by decoding the stretches that hold the rows, for codings that are much faster in bulk. */
final class Stretches {
    private static final int LONGEST = 2048;
    private static final int WIDEST_GAP = 192;

    private Stretches() {}

    static void gather(IntEncoding coding, int[] rows, int count, long[] out, Scratch scratch) {
        long[] block = scratch.takeLongs(LONGEST);
        for (int i = 0; i < count; ) {
            int from = rows[i] & -64;
            int end = end(rows, i, count);
            coding.decode(from, rows[end - 1] + 1 - from, block, scratch);
            for (; i < end; i++) {
                out[i] = block[rows[i] - from];
            }
        }
        scratch.releaseLongs();
    }

    private static int end(int[] rows, int first, int count) {
        int limit = (rows[first] & -64) + LONGEST;
        int end = first + 1;
        while (end < count && rows[end] < limit && rows[end] - rows[end - 1] <= WIDEST_GAP) {
            end++;
        }
        return end;
    }
}
