package dev.bitloom.query.internal.order;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Sorts row numbers by one word of one key at a time, most significant first, with a radix sort. Only the rows that
 * tie go on to the next word. Rows that tie on every key keep their order.
 */
public final class RowSorter {
    private static final int SMALL = 24;
    private static final int PARALLEL = 1 << 16;
    // Strings that agree for this many words, and keys past this many, are compared whole.
    private static final int MAX_DEPTH = 16;
    private static final int STRING_BYTES = 7;

    private final Values[] columns;
    private final List<SortColumn> keys;
    private final Runnable checkpoint;
    // Runs a task for each of so many indices on several threads.
    private final @Nullable BiConsumer<Integer, IntConsumer> spreader;
    private final int[] rows;
    private final long[] words;
    private final int[] spareRows;
    private final long[] spareWords;

    private RowSorter(
            Values[] columns,
            List<SortColumn> keys,
            int[] rows,
            Runnable checkpoint,
            @Nullable BiConsumer<Integer, IntConsumer> spreader) {
        this.columns = columns;
        this.keys = keys;
        this.rows = rows;
        this.checkpoint = checkpoint;
        this.spreader = spreader;
        words = new long[rows.length];
        spareRows = new int[rows.length];
        spareWords = new long[rows.length];
    }

    /** The numbers of all rows, in their order. */
    public static int[] sort(Values[] columns, List<SortColumn> keys, QueryRun run, int threads) {
        int[] rows = new int[columns[keys.getFirst().index()].size];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = i;
        }
        new RowSorter(columns, keys, rows, run::checkpoint, threads > 1 ? run::forEach : null).byKey(0, rows.length, 0);
        return rows;
    }

    /** Sorts some row numbers in place, on this thread, and returns them. */
    public static int[] sort(Values[] columns, List<SortColumn> keys, int[] rows) {
        if (rows.length > 1) {
            new RowSorter(columns, keys, rows, QueryRun::checkpointCurrent, null).byKey(0, rows.length, 0);
        }
        return rows;
    }

    private void byKey(int from, int to, int key) {
        if (key == keys.size() || to - from < 2) {
            return;
        }
        Values column = columns[keys.get(key).index()];
        if (to - from <= 4 || column instanceof Lists || key > MAX_DEPTH) {
            byComparing(from, to, key);
            return;
        }
        if (!column.hasNulls) {
            byWord(from, to, key, 0);
            return;
        }
        boolean nullsFirst = keys.get(key).nullsFirst();
        int edge = from;
        int later = from;
        for (int i = from; i < to; i++) {
            if (column.isNull(rows[i]) == nullsFirst) {
                rows[edge++] = rows[i];
            } else {
                spareRows[later++] = rows[i];
            }
        }
        System.arraycopy(spareRows, from, rows, edge, later - from);
        byKey(nullsFirst ? from : edge, nullsFirst ? edge : to, key + 1);
        byWord(nullsFirst ? edge : from, nullsFirst ? to : edge, key, 0);
    }

    private void byWord(int from, int to, int key, int depth) {
        Values column = columns[keys.get(key).index()];
        long flip = keys.get(key).descending() ? -1 : 0;
        for (int i = from; i < to; i++) {
            words[i] = part(column, rows[i], depth) ^ flip;
        }
        // Rows often come in order already, as those of a group do by their position.
        int rising = from + 1;
        while (rising < to && Long.compareUnsigned(words[rising - 1], words[rising]) < 0) {
            rising++;
        }
        if (rising < to) {
            byDigits(from, to, key, depth);
        }
    }

    /** A part of a value, in unsigned order. Unlike a {@link SortColumn#word}, the parts together are the whole value. */
    private static long part(Values column, int row, int depth) {
        if (column instanceof Bytes bytes) {
            int at = bytes.starts[row] + STRING_BYTES * depth;
            int left = bytes.ends[row] - at;
            long word = Long.reverseBytes(bytes.head(at, Math.min(left, STRING_BYTES)));
            // The last byte puts a string before its extensions, and tells whether it goes on.
            return word | Math.min(left, STRING_BYTES + 1);
        }
        if (column instanceof Ints ints && ints.wide) {
            return depth == 0 ? ints.high[row] ^ Long.MIN_VALUE : ints.values[row];
        }
        return column.fingerprint(row) ^ Long.MIN_VALUE;
    }

    private void byDigits(int from, int to, int key, int depth) {
        if (to - from <= SMALL) {
            byInsertion(from, to, key, depth);
            return;
        }
        checkpoint.run();
        long lowest = Long.MAX_VALUE;
        long highest = Long.MIN_VALUE;
        for (int i = from; i < to; i++) {
            lowest = Math.min(lowest, words[i] ^ Long.MIN_VALUE);
            highest = Math.max(highest, words[i] ^ Long.MIN_VALUE);
        }
        if (lowest == highest) {
            tied(from, to, key, depth);
            return;
        }
        long base = lowest ^ Long.MIN_VALUE;
        int bits = Math.min(10, 30 - Integer.numberOfLeadingZeros(to - from));
        int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(highest - lowest) - bits);
        int[] ends = new int[(1 << bits) + 1];
        ends[0] = from;
        for (int i = from; i < to; i++) {
            ends[(int) (words[i] - base >>> shift) + 1]++;
        }
        for (int digit = 1; digit < ends.length; digit++) {
            ends[digit] += ends[digit - 1];
        }
        for (int i = from; i < to; i++) {
            int place = ends[(int) (words[i] - base >>> shift)]++;
            spareWords[place] = words[i];
            spareRows[place] = rows[i];
        }
        System.arraycopy(spareWords, from, words, from, to - from);
        System.arraycopy(spareRows, from, rows, from, to - from);
        if (spreader != null && to - from >= Math.max(PARALLEL, rows.length / 4)) {
            spreader.accept(1 << bits, digit -> byDigits(digit == 0 ? from : ends[digit - 1], ends[digit], key, depth));
            return;
        }
        for (int digit = 0, start = from; digit < 1 << bits; start = ends[digit++]) {
            if (ends[digit] - start > 1) {
                byDigits(start, ends[digit], key, depth);
            }
        }
    }

    private void byInsertion(int from, int to, int key, int depth) {
        for (int i = from + 1; i < to; i++) {
            long word = words[i];
            int row = rows[i];
            int at = i;
            for (; at > from && Long.compareUnsigned(words[at - 1], word) > 0; at--) {
                words[at] = words[at - 1];
                rows[at] = rows[at - 1];
            }
            words[at] = word;
            rows[at] = row;
        }
        for (int start = from, end = from; start < to; start = end) {
            while (end < to && words[end] == words[start]) {
                end++;
            }
            if (end - start > 1) {
                tied(start, end, key, depth);
            }
        }
    }

    private void tied(int from, int to, int key, int depth) {
        Values column = columns[keys.get(key).index()];
        boolean more = column instanceof Bytes bytes
                ? bytes.length(rows[from]) > STRING_BYTES * (depth + 1)
                : column instanceof Ints ints && ints.wide && depth == 0;
        if (!more) {
            byKey(from, to, key + 1);
        } else if (depth + key < MAX_DEPTH) {
            byWord(from, to, key, depth + 1);
        } else {
            byComparing(from, to, key);
        }
    }

    /** A merge sort. */
    private void byComparing(int from, int to, int key) {
        if (to - from < 2) {
            return;
        }
        if (to - from > EvaluationFrame.BLOCK) {
            checkpoint.run();
        }
        int middle = (from + to) >>> 1;
        byComparing(from, middle, key);
        byComparing(middle, to, key);
        System.arraycopy(rows, from, spareRows, from, middle - from);
        for (int left = from, right = middle, at = from; left < middle; at++) {
            rows[at] = right < to && SortColumn.compare(keys, key, columns, rows[right], columns, spareRows[left]) < 0
                    ? rows[right++]
                    : spareRows[left++];
        }
    }
}
