package dev.bitloom.query.internal.aggregate;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Frame;
import java.util.Arrays;

/** Drops the rows that repeat the one before, which a search for distinct keys need not look up. For one thread. */
final class Repeats {
    // After a block with few repeats, this many are passed on unseen.
    private static final int PAUSE = 16;

    private final long[] changes = new long[Frame.BLOCK];
    private final int[] kept = new int[Frame.BLOCK + Values.SLACK];
    private final Values[] out;
    private int pause;

    Repeats(Values[] empty) {
        out = empty;
    }

    /** The same keys, or fewer in columns that are valid until the next call. */
    Values[] drop(Values[] keys, int count) {
        if (pause > 0) {
            pause--;
            return keys;
        }
        Arrays.fill(changes, 1, count, 0);
        for (Values key : keys) {
            if (!(key instanceof Ints ints) || ints.wide || ints.hasNulls) {
                return keys;
            }
            for (int row = 1; row < count; row++) {
                changes[row] |= ints.values[row] ^ ints.values[row - 1];
            }
        }
        int size = 1;
        for (int row = 1; row < count; row++) {
            kept[size] = row;
            size += (int) ((changes[row] | -changes[row]) >>> 63);
        }
        if (size > count - count / 4) {
            pause = PAUSE;
            return keys;
        }
        for (int i = 0; i < keys.length; i++) {
            out[i].clear();
            out[i].append(keys[i], kept, 0, size);
        }
        return out;
    }
}
