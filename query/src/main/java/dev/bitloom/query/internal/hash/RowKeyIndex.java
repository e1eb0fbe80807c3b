package dev.bitloom.query.internal.hash;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import java.util.Arrays;

/** For keys of any columns. */
public final class RowKeyIndex extends KeyIndex {
    private final Values[] stored;
    private final int expected;
    private long[] hashes = {};
    private int size;
    private int[] table = {};
    private long[] ids = {};
    private long[] given = {};
    private int[] open = {};

    public RowKeyIndex(Values[] empty, int expected) {
        stored = empty;
        this.expected = expected;
        for (Values column : stored) {
            column.reserve(expected);
        }
    }

    /** Most rows are settled by short passes, in which the cache misses of many rows overlap. */
    @Override
    public long[] find(Values[] keys, int count) {
        if (open.length <= count) {
            ids = new long[count + Values.SLACK];
            given = new long[count];
            open = new int[count + 1];
        }
        if (crowded(table, size + count)) {
            table = tableFor(size, Math.max(size + count, expected * 3 / 4), group -> hashes[group]);
            hashes = Arrays.copyOf(hashes, table.length / 3);
        }
        hash(keys, count, given);
        fetchCandidates(count);
        compareHashes(count);
        // The hash is one to one in the last word that it takes in, so that word is equal if all else is.
        int last = keys.length - 1;
        for (int i = isWord(keys[last]) && isWord(stored[last]) ? last - 1 : last; i >= 0; i--) {
            confirm(keys[i], stored[i], count);
        }
        int before = size;
        insertRest(keys, count);
        for (int i = 0; i < keys.length && size > before; i++) {
            stored[i].append(keys[i], open, 0, size - before);
            if (before == 0 && size >= Long.SIZE && stored[i] instanceof Bytes text) {
                text.reserveBytes(Math.min(16 << 20, (long) text.used * expected / size));
            }
        }
        return ids;
    }

    private void fetchCandidates(int count) {
        for (int row = 0; row < count; row++) {
            ids[row] = table[slot(given[row], table)] - 1L;
        }
    }

    private void compareHashes(int count) {
        for (int row = 0; row < count; row++) {
            long difference = hashes[(int) Math.max(0, ids[row])] ^ given[row];
            ids[row] |= (difference | -difference) >> 63;
        }
    }

    private void insertRest(Values[] keys, int count) {
        int before = size;
        for (int row = 0; row < count; row++) {
            if (ids[row] < 0) {
                ids[row] = insert(keys, row, before);
            }
        }
    }

    private static boolean isWord(Values key) {
        return !key.hasNulls && (key instanceof Doubles || (key instanceof Ints ints && !ints.wide));
    }

    /** Takes back the group of each row that differs from it in one key, if only in its bits. */
    private void confirm(Values key, Values known, int count) {
        if (size == 0) {
            return;
        }
        if (key instanceof Ints a && !a.wide && known instanceof Ints b && !b.wide) {
            for (int row = 0; row < count; row++) {
                int group = (int) Math.max(0, ids[row]);
                reject(row, a.values[row] ^ b.values[group], a, b, group);
            }
            return;
        }
        if (key instanceof Doubles a && known instanceof Doubles b) {
            for (int row = 0; row < count; row++) {
                int group = (int) Math.max(0, ids[row]);
                reject(
                        row,
                        Double.doubleToRawLongBits(a.values[row]) ^ Double.doubleToRawLongBits(b.values[group]),
                        a,
                        b,
                        group);
            }
            return;
        }
        for (int row = 0; row < count; row++) {
            if (ids[row] >= 0 && !same(key, row, known, (int) ids[row])) {
                ids[row] = -1;
            }
        }
    }

    private void reject(int row, long difference, Values key, Values known, int group) {
        long present = key.validMask(row);
        long differs = difference & present | present ^ known.validMask(group);
        ids[row] |= (differs | -differs) >> 63;
    }

    /** The keys of groups from {@code firstNew} on are not stored yet, but are those of rows of this block. */
    private int insert(Values[] keys, int row, int firstNew) {
        int slot = slot(given[row], table);
        for (; table[slot] != 0; slot = slot + 1 & table.length - 1) {
            int group = table[slot] - 1;
            boolean equal = hashes[group] == given[row];
            for (int i = 0; equal && i < keys.length; i++) {
                equal = group < firstNew
                        ? same(keys[i], row, stored[i], group)
                        : same(keys[i], row, keys[i], open[group - firstNew]);
            }
            if (equal) {
                return group;
            }
        }
        open[size - firstNew] = row;
        hashes[size] = given[row];
        table[slot] = ++size;
        return size - 1;
    }

    @Override
    public int limit() {
        return size;
    }

    @Override
    public void keys(int column, int[] groups, int count, Values out) {
        out.pick(stored[column], groups, count);
    }

    @Override
    public long sizeInBytes() {
        return new Batch(size, stored).sizeInBytes() + 8L * hashes.length + 4L * table.length;
    }

    /** Writes the group of each row, or -1, and adds none. Threads may do this at once. */
    public void lookUp(Values[] keys, int count, long[] out) {
        hash(keys, count, out);
        for (int row = 0; row < count; row++) {
            out[row] = size == 0 ? -1 : search(keys, row, out[row]);
        }
    }

    private int search(Values[] keys, int row, long hash) {
        for (int slot = slot(hash, table); table[slot] != 0; slot = slot + 1 & table.length - 1) {
            int group = table[slot] - 1;
            boolean equal = hashes[group] == hash;
            for (int i = 0; equal && i < keys.length; i++) {
                equal = same(keys[i], row, stored[i], group);
            }
            if (equal) {
                return group;
            }
        }
        return -1;
    }
}
