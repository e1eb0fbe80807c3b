package dev.bitloom.internal.encoding.ints;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.bits.Words;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.table.Policy;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The distinct values in ascending order, and each row's position among them. A range of values is a range of codes. */
record DictionaryCoding(FrameOfReference entries, IntCoding codes, int rows) implements IntCoding {
    static final int TAG = 7;

    static CodingOffer plan(SortedSample sample, Policy policy) {
        double distinct = sample.distinct();
        if (distinct > sample.count() / 2.0) {
            return CodingOffer.NONE;
        }
        return new CodingOffer(
                Words.width((long) distinct - 1) + distinct * sample.width() / sample.count(),
                policy == Policy.COMPACT ? 0 : 4,
                (values, count, encoder) -> of(values, count, (int) distinct, encoder));
    }

    private static @Nullable DictionaryCoding of(long[] values, int count, int expected, IntEncoder encoder) {
        Scratch scratch = encoder.scratch;
        long[] distinct = scratch.takeLongs(count);
        long[] codes = scratch.takeLongs(count);
        // A table that stays in the cache is tried first. It is sparse, since a collision is a mispredicted branch.
        int bits = Words.width(32L * expected);
        int size = bits < Words.width(count) ? number(values, count, bits, distinct, codes, scratch) : 0;
        size = size > 0 ? size : number(values, count, Words.width(count), distinct, codes, scratch);
        DictionaryCoding dictionary = null;
        if (size > 0) {
            long[] sorted = Arrays.copyOf(distinct, size);
            Arrays.sort(sorted);
            for (int i = 0; i < size; i++) {
                distinct[i] = Arrays.binarySearch(sorted, distinct[i]);
            }
            Ints.translate(codes, count, distinct);
            FrameOfReference entries = FrameOfReference.of(sorted, size, sorted[0], sorted[size - 1]);
            dictionary = new DictionaryCoding(entries, encoder.inner(codes, count), count);
        }
        scratch.releaseLongs();
        scratch.releaseLongs();
        return dictionary;
    }

    /** Numbers the values in order of appearance. Returns how many differ, or 0 if that is over half of them or of the slots. */
    private static int number(long[] values, int count, int bits, long[] distinct, long[] codes, Scratch scratch) {
        int[] slots = scratch.takeInts(1 << bits);
        Arrays.fill(slots, 0, 1 << bits, 0);
        int most = Math.min(count, 1 << bits) / 2;
        // Free slots lead to the first value, which itself needs none.
        distinct[0] = values[0];
        int size = 1;
        for (int i = numberKnown(values, 0, count, bits, slots, distinct, codes);
                i < count && size <= most;
                i = numberKnown(values, i + 1, count, bits, slots, distinct, codes)) {
            int slot = home(values[i], bits);
            while (slots[slot] != 0 && distinct[slots[slot]] != values[i]) {
                slot = slot + 1 & (1 << bits) - 1;
            }
            if (slots[slot] == 0 && values[i] != values[0]) {
                distinct[size] = values[i];
                slots[slot] = size++;
            }
            codes[i] = slots[slot];
        }
        scratch.releaseInts();
        return size <= most ? size : 0;
    }

    /** Goes on for as long as each value is in its first slot, and returns where it stopped. */
    private static int numberKnown(
            long[] values, int from, int count, int bits, int[] slots, long[] distinct, long[] codes) {
        int i = from;
        for (; i < count; i++) {
            int code = slots[home(values[i], bits)];
            if (distinct[code] != values[i]) {
                break;
            }
            codes[i] = code;
        }
        return i;
    }

    private static int home(long value, int bits) {
        long mixed = value * 0x9E3779B97F4A7C15L;
        return (int) ((mixed ^ mixed >>> 32) * 0x9E3779B97F4A7C15L >>> -bits);
    }

    static DictionaryCoding read(BinaryReader in, int count, int depth) {
        return new DictionaryCoding(
                FrameOfReference.read(in, in.readCount(count)), IntCoding.read(in, count, depth), count);
    }

    @Override
    public void writeTo(BinaryWriter out) {
        entries.writeContent(out.writeByte(TAG).writeVarLong(entries.rows));
        codes.writeTo(out);
    }

    @Override
    public long sizeInBytes() {
        return entries.sizeInBytes() + codes.sizeInBytes();
    }

    @Override
    public void decode(int from, int count, long[] out, Scratch scratch) {
        codes.decode(from, count, out, scratch);
        lookUp(out, count, scratch);
    }

    @Override
    public void gather(int[] wanted, int count, long[] out, Scratch scratch) {
        codes.gather(wanted, count, out, scratch);
        lookUp(out, count, scratch);
    }

    private void lookUp(long[] values, int count, Scratch scratch) {
        if (entries.rows > 4 * count) {
            for (int i = 0; i < count; i++) {
                values[i] = entries.get((int) values[i]);
            }
            return;
        }
        long[] table = takeEntries(scratch);
        Ints.translate(values, count, table);
        scratch.releaseLongs();
    }

    private long[] takeEntries(Scratch scratch) {
        long[] table = scratch.takeLongs(entries.rows);
        entries.decode(0, entries.rows, table, scratch);
        return table;
    }

    // How many entries are less than a value.
    private int rank(long value) {
        return value <= entries.base ? 0 : SelectionEdits.lowerBound(entries.codes, value - entries.base);
    }

    @Override
    public boolean filter(long low, long high, long[] selection, Scratch scratch) {
        int first = rank(low);
        int end = high == Long.MAX_VALUE ? entries.rows : rank(high + 1);
        return first >= end ? SelectionEdits.none(selection, rows) : codes.filter(first, end - 1, selection, scratch);
    }

    @Override
    public boolean filterMembers(long base, long[] members, long[] selection, Scratch scratch) {
        long[] table = takeEntries(scratch);
        long[] translated = scratch.takeLongs(Bitmaps.words(entries.rows));
        for (int i = 0; i < entries.rows; i++) {
            Bitmaps.set(translated, i, SelectionEdits.isMember(members, table[i] - base));
        }
        boolean done = codes.filterMembers(0, translated, selection, scratch);
        scratch.releaseLongs();
        scratch.releaseLongs();
        return done;
    }

    @Override
    public boolean minMax(long[] selection, long[] out, Scratch scratch) {
        if (!codes.minMax(selection, out, scratch)) {
            return false;
        }
        lookUp(out, 2, scratch);
        return true;
    }

    @Override
    public String toString() {
        return "dictionary(" + codes + ")";
    }
}
