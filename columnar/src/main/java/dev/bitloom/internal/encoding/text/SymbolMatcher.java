package dev.bitloom.internal.encoding.text;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds a long symbol at the start of some text in two lookups: one hashed on three bytes, with one symbol to a slot,
 * and one indexed by two bytes. A match is a length shifted left by eight, and a code.
 */
final class SymbolMatcher {
    private static final int SLOT_BITS = 12;
    // A length that no word can match.
    private static final short[] NO_LONG_MATCHES = filled(1 << SLOT_BITS, 9 << 8);
    private static final short[] ESCAPES = filled(256, 1 << 8 | SymbolTable.ESCAPE);

    private final long[] longSymbols = new long[1 << SLOT_BITS];
    private final short[] longMatches = new short[1 << SLOT_BITS];
    private final short[] byTwoBytes = new short[1 << 16];
    private final short[] byOneByte = new short[256];
    private @Nullable SymbolTable loaded;

    /** The slot of a symbol of three bytes or more. Two symbols of one table never share one. */
    static int slot(long word) {
        return ((int) word & 0xFF_FFFF) * 0x9E3779B1 >>> -SLOT_BITS;
    }

    /** Makes this match the symbols of a table. */
    void load(SymbolTable table) {
        if (table == loaded) {
            return;
        }
        loaded = table;
        System.arraycopy(NO_LONG_MATCHES, 0, longMatches, 0, longMatches.length);
        System.arraycopy(ESCAPES, 0, byOneByte, 0, byOneByte.length);
        enter(table, 1, 1);
        System.arraycopy(byOneByte, 0, byTwoBytes, 0, byOneByte.length);
        for (int filled = byOneByte.length; filled < byTwoBytes.length; filled *= 2) {
            System.arraycopy(byTwoBytes, 0, byTwoBytes, filled, filled);
        }
        enter(table, 2, SymbolTable.MAX_LENGTH);
    }

    private void enter(SymbolTable table, int shortest, int longest) {
        for (int code = 0; code < table.size; code++) {
            long symbol = table.symbols[code];
            int length = table.lengths[code];
            short match = (short) (length << 8 | code);
            if (length < shortest || length > longest) {
                continue;
            }
            if (length > 2) {
                longSymbols[slot(symbol)] = symbol;
                longMatches[slot(symbol)] = match;
            } else {
                (length == 1 ? byOneByte : byTwoBytes)[(int) symbol] = match;
            }
        }
    }

    private static short[] filled(int size, int match) {
        short[] matches = new short[size];
        Arrays.fill(matches, (short) match);
        return matches;
    }

    /** The match for text that starts with this word and has {@code left} bytes. */
    int match(long word, int left) {
        int match = match(word);
        if (match >>> 8 > left) {
            return left > 1 ? byTwoBytes[(int) word & 0xFFFF] : byOneByte[(int) word & 0xFF];
        }
        return match;
    }

    private int match(long word) {
        // The masks spare the checks of the bounds.
        int longer = longMatches[slot(word) & longMatches.length - 1];
        int shorter = byTwoBytes[(int) word & byTwoBytes.length - 1];
        // The bits that agree, less those of the symbol. No branch, because either outcome is common.
        int differs = Long.numberOfTrailingZeros(word ^ longSymbols[slot(word) & longSymbols.length - 1])
                        - (longer >>> 8 << 3)
                >> 31;
        return longer ^ (longer ^ shorter) & differs;
    }

    /** Writes the codes of a range of text, two bytes for each at worst, and returns where they end. */
    int compress(byte[] text, int from, int to, byte[] out, int start) {
        int written = start;
        for (int at = from; at < to; ) {
            long word = (long) SymbolTable.WORDS.get(text, at);
            int match = match(word, to - at);
            written = emit(match, word, out, written);
            at += match >>> 8;
        }
        return written;
    }

    /** Writes the code of a match, and returns where it ends. */
    static int emit(int match, long word, byte[] out, int at) {
        out[at] = (byte) match;
        if ((byte) match != (byte) SymbolTable.ESCAPE) {
            return at + 1;
        }
        out[at + 1] = (byte) word;
        return at + 2;
    }
}
