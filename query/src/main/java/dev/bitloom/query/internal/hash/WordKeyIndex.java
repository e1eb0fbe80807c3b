package dev.bitloom.query.internal.hash;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import java.util.Arrays;

/** For keys of one word. While they come in ascending order it needs no hash table: a change starts a group. */
public final class WordKeyIndex extends KeyIndex {
    private long[] words;
    private int size;
    private int[] table = {};
    private long[] ids = {};
    private int[] open = {};

    public WordKeyIndex(int expected) {
        words = new long[expected];
    }

    public boolean ascending() {
        return table.length == 0;
    }

    public long word(int group) {
        return words[group];
    }

    @Override
    public long[] find(Values[] keys, int count) {
        long[] given = ((Ints) keys[0]).values;
        if (ids.length < count + Values.SLACK) {
            ids = new long[count + Values.SLACK];
        }
        if (words.length < size + count) {
            words = Arrays.copyOf(words, Math.max(size + count, 2 * size));
        }
        if (ascending() && ascends(given, count)) {
            extend(given, count);
            return ids;
        }
        if (crowded(table, size + count)) {
            table = tableFor(size, Math.max(size + count, words.length / 2), group -> mix(words[group]));
        }
        probe(given, count);
        return ids;
    }

    private boolean ascends(long[] given, int count) {
        // A step of more than half the range of a long counts as a fall, which costs only speed.
        long falls = size > 0 && given[0] < words[size - 1] ? -1 : 0;
        for (int row = 1; row < count; row++) {
            falls |= given[row] - given[row - 1] | given[row] & ~given[row - 1];
        }
        return falls >= 0;
    }

    private void extend(long[] given, int count) {
        long[] known = words;
        long[] groups = ids;
        int group = size - 1;
        long before = size == 0 ? ~given[0] : known[group];
        for (int row = 0; row < count; row++) {
            long change = given[row] ^ before;
            before = given[row];
            group += (int) ((change | -change) >>> 63);
            known[group] = before;
            groups[row] = group;
        }
        size = group + 1;
    }

    /** Most rows are settled by passes without a branch, in which the cache misses of many rows overlap. */
    private void probe(long[] given, int count) {
        int[] slots = table;
        long[] known = words;
        long[] groups = ids;
        for (int row = 0; row < count; row++) {
            groups[row] = Math.max(0, slots[slot(mix(given[row]), slots)] - 1);
        }
        if (open.length <= count) {
            open = new int[count + 1];
        }
        int[] rest = open;
        int left = 0;
        long empty = size == 0 ? -1 : 0;
        for (int row = 0; row < count; row++) {
            long difference = known[(int) groups[row]] ^ given[row] | empty;
            rest[left] = row;
            left += (int) ((difference | -difference) >>> 63);
        }
        for (int i = 0; i < left; i++) {
            groups[rest[i]] = insert(given[rest[i]]);
        }
    }

    /** The slot that has a word, or the empty one where it belongs. */
    private int search(long word) {
        int slot = slot(mix(word), table);
        while (table[slot] != 0 && words[table[slot] - 1] != word) {
            slot = slot + 1 & table.length - 1;
        }
        return slot;
    }

    private int insert(long word) {
        int slot = search(word);
        if (table[slot] == 0) {
            words[size] = word;
            table[slot] = ++size;
        }
        return table[slot] - 1;
    }

    @Override
    public int limit() {
        return size;
    }

    @Override
    public void keys(int column, int[] groups, int count, Values out) {
        out.reset(count);
        long[] values = ((Ints) out).values;
        for (int i = 0; i < count; i++) {
            values[i] = words[groups[i]];
        }
    }

    @Override
    public long sizeInBytes() {
        return 8L * (words.length + (long) ids.length) + 4L * table.length;
    }
}
