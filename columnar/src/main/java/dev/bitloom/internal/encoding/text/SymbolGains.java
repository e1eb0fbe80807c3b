package dev.bitloom.internal.encoding.text;

import dev.bitloom.internal.encoding.ints.SortedSample;
import java.util.Arrays;
import java.util.BitSet;

/** The candidates for a {@link SymbolTable}, and how many bytes of a sample each would cover. */
final class SymbolGains {
    private final long[] symbols;
    private final byte[] lengths;
    // Each candidate's gain, negated, above its position. So they sort from the best to the worst.
    private final long[] ranks;
    private final int[] slots;
    private int size;

    SymbolGains(int most) {
        symbols = new long[most];
        lengths = new byte[most];
        ranks = new long[most];
        slots = new int[4 * Integer.highestOneBit(most)];
    }

    void add(long symbol, int length, int gain) {
        if (gain == 0) {
            return;
        }
        int slot = (int) (symbol * 0x9E3779B97F4A7C15L >>> 40) & slots.length - 1;
        while (slots[slot] != 0 && (symbols[slots[slot] - 1] != symbol || lengths[slots[slot] - 1] != length)) {
            slot = slot + 1 & slots.length - 1;
        }
        if (slots[slot] == 0) {
            symbols[size] = symbol;
            lengths[size] = (byte) length;
            ranks[size] = size;
            slots[slot] = ++size;
        }
        ranks[slots[slot] - 1] -= (long) gain << Character.SIZE;
    }

    /** The best candidates that the matcher can tell apart. */
    SymbolTable best() {
        long[] ranked = Arrays.copyOf(ranks, size);
        SortedSample.sort(ranked);
        SymbolTable table = new SymbolTable();
        BitSet taken = new BitSet();
        for (int i = 0; i < size && table.size < SymbolTable.ESCAPE; i++) {
            long symbol = symbols[(char) ranked[i]];
            int length = lengths[(char) ranked[i]];
            if (length < 3) {
                table.add(symbol, length);
            } else if (!taken.get(SymbolMatcher.slot(symbol))) {
                taken.set(SymbolMatcher.slot(symbol));
                table.add(symbol, length);
            }
        }
        return table;
    }
}
