package dev.bitloom.query.internal.aggregate;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Rows;
import java.util.Arrays;

/** For keys of any columns. */
final class RowIndex extends GroupIndex {
    private final Values[] stored;
    private long[] hashes = {};
    private int size;
    private int[] table = {};
    private long[] ids = {};

    RowIndex(Values[] empty) {
        stored = empty;
    }

    @Override
    long[] find(Values[] keys, int count) {
        if (ids.length < count + Values.SLACK) {
            ids = new long[count + Values.SLACK];
        }
        if (crowded(table, size + count)) {
            table = tableFor(size, size + count, group -> hashes[group]);
            hashes = Arrays.copyOf(hashes, table.length / 3);
        }
        hash(keys, count, ids);
        for (int row = 0; row < count; row++) {
            long hash = ids[row];
            int slot = slot(hash, table);
            int entry = table[slot];
            while (entry != 0 && (hashes[entry - 1] != hash || !same(keys, row, entry - 1))) {
                slot = slot + 1 & table.length - 1;
                entry = table[slot];
            }
            if (entry == 0) {
                for (int i = 0; i < keys.length; i++) {
                    stored[i].append(keys[i], row, 1);
                }
                hashes[size] = hash;
                entry = ++size;
                table[slot] = entry;
            }
            ids[row] = entry - 1L;
        }
        return ids;
    }

    private boolean same(Values[] keys, int row, int group) {
        for (int i = 0; i < keys.length; i++) {
            boolean absent = keys[i].isNull(row);
            if (absent != stored[i].isNull(group) || (!absent && keys[i].compare(row, stored[i], group) != 0)) {
                return false;
            }
        }
        return true;
    }

    @Override
    int limit() {
        return size;
    }

    @Override
    void keys(int column, int[] groups, int count, Values out) {
        Rows.pick(stored[column], groups, count, out);
    }

    @Override
    long sizeInBytes() {
        return new Batch(size, stored).sizeInBytes() + 8L * hashes.length + 4L * table.length;
    }
}
