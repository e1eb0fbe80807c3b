package dev.bitloom.internal.encoding;

import java.util.Arrays;

/**
 * Finds a long symbol at the start of some text in two lookups: one hashed on three bytes, with one symbol to a slot,
 * and one indexed by two bytes. A match is a length shifted left by eight, and a code.
 */
final class SymbolMatcher {
    private static final int SLOT_BITS = 12;
    private static final int NO_MATCH = 1 << 8 | SymbolTable.ESCAPE;

    private final long[] longSymbols = new long[1 << SLOT_BITS];
    private final short[] longMatches = new short[1 << SLOT_BITS];
    private final short[] byTwoBytes = new short[1 << 16];
    private final short[] byOneByte = new short[256];

    /** The slot of a symbol of three bytes or more. Two symbols of one table never share one. */
    static int slot(long word) {
        return ((int) word & 0xFF_FFFF) * 0x9E3779B1 >>> -SLOT_BITS;
    }

    /** Makes this match the symbols of a table. */
    SymbolMatcher load(SymbolTable table) {
        Arrays.fill(longMatches, (short) 0);
        Arrays.fill(byOneByte, (short) NO_MATCH);
        for (int code = 0; code < table.size; code++) {
            if (table.lengths[code] == 1) {
                byOneByte[(int) table.symbols[code]] = (short) (1 << 8 | code);
            }
        }
        for (int second = 0; second < 256; second++) {
            System.arraycopy(byOneByte, 0, byTwoBytes, second << 8, 256);
        }
        for (int code = 0; code < table.size; code++) {
            long symbol = table.symbols[code];
            short match = (short) (table.lengths[code] << 8 | code);
            if (table.lengths[code] == 2) {
                byTwoBytes[(int) symbol] = match;
            } else if (table.lengths[code] > 2) {
                longSymbols[slot(symbol)] = symbol;
                longMatches[slot(symbol)] = match;
            }
        }
        return this;
    }

    /** The match for text that starts with this word and has {@code left} bytes. */
    int match(long word, int left) {
        int slot = slot(word);
        int longer = longMatches[slot];
        int shorter = byTwoBytes[(int) word & 0xFFFF];
        // An empty slot has length 0, and so differs by its last term. No branch: either outcome is common.
        long difference = (word ^ longSymbols[slot]) << -(longer >>> 8 << 3) | longer - 1 >>> 31;
        int differs = (int) ((difference | -difference) >> 63);
        int match = longer & ~differs | shorter & differs;
        if (match >>> 8 > left) {
            return left > 1 ? shorter : byOneByte[(int) word & 0xFF];
        }
        return match;
    }

    /** Writes the codes of a range of text, two bytes for each at worst, and returns where they end. */
    int compress(byte[] text, int from, int to, byte[] out, int start) {
        int written = start;
        for (int at = from; at < to; ) {
            long word = (long) SymbolTable.WORDS.get(text, at);
            int match = match(word, to - at);
            out[written] = (byte) match;
            out[written + 1] = (byte) word;
            written += 1 + ((match & 0xFF) + 1 >>> 8);
            at += match >>> 8;
        }
        return written;
    }
}
