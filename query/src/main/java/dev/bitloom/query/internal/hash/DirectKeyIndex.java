package dev.bitloom.query.internal.hash;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;

/** For keys that are small numbers: each is its own group. */
public final class DirectKeyIndex extends KeyIndex {
    private static final long[] ZEROS = new long[EvaluationFrame.BLOCK + Values.SLACK];

    private final int limit;

    public DirectKeyIndex(int limit) {
        this.limit = limit;
    }

    @Override
    public long[] find(Values[] keys, int count) {
        return keys.length == 0 ? ZEROS : ((Ints) keys[0]).values;
    }

    @Override
    public int limit() {
        return limit;
    }

    @Override
    public void keys(int column, int[] groups, int count, Values out) {
        out.reset(count);
        long[] words = ((Ints) out).values;
        for (int i = 0; i < count; i++) {
            words[i] = groups[i];
        }
    }

    @Override
    public long sizeInBytes() {
        return 0;
    }
}
