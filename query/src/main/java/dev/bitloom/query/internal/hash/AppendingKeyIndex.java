package dev.bitloom.query.internal.hash;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;

/** Gives every key that it is shown a new group, for a table whose groups will be merged into others anyway. */
public final class AppendingKeyIndex extends KeyIndex {
    private final Values[] stored;
    private final long[] ids = new long[EvaluationFrame.BLOCK + Values.SLACK];

    public AppendingKeyIndex(Values[] empty, int expected) {
        stored = empty;
        for (Values column : stored) {
            column.reserve(expected);
        }
    }

    @Override
    public long[] find(Values[] keys, int count) {
        long first = limit();
        for (int row = 0; row < count; row++) {
            ids[row] = first + row;
        }
        for (int i = 0; i < keys.length; i++) {
            stored[i].append(keys[i], 0, count);
        }
        return ids;
    }

    @Override
    public int limit() {
        return stored[0].size;
    }

    @Override
    public void keys(int column, int[] groups, int count, Values out) {
        out.pick(stored[column], groups, count);
    }

    @Override
    public long sizeInBytes() {
        return new Batch(0, stored).sizeInBytes();
    }
}
