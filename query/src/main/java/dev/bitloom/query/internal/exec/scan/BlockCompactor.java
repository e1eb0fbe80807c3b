package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;

/**
 * Drops the rows of a block that are not selected by moving the last selected rows into their places. That changes
 * the order, but moves about a quarter of the rows at worst, and next to none when nearly all or few are selected.
 */
final class BlockCompactor {
    private int[] holes = {};
    private int[] sources = {};
    private long[] bits = {};
    private int moves;
    private int kept;

    /** Plans the moves for some words of a selection, in which {@code count} rows are selected. */
    void find(long[] selection, int firstWord, int endWord, int count) {
        int words = endWord - firstWord;
        if (bits.length <= words) {
            bits = new long[words + 1];
            holes = new int[32 * words + Values.SLACK];
            sources = new int[holes.length];
        }
        kept = count;
        for (int i = 0; i < Bitmaps.words(count); i++) {
            bits[i] = ~selection[firstWord + i];
        }
        Bitmaps.trim(bits, count);
        moves = Bitmaps.positions(bits, 0, Bitmaps.words(count), holes);
        System.arraycopy(selection, firstWord, bits, 0, words);
        bits[count >>> 6] &= -1L << count;
        Bitmaps.positions(bits, count >>> 6, words, sources);
    }

    /** Cuts a column of the whole block down to the selected rows. */
    void fill(Values column) {
        switch (column) {
            case Ints ints -> {
                move(ints.values);
                if (ints.wide) {
                    move(ints.high);
                }
            }
            case Doubles doubles -> {
                for (int i = 0; i < moves; i++) {
                    doubles.values[holes[i]] = doubles.values[sources[i]];
                }
            }
            case Bytes bytes -> move(bytes.starts, bytes.ends);
            case Lists lists -> move(lists.starts, lists.ends);
        }
        for (int i = 0; column.hasNulls && i < moves; i++) {
            Bitmaps.set(column.validity, holes[i], Bitmaps.get(column.validity, sources[i]));
        }
        column.size = kept;
    }

    private void move(long[] values) {
        int[] to = holes;
        int[] from = sources;
        for (int i = 0; i < moves; i++) {
            values[to[i]] = values[from[i]];
        }
    }

    private void move(int[] starts, int[] ends) {
        for (int i = 0; i < moves; i++) {
            starts[holes[i]] = starts[sources[i]];
            ends[holes[i]] = ends[sources[i]];
        }
    }
}
