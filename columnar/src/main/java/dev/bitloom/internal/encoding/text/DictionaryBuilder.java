package dev.bitloom.internal.encoding.text;

import dev.bitloom.internal.batch.Bytes;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The growing dictionary of a column, with a hash table over its entries. It looks up a block of strings one step at a
 * time, so that their cache misses overlap.
 */
public final class DictionaryBuilder {
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;
    private static final int PROBE_ROWS = 4096;
    private static final int BLOCK = 64;

    public final Bytes entries = new Bytes();

    // Each slot holds an entry's hash above its position plus one.
    private long[] slots = new long[16];
    private final int[] hashes = new int[BLOCK];
    private final long[] firstSlots = new long[BLOCK];
    private final int[] starts = new int[BLOCK];
    private final int[] lengths = new int[BLOCK];

    public void addAll(Bytes known) {
        for (int row = 0; row < known.size; row++) {
            add(known, row, hash(known, row));
        }
    }

    /**
     * Writes the code of each row that is not null. If that takes an entry that is not allowed, it adds nothing and returns false.
     *
     * @param allowed whether one more entry of this length may be added
     * @param wary whether to give up early when nearly all of the first rows are new
     */
    public boolean code(Bytes strings, long[] codes, IntPredicate allowed, boolean wary) {
        int before = entries.size;
        for (int from = 0; from < strings.size; from += BLOCK) {
            int count = Math.min(BLOCK, strings.size - from);
            hashAll(strings, from, count);
            fetchSlots(count);
            findCandidates(from, count, codes);
            compareEnds(strings, from, count);
            long missing = mismatches(strings, from, count) & (strings.hasNulls ? strings.validity[from >>> 6] : -1);
            boolean hopeless = wary && from == PROBE_ROWS && entries.size - before > PROBE_ROWS - PROBE_ROWS / 16;
            if (hopeless || !findOrAdd(strings, from, missing, codes, allowed)) {
                truncate(before);
                return false;
            }
        }
        return true;
    }

    private static int hash(Bytes strings, int row) {
        long mixed = strings.fingerprint(row) * MULTIPLIER;
        return (int) ((mixed ^ mixed >>> 32) * MULTIPLIER >>> 32);
    }

    private void hashAll(Bytes strings, int from, int count) {
        for (int i = 0; i < count; i++) {
            hashes[i] = hash(strings, from + i);
        }
    }

    private void fetchSlots(int count) {
        for (int i = 0; i < count; i++) {
            firstSlots[i] = slots[hashes[i] & slots.length - 1];
        }
    }

    /** Finds the first entry with the hash of each row. Where there is none, the length is one that no row has. */
    private void findCandidates(int from, int count, long[] codes) {
        for (int i = 0; i < count; i++) {
            long content = firstSlots[i];
            for (int slot = hashes[i]; (int) (content >>> 32) != hashes[i] && content != 0; ) {
                content = slots[++slot & slots.length - 1];
            }
            int code = (int) content - 1;
            codes[from + i] = code;
            starts[i] = entries.starts[code & ~(code >> 31)];
            lengths[i] = entries.ends[code & ~(code >> 31)] - starts[i] | code >> 31;
        }
    }

    /** Rules out the candidates whose length, first word or last word differs. No branch waits for an entry. */
    private void compareEnds(Bytes strings, int from, int count) {
        for (int i = 0; i < count; i++) {
            int start = strings.starts[from + i];
            int length = strings.ends[from + i] - start;
            int last = lengths[i] - Long.BYTES & Long.BYTES - lengths[i] >> 31;
            int otherLast = length - Long.BYTES & Long.BYTES - length >> 31;
            long differs = entries.head(starts[i], length) ^ strings.head(start, length)
                    | entries.head(starts[i] + last, length) ^ strings.head(start + otherLast, length)
                    | lengths[i] ^ length;
            lengths[i] = length | (int) ((differs | -differs) >> 63);
        }
    }

    private long mismatches(Bytes strings, int from, int count) {
        long rows = 0;
        for (int i = 0; i < count; i++) {
            boolean same = lengths[i] <= 2 * Long.BYTES ? lengths[i] >= 0 : hasMiddle(starts[i], strings, from + i);
            rows |= same ? 0 : 1L << i;
        }
        return rows;
    }

    private boolean hasMiddle(int start, Bytes strings, int row) {
        int mine = start + Long.BYTES;
        int other = strings.starts[row] + Long.BYTES;
        int length = strings.ends[row] - Long.BYTES - other;
        return length <= Long.BYTES
                ? entries.head(mine, length) == strings.head(other, length)
                : Arrays.equals(entries.data, mine, mine + length, strings.data, other, other + length);
    }

    private boolean findOrAdd(Bytes strings, int from, long rows, long[] codes, IntPredicate allowed) {
        for (long left = rows; left != 0; left &= left - 1) {
            int row = from + Long.numberOfTrailingZeros(left);
            int code = find(strings, row, hashes[row - from]);
            if (code < 0 && !allowed.test(strings.length(row))) {
                return false;
            }
            codes[row] = code < 0 ? add(strings, row, hashes[row - from]) : code;
        }
        return true;
    }

    private int find(Bytes strings, int row, int hash) {
        for (int slot = hash; slots[slot & slots.length - 1] != 0; slot++) {
            long content = slots[slot & slots.length - 1];
            int code = (int) content - 1;
            if ((int) (content >>> 32) == hash && entries.compare(code, strings, row) == 0) {
                return code;
            }
        }
        return -1;
    }

    private int add(Bytes strings, int row, int hash) {
        entries.append(strings.data, strings.starts[row], strings.length(row));
        // Small tables are kept sparse, since a collision is a mispredicted branch.
        if (entries.size > slots.length / (slots.length < 1 << 15 ? 8 : 2)) {
            rebuild(2 * slots.length);
        }
        insert((long) hash << 32 | entries.size);
        return entries.size - 1;
    }

    private void insert(long content) {
        int slot = (int) (content >>> 32);
        while (slots[slot & slots.length - 1] != 0) {
            slot++;
        }
        slots[slot & slots.length - 1] = content;
    }

    private void rebuild(int capacity) {
        long[] old = slots;
        slots = new long[capacity];
        for (long content : old) {
            if (content != 0) {
                insert(content);
            }
        }
    }

    private void truncate(int size) {
        if (size == 0) {
            Arrays.fill(slots, 0);
        }
        for (int code = size; size > 0 && code < entries.size; code++) {
            remove(code);
        }
        entries.size = size;
        entries.used = size == 0 ? 0 : entries.ends[size - 1];
    }

    private void remove(int code) {
        int slot = hash(entries, code);
        while ((int) slots[slot & slots.length - 1] != code + 1) {
            slot++;
        }
        slots[slot & slots.length - 1] = 0;
        // The gap may have cut the next entries off from their first slots.
        for (long content; (content = slots[++slot & slots.length - 1]) != 0; ) {
            slots[slot & slots.length - 1] = 0;
            insert(content);
        }
    }
}
