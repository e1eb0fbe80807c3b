package dev.bitloom.internal.encoding.text;

import dev.bitloom.internal.batch.Bytes;
import java.util.Arrays;

/**
 * Turns stripes of text into FSST codes. Each step in a stripe must wait for the one before it, so several stripes take
 * turns, each in a lane, which keeps the processor busy.
 */
final class StripeCompressor {
    private static final int LANES = 8;
    // The stripes are taken so many bytes at a time, for their codes to stay in the cache.
    private static final int BATCH_BYTES = 1 << 15;

    private final SymbolMatcher matcher;
    private final byte[] text;
    private final int start;
    private final long[] offsets;
    private final int[] codeEnds;

    private final int[] stripes = new int[LANES];
    private final int[] reads = new int[LANES];
    private final int[] limits = new int[LANES];
    private final int[] writes = new int[LANES];
    private byte[] codes = {};
    private int lanes;
    private int first;
    private int next;
    private int end;

    /** The offsets say where each stripe begins, counted from a start in the text, and where the last ends. */
    StripeCompressor(SymbolMatcher matcher, byte[] text, int start, long[] offsets) {
        this.matcher = matcher;
        this.text = text;
        this.start = start;
        this.offsets = offsets;
        codeEnds = new int[offsets.length];
    }

    /** Appends the codes to an empty column's data, and returns the offsets of the stripes among them. */
    long[] compress(Bytes out) {
        long[] compressed = new long[offsets.length];
        while (end < offsets.length - 1) {
            first = end;
            int found = Arrays.binarySearch(offsets, first + 1, offsets.length - 1, offsets[first] + BATCH_BYTES);
            end = found < 0 ? ~found : found;
            codes = codes.length < place(end) ? new byte[Math.max(place(end), 3 * BATCH_BYTES)] : codes;
            while (lanes < LANES && assign(lanes)) {
                lanes++;
            }
            runLanes();
            collect(out, compressed);
        }
        return compressed;
    }

    /** Where the codes of a stripe go. They take two bytes for each of the text at worst. */
    private int place(int stripe) {
        return 2 * (int) (offsets[stripe] - offsets[first]);
    }

    /** Gives a lane the next stripe of the batch that has text, if there is one. */
    private boolean assign(int lane) {
        for (; next < end; next++) {
            codeEnds[next] = place(next);
            if (offsets[next] < offsets[next + 1]) {
                stripes[lane] = next;
                reads[lane] = start + (int) offsets[next];
                limits[lane] = start + (int) offsets[next + 1];
                writes[lane] = place(next++);
                return true;
            }
        }
        return false;
    }

    private void runLanes() {
        while (lanes > 0) {
            int lane = stepUntilOneEnds();
            codeEnds[stripes[lane]] = writes[lane];
            if (!assign(lane)) {
                lanes--;
                stripes[lane] = stripes[lanes];
                reads[lane] = reads[lanes];
                limits[lane] = limits[lanes];
                writes[lane] = writes[lanes];
            }
        }
    }

    private int stepUntilOneEnds() {
        for (int lane = 0; ; lane = lane + 1 == lanes ? 0 : lane + 1) {
            int at = reads[lane];
            int left = limits[lane] - at;
            long word = (long) SymbolTable.WORDS.get(text, at);
            int match = matcher.match(word, left);
            writes[lane] = SymbolMatcher.emit(match, word, codes, writes[lane]);
            reads[lane] = at + (match >>> 8);
            if (match >>> 8 == left) {
                return lane;
            }
        }
    }

    private void collect(Bytes out, long[] compressed) {
        out.reserveBytes(place(end));
        for (int stripe = first; stripe < end; stripe++) {
            int length = codeEnds[stripe] - place(stripe);
            System.arraycopy(codes, place(stripe), out.data, out.used, length);
            out.used += length;
            compressed[stripe + 1] = out.used;
        }
    }
}
