package dev.bitloom.query.internal.hash;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import java.util.Arrays;

/** Numbers the distinct keys that it is shown. Keys are the columns that a {@link KeyLayout} makes. */
public abstract class KeyIndex {
    private static final long MIXER = 0x9E3779B97F4A7C15L;

    /** The group of each row, valid until the next call. New keys get new groups. */
    public abstract long[] find(Values[] keys, int count);

    /** More than any group's number. */
    public abstract int limit();

    /** Replaces the content of {@code out} with one column of the keys of some groups. */
    public abstract void keys(int column, int[] groups, int count, Values out);

    public abstract long sizeInBytes();

    /** A one-to-one hash whose every part depends on the whole word. Partitions take its top bits, and tables those below. */
    public static long mix(long word) {
        long product = word * MIXER;
        return (product ^ product >>> 32) * MIXER;
    }

    public static int slot(long hash, int[] table) {
        return (int) (hash >>> 26) & table.length - 1;
    }

    public static void hash(Values[] keys, int count, long[] hashes) {
        hash(keys, 0, count, hashes);
    }

    /** Writes the hashes of some rows to the same places. */
    public static void hash(Values[] keys, int from, int to, long[] hashes) {
        Arrays.fill(hashes, from, to, 0);
        for (Values key : keys) {
            if (key instanceof Ints ints && !ints.wide && !ints.hasNulls) {
                long[] values = ints.values;
                for (int row = from; row < to; row++) {
                    hashes[row] = mix(hashes[row] ^ values[row]);
                }
            } else {
                for (int row = from; row < to; row++) {
                    // The call is direct for the commonest types, and nulls take no branch.
                    long word = key instanceof Bytes text
                            ? text.fingerprint(row)
                            : key instanceof Doubles real
                                    ? real.fingerprint(row)
                                    : key.isNull(row) ? 0 : key.fingerprint(row);
                    long present = key.validMask(row);
                    hashes[row] = mix(hashes[row] ^ (word & present | MIXER & ~present));
                }
            }
        }
    }

    /** Whether two values are equal or both null. */
    public static boolean same(Values a, int aRow, Values b, int bRow) {
        return a.isNull(aRow) ? b.isNull(bRow) : !b.isNull(bRow) && a.compare(aRow, b, bRow) == 0;
    }

    /** A table of group numbers plus one, sparse enough that most searches end at their first slot. */
    static int[] tableFor(int groups, int room, java.util.function.IntToLongFunction hashOf) {
        if (room > 1 << 28) {
            throw new BitloomException(BitloomException.Kind.LIMIT, "The query has too many groups.");
        }
        int[] table = new int[Integer.highestOneBit(room) << 3];
        for (int group = 0; group < groups; group++) {
            int slot = slot(hashOf.applyAsLong(group), table);
            while (table[slot] != 0) {
                slot = slot + 1 & table.length - 1;
            }
            table[slot] = group + 1;
        }
        return table;
    }

    static boolean crowded(int[] table, int groups) {
        return groups > table.length / 3;
    }
}
