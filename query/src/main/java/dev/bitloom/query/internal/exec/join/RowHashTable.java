package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.hash.KeyIndex;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Finds, for a key, the one row of a join's build side that stands for all rows with that key. Threads fill it together. */
final class RowHashTable {
    private static final VarHandle SLOTS = MethodHandles.arrayElementVarHandle(int[].class);
    private static final int BLOCK = EvaluationFrame.BLOCK;

    // Each row's hash, and the keys to compare if equal hashes do not prove them equal.
    private final long[] hashes;
    private final Values[] keys;
    // A slot holds a row plus one, below some bits of its hash.
    private final int[] slots;
    private final int rowMask;

    RowHashTable(long[] hashes, Values[] keys) {
        this.hashes = hashes;
        this.keys = keys;
        int power = Integer.highestOneBit(Math.max(1, hashes.length));
        rowMask = 2 * power - 1;
        // A table that fits the cache is kept sparse, since a collision is a mispredicted branch.
        slots = new int[(int) Math.min(1 << 30, power * (power <= 1 << 16 ? 8L : 4L))];
    }

    private int home(long hash) {
        return KeyIndex.slot(hash, slots);
    }

    private int tag(long hash) {
        return (int) hash << 6 & ~rowMask;
    }

    /** Adds the rows of a stretch whose id is not -1, and sets each id to the row that stands for its key. */
    void add(int from, int to, int[] ids) {
        int[] firsts = new int[BLOCK];
        for (int start = from; start < to; start += BLOCK) {
            int count = Math.min(BLOCK, to - start);
            // This pass has no branch, so that its cache misses overlap.
            for (int i = 0; i < count; i++) {
                firsts[i] = slots[home(hashes[start + i])];
            }
            for (int i = 0; i < count; i++) {
                ids[start + i] = ids[start + i] < 0 ? -1 : insert(start + i, firsts[i]);
            }
        }
    }

    private int insert(int row, int first) {
        long hash = hashes[row];
        int slot = home(hash);
        for (int entry = first; ; entry = slots[slot]) {
            entry = entry != 0 ? entry : (int) SLOTS.compareAndExchange(slots, slot, 0, tag(hash) | row + 1);
            if (entry == 0) {
                return row;
            }
            if (holds(entry, hash, keys, row)) {
                return (entry & rowMask) - 1;
            }
            slot = slot + 1 & slots.length - 1;
        }
    }

    private boolean holds(int entry, long hash, Values[] given, int row) {
        int known = (entry & rowMask) - 1;
        return (entry & ~rowMask) == tag(hash) && hashes[known] == hash && hasKeys(known, given, row);
    }

    private boolean hasKeys(int known, Values[] given, int row) {
        for (int key = 0; key < keys.length; key++) {
            if (!KeyIndex.same(given[key], row, keys[key], known)) {
                return false;
            }
        }
        return true;
    }

    /** Writes the row for each of some keys, or -1. Most are settled by short passes, in which the cache misses overlap. */
    void find(long[] wanted, Values[] given, int count, long[] out) {
        for (int row = 0; row < count; row++) {
            out[row] = slots[home(wanted[row])];
        }
        for (int row = 0; row < count; row++) {
            int entry = (int) out[row];
            out[row] =
                    ((entry & ~rowMask) == tag(wanted[row]) || entry == 0 ? entry & rowMask : nextTagged(wanted[row]))
                            - 1L;
        }
        for (int row = 0; row < count; row++) {
            if (out[row] >= 0 && hashes[(int) out[row]] != wanted[row]) {
                out[row] = search(wanted[row], given, row);
            }
        }
        for (int row = 0; keys.length > 0 && row < count; row++) {
            if (out[row] >= 0 && !hasKeys((int) out[row], given, row)) {
                out[row] = search(wanted[row], given, row);
            }
        }
    }

    private int nextTagged(long hash) {
        int slot = home(hash);
        while (slots[slot] != 0 && (slots[slot] & ~rowMask) != tag(hash)) {
            slot = slot + 1 & slots.length - 1;
        }
        return slots[slot] & rowMask;
    }

    private int search(long hash, Values[] given, int row) {
        int slot = home(hash);
        while (slots[slot] != 0 && !holds(slots[slot], hash, given, row)) {
            slot = slot + 1 & slots.length - 1;
        }
        return (slots[slot] & rowMask) - 1;
    }

    long sizeInBytes() {
        return 8L * hashes.length + 4L * slots.length;
    }
}
