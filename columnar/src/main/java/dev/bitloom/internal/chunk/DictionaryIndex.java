package dev.bitloom.internal.chunk;

import dev.bitloom.internal.batch.Bytes;

/** Finds the code of a string in the first entries of a dictionary, in six bytes for each of them. Immutable. */
public final class DictionaryIndex {
    private static final int BLOCK = 1024;

    private final Dictionary dictionary;
    private final int size;
    private final int codeMask;
    // Each slot holds a code plus one, below some bits of its entry's hash.
    private final int[] slots;

    public DictionaryIndex(Dictionary dictionary, int size) {
        this.dictionary = dictionary;
        this.size = size;
        codeMask = 2 * Integer.highestOneBit(size + 1) - 1;
        slots = new int[size + size / 2 + 1];
        Bytes block = new Bytes();
        Scratch scratch = new Scratch();
        for (int from = 0; from < size; from += BLOCK) {
            dictionary.read(from, Math.min(BLOCK, size - from), block, scratch);
            for (int row = 0; row < block.size; row++) {
                long hash = hash(block, row);
                int slot = home(hash);
                while (slots[slot] != 0) {
                    slot = following(slot);
                }
                slots[slot] = (int) hash & ~codeMask | from + row + 1;
            }
        }
    }

    private static long hash(Bytes strings, int row) {
        long product = strings.fingerprint(row) * 0x9E3779B97F4A7C15L;
        return (product ^ product >>> 32) * 0x9E3779B97F4A7C15L;
    }

    private int home(long hash) {
        return (int) ((hash >>> 32) * slots.length >>> 32);
    }

    private int following(int slot) {
        return slot + 1 == slots.length ? 0 : slot + 1;
    }

    /** How many entries it covers. */
    public int size() {
        return size;
    }

    public long sizeInBytes() {
        return 4L * slots.length;
    }

    /** Writes the code of each string, or -1 if it is not an entry. */
    public void find(Bytes strings, long[] codes) {
        Bytes entry = new Bytes();
        long[] candidate = new long[1];
        for (int row = 0; row < strings.size; row++) {
            long hash = hash(strings, row);
            codes[row] = -1;
            for (int slot = home(hash); slots[slot] != 0 && codes[row] < 0; slot = following(slot)) {
                if (((slots[slot] ^ (int) hash) & ~codeMask) == 0) {
                    candidate[0] = (slots[slot] & codeMask) - 1L;
                    entry.reset(1);
                    dictionary.lookUp(candidate, entry);
                    codes[row] = entry.compare(0, strings, row) == 0 ? candidate[0] : -1;
                }
            }
        }
    }
}
