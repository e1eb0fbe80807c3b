package dev.bitloom.internal.parquet.write;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.DistinctRanges;
import dev.bitloom.internal.batch.IntBounds;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.bits.Words;
import dev.bitloom.internal.encoding.text.DictionaryBuilder;
import dev.bitloom.io.BinaryWriter;

/** The dictionary of one chunk, which grows with its pages until one of them would add too much. */
final class PageDictionary {
    private static final int MAX_BYTES = 2 << 20;
    // The share of a page's values that may be new, and of its second half, by when most entries should have come.
    private static final double NEW_SHARE = 0.38;
    private static final double LATE_SHARE = 0.2;
    private static final int FEW_ENTRIES = 16;

    private final DictionaryBuilder strings = new DictionaryBuilder();
    private final DistinctRanges ranges = new DistinctRanges();
    private final Ints words = new Ints();
    // Each slot holds a word's position plus one.
    private int[] slots = new int[64];
    private Values distinct = words;
    private boolean full;

    /** Writes the indices of some {@linkplain PhysicalValues#stored stored values}, or declines them and all later ones. */
    boolean writeIndices(Values values, BinaryWriter out) {
        if (full || (values.size == 0 && entries().size == 0)) {
            return false;
        }
        long[] codes = new long[values.size + Values.SLACK];
        int before = entries().size;
        int most = before + Math.max(FEW_ENTRIES, (int) (NEW_SHARE * values.size));
        full = !(values instanceof Bytes text ? code(text, most, codes) : code((Ints) values, most, codes));
        long early = Math.max(before, IntBounds.of(codes, values.size / 2).max() + 1);
        full |= entries().size - early > Math.max(FEW_ENTRIES, LATE_SHARE * values.size / 2);
        if (!full) {
            int width = Words.width(entries().size - 1 | 1);
            out.writeByte(width).writeBytes(HybridWriter.encode(codes, values.size, width));
        }
        return !full;
    }

    private boolean code(Bytes text, int most, long[] codes) {
        boolean shared = ranges.number(text, text.textBytes(0, text.size), codes);
        distinct = shared ? ranges.entries : text;
        long[] found = shared ? new long[distinct.size] : codes;
        Bytes entries = strings.entries;
        if (!strings.code(
                (Bytes) distinct,
                found,
                length -> entries.size < most && length <= MAX_BYTES - entries.used,
                !shared && entries.size == 0)) {
            return false;
        }
        Ints.translate(codes, shared ? text.size : 0, found);
        return true;
    }

    private boolean code(Ints values, int most, long[] codes) {
        int before = words.size;
        for (int row = codeKnown(values, 0, codes); row < values.size; row = codeKnown(values, row, codes)) {
            if (words.size == most || words.size == MAX_BYTES / Long.BYTES) {
                words.size = before;
                return false;
            }
            words.append(values.values[row]);
            // The table is kept sparse, since a collision is a mispredicted branch.
            boolean crowded = 4 * words.size > slots.length;
            slots = crowded ? new int[4 * slots.length] : slots;
            for (int code = crowded ? 0 : words.size - 1; code < words.size; code++) {
                slots[slotOf(words.values[code])] = code + 1;
            }
        }
        return true;
    }

    /** Returns the first row whose value is new. */
    private int codeKnown(Ints values, int from, long[] codes) {
        int row = from;
        while (row < values.size && (codes[row] = slots[slotOf(values.values[row])] - 1) >= 0) {
            row++;
        }
        return row;
    }

    private int slotOf(long word) {
        long mixed = word * 0x9E3779B97F4A7C15L;
        int slot = (int) ((mixed ^ mixed >>> 32) * 0x9E3779B97F4A7C15L >>> 32) & slots.length - 1;
        while (slots[slot] != 0 && words.values[slots[slot] - 1] != word) {
            slot = slot + 1 & slots.length - 1;
        }
        return slot;
    }

    Values entries() {
        return words.size > 0 ? words : strings.entries;
    }

    /** The strings of the last page that it took, perhaps without their repeats. */
    Values distinct() {
        return distinct;
    }

    long sizeInBytes() {
        return 2 * entries().sizeInBytes() + 4L * slots.length;
    }
}
