package dev.bitloom.query.internal.aggregate;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Frame;

/** For keys that are small numbers: each is its own group. */
final class DirectIndex extends GroupIndex {
    private static final long[] ZEROS = new long[Frame.BLOCK + Values.SLACK];

    private final int limit;

    DirectIndex(int limit) {
        this.limit = limit;
    }

    @Override
    long[] find(Values[] keys, int count) {
        return keys.length == 0 ? ZEROS : ((Ints) keys[0]).values;
    }

    @Override
    int limit() {
        return limit;
    }

    @Override
    void keys(int column, int[] groups, int count, Values out) {
        out.reset(count);
        long[] words = ((Ints) out).values;
        for (int i = 0; i < count; i++) {
            words[i] = groups[i];
        }
    }

    @Override
    long sizeInBytes() {
        return 0;
    }
}
