package dev.bitloom.column;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.IntEncoding;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.filter.LongRangeSet;
import dev.bitloom.internal.filter.RangeSetFilter;
import dev.bitloom.internal.kernel.Kernels;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Rows that one thread scans at a time, through the shortcuts of their encoding or else in decoded blocks. No value lies
 * outside the bounds. They are the least and greatest value if there is a stored chunk, which also knows the nulls.
 */
record Stretch(
        long first,
        int rows,
        long min,
        long max,
        IntEncoding values,
        @Nullable Chunk stored) implements RangeSetFilter.Target {
    private static final int BLOCK = 1024;
    // Gathering one value takes about as long as unpacking this many.
    private static final int SPARSE = 8;

    private interface BlockAction {
        void accept(long[] block, int count, int firstWord);
    }

    int words() {
        return Bitmaps.words(rows);
    }

    int nulls() {
        return stored == null ? 0 : stored.nullCount();
    }

    void validity(long[] out) {
        if (stored == null || nulls() == 0) {
            Bitmaps.fill(out, rows);
        } else {
            stored.validity(out);
        }
    }

    void dropNulls(long[] selection, Scratch scratch) {
        if (nulls() > 0) {
            long[] valid = scratch.takeLongs(words());
            validity(valid);
            Bitmaps.and(selection, valid, words());
            scratch.releaseLongs();
        }
    }

    private void forEachBlock(long[] selection, Scratch scratch, BlockAction action) {
        long[] block = scratch.takeLongs(BLOCK);
        for (int left = rows; left > 0; left -= BLOCK) {
            int from = rows - left;
            int count = Math.min(left, BLOCK);
            if (Bitmaps.next(selection, from, from + count) < from + count) {
                values.decode(from, count, block, scratch);
                action.accept(block, count, from >>> 6);
            }
        }
        scratch.releaseLongs();
    }

    @Override
    public void keepRange(long low, long high, long[] selection, Scratch scratch) {
        long from = Math.max(low, min);
        long to = Math.min(high, max);
        if (from > to) {
            Arrays.fill(selection, 0, words(), 0);
        } else if ((from > min || to < max) && !values.filter(from, to, selection, scratch)) {
            forEachBlock(
                    selection,
                    scratch,
                    (block, count, word) -> Kernels.BEST.filter(block, count, from, to, selection, word));
        }
    }

    // Each pass may decode the values again.
    @Override
    public int maxPasses() {
        return RangeSetFilter.FEW_PASSES;
    }

    @Override
    public boolean keepPackedMembers(long base, long[] bitmap, long[] selection, Scratch scratch) {
        return values.filterMembers(base, bitmap, selection, scratch);
    }

    @Override
    public void keepByLookup(RangeSetFilter filter, long[] selection, Scratch scratch) {
        long[] bitmap = filter.bitmap();
        long base = filter.base();
        LongRangeSet ranges = filter.ranges();
        forEachBlock(selection, scratch, (block, count, firstWord) -> {
            for (int at = 0, word = firstWord; at < count; at += Long.SIZE, word++) {
                long kept = 0;
                for (long left = selection[word]; left != 0; left &= left - 1) {
                    int bit = Long.numberOfTrailingZeros(left);
                    long value = block[at + bit];
                    kept |= (bitmap != null
                                    ? bitmap[(int) (value - base >>> 6)] >>> value - base & 1
                                    : ranges.contains(value) ? 1L : 0L)
                            << bit;
                }
                selection[word] = kept;
            }
        });
    }

    /** Some row is selected, here and in {@link #extreme}. */
    BigInteger sum(long[] selection, Scratch scratch) {
        long[] sums = new long[2];
        double reach = Math.max(Math.abs((double) min), Math.abs((double) max)) * rows;
        if (reach < 0x1p62 && values.sum(selection, sums, scratch)) {
            return BigInteger.valueOf(sums[0]);
        }
        // The halves of the values cannot overflow when summed apart.
        forEachBlock(selection, scratch, (block, count, word) -> {
            int kept = compress(block, count, selection, word);
            long lowers = 0;
            long uppers = 0;
            for (int i = 0; i < kept; i++) {
                lowers += block[i] & 0xFFFF_FFFFL;
                uppers += block[i] >> 32;
            }
            sums[0] += lowers;
            sums[1] += uppers;
        });
        return BigInteger.valueOf(sums[1]).shiftLeft(32).add(BigInteger.valueOf(sums[0]));
    }

    long extreme(boolean greatest, long[] selection, Scratch scratch) {
        if (stored != null && Bitmaps.count(selection, rows) == rows - nulls()) {
            return greatest ? max : min;
        }
        long[] range = {Long.MAX_VALUE, Long.MIN_VALUE};
        if (!values.minMax(selection, range, scratch)) {
            forEachBlock(selection, scratch, (block, count, word) -> {
                for (int i = compress(block, count, selection, word) - 1; i >= 0; i--) {
                    range[0] = Math.min(range[0], block[i]);
                    range[1] = Math.max(range[1], block[i]);
                }
            });
        }
        return range[greatest ? 1 : 0];
    }

    /** Writes the selected values, with 0 for each null. */
    void gather(long[] selection, long[] out, int offset, Scratch scratch) {
        int selected = Bitmaps.count(selection, rows);
        if (selected < rows / SPARSE) {
            int[] positions = scratch.takeInts(selected);
            long[] found = scratch.takeLongs(selected);
            Bitmaps.positions(selection, 0, words(), positions);
            values.gather(positions, selected, found, scratch);
            System.arraycopy(found, 0, out, offset, selected);
            scratch.releaseLongs();
            scratch.releaseInts();
        } else {
            int[] end = {offset};
            forEachBlock(selection, scratch, (block, count, word) -> {
                int kept = compress(block, count, selection, word);
                System.arraycopy(block, 0, out, end[0], kept);
                end[0] += kept;
            });
        }
        if (nulls() > 0) {
            long[] valid = scratch.takeLongs(words());
            validity(valid);
            Bitmaps.compress(valid, selection, 0, words());
            for (int i = 0; i < selected; i++) {
                out[offset + i] &= -(valid[i >>> 6] >>> i & 1);
            }
            scratch.releaseLongs();
        }
    }

    private static int compress(long[] block, int count, long[] selection, int firstWord) {
        int kept = Bitmaps.count(selection, firstWord, firstWord + Bitmaps.words(count));
        if (kept < count) {
            Kernels.BEST.compress(block, count, selection, firstWord);
        }
        return kept;
    }
}
