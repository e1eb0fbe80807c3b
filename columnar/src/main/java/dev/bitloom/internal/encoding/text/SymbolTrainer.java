package dev.bitloom.internal.encoding.text;

import dev.bitloom.internal.encoding.ints.SortedSample;
import java.util.Arrays;

/**
 * Learns a symbol table as FSST does: each round compresses a sample, and keeps the symbols and the joined pairs of
 * neighbours that cover the most bytes.
 */
final class SymbolTrainer {

    private static final int PIECE = 256;
    private static final int MAX_PIECES = 128;
    private static final int ROUNDS = 7;
    // Numbers from here on stand for escaped bytes.
    private static final int LITERALS = 256;

    private final byte[] text;
    private final int start;
    private final int length;
    private final int pieces;
    private final SymbolMatcher matcher;
    private final byte[] codes = new byte[2 * PIECE + 2];

    /** Samples a range of text that is longer than a few hundred bytes. */
    SymbolTrainer(byte[] text, int start, int end, SymbolMatcher matcher) {
        this.text = text;
        this.start = start;
        this.matcher = matcher;
        length = end - start;
        pieces = Math.clamp(length / (8 * PIECE), Math.min(16, length / PIECE), MAX_PIECES);
    }

    private int pieceStart(int piece) {
        return start + SortedSample.position(piece, pieces, length - PIECE + 1);
    }

    /** Whether the bytes are spread so evenly that no table would help. */
    boolean looksRandom() {
        int[] counts = new int[256];
        int taken = 0;
        for (int piece = 0; piece < pieces; piece += Math.ceilDiv(pieces, 32), taken += PIECE) {
            countBytes(pieceStart(piece), counts);
        }
        double collisions = 0;
        for (int count : counts) {
            collisions += count * (count - 1.0);
        }
        return collisions * 200 < (double) taken * taken;
    }

    private void countBytes(int from, int[] counts) {
        for (int at = from; at < from + PIECE; at++) {
            counts[text[at] & 0xFF]++;
        }
    }

    /** The sample's compressed size as a share of its size. */
    double ratio(SymbolTable table) {
        matcher.load(table);
        long total = 0;
        for (int piece = 0; piece < pieces; piece++) {
            total += compress(piece);
        }
        return (double) total / (pieces * PIECE);
    }

    private int compress(int piece) {
        return matcher.compress(text, pieceStart(piece), pieceStart(piece) + PIECE, codes, 0);
    }

    SymbolTable train() {
        SymbolTable table = new SymbolTable();
        SymbolTable best = table;
        double bestRatio = 2;
        for (int round = 0; round < ROUNDS; round++) {
            // Early rounds need only a rough picture.
            table = improve(table, round < ROUNDS / 2 ? 4 : 1, round < ROUNDS - 1);
            double ratio = round < ROUNDS - 3 ? 2 : ratio(table);
            if (ratio < bestRatio) {
                best = table;
                bestRatio = ratio;
            }
        }
        return best;
    }

    private SymbolTable improve(SymbolTable table, int step, boolean join) {
        matcher.load(table);
        int[] singles = new int[2 * LITERALS];
        long[] pairs = new long[Math.ceilDiv(pieces, step) * PIECE];
        int pairCount = 0;
        for (int piece = 0; piece < pieces; piece += step) {
            pairCount = count(compress(piece), singles, pairs, pairCount);
        }
        long[] sorted = Arrays.copyOf(pairs, join ? pairCount : 0);
        SortedSample.sort(sorted);
        SymbolGains gains = new SymbolGains(singles.length + sorted.length / 2);
        addSingles(table, singles, gains);
        addPairs(table, sorted, gains);
        return gains.best();
    }

    private static void addSingles(SymbolTable table, int[] singles, SymbolGains gains) {
        for (int number = 0; number < singles.length; number++) {
            int length = length(table, number);
            // A byte without a symbol costs two codes and a slow step in the decoder.
            gains.add(bytes(table, number), length, singles[number] * (length == 1 ? 8 : length));
        }
    }

    private static void addPairs(SymbolTable table, long[] sorted, SymbolGains gains) {
        for (int first = 0, end; first < sorted.length; first = end) {
            end = endOfRun(sorted, first);
            if (end - first > 1) {
                join(table, (int) sorted[first] >>> 9, (int) sorted[first] & 511, end - first, gains);
            }
        }
    }

    /** Counts the symbols among the codes of a piece, lists each with the next, and returns where that list ends. */
    private int count(int size, int[] singles, long[] pairs, int pairCount) {
        int end = pairCount;
        for (int i = 0, previous = -1; i < size; i++) {
            int number = codes[i] == (byte) SymbolTable.ESCAPE ? LITERALS + (codes[++i] & 0xFF) : codes[i] & 0xFF;
            singles[number]++;
            pairs[end] = previous << 9 | number;
            end += ~previous >>> 31;
            previous = number;
        }
        return end;
    }

    private static int endOfRun(long[] sorted, int first) {
        int end = first + 1;
        while (end < sorted.length && sorted[end] == sorted[first]) {
            end++;
        }
        return end;
    }

    private static void join(SymbolTable table, int left, int right, int uses, SymbolGains gains) {
        int length = length(table, left);
        if (length < SymbolTable.MAX_LENGTH) {
            int joined = Math.min(SymbolTable.MAX_LENGTH, length + length(table, right));
            gains.add(bytes(table, left) | bytes(table, right) << 8 * length, joined, uses * joined);
        }
    }

    private static long bytes(SymbolTable table, int number) {
        return number >= LITERALS ? number - LITERALS : table.symbols[number];
    }

    private static int length(SymbolTable table, int number) {
        return number >= LITERALS ? 1 : table.lengths[number];
    }
}
