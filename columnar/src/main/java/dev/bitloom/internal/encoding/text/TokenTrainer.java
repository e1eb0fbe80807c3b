package dev.bitloom.internal.encoding.text;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.bits.Words;
import dev.bitloom.internal.encoding.ints.SortedSample;
import dev.bitloom.table.Policy;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Learns tokens for some strings. It cuts a sample into the tokens known so far, and joins two neighbours into a new one
 * when they meet for the second time. Then it cuts all the text, and takes apart again the tokens that turn out rare.
 */
final class TokenTrainer {
    // Long strings are sampled in pieces, so that a few of them do not fill the sample.
    private static final int PIECE = 1024;
    private static final int MAX_CANDIDATES = 1 << 17;
    private static final int PROBED_BYTES = 1 << 18;
    private static final long TOKEN_MASK = (1 << 24) - 1;
    private static final int MAX_STEPS = 600_000;
    // A token costs about three bytes in the table, and saves less than two at each use.
    private static final int LEAST_USES = 3;
    private static final TokenTable SINGLE_BYTES = new TokenTable(new Bytes());

    private final Bytes strings;
    private final TokenMatcher matcher;
    // For each candidate: a place in the text that has it, and the two tokens that it joins.
    private final int[] starts;
    private final int[] lengths;
    private final int[] lefts;
    private final int[] rights;
    private int size = TokenTable.BYTES;
    // A byte of the hash of each pair that has met once. A collision loses a rare pair, or joins one too early.
    private final byte[] pairs;
    private int steps;

    private TokenTrainer(Bytes strings, int steps) {
        this.strings = strings;
        this.steps = steps;
        int most = Math.min(MAX_CANDIDATES, TokenTable.BYTES + steps / 2);
        matcher = new TokenMatcher(most);
        starts = new int[most];
        lengths = new int[most];
        lefts = new int[most];
        rights = new int[most];
        pairs = new byte[1 << Math.clamp(Words.width(steps), 8, 19)];
    }

    /** Whether enough words of eight bytes recur in some strings that lie end to end for tokens to be worth a try. */
    static boolean findsRepeats(Bytes strings) {
        int start = strings.starts[0];
        int end = Math.min(strings.ends[strings.size - 1] - start, PROBED_BYTES) + start;
        int[] seen = new int[1 << 14];
        int sampled = 0;
        int repeats = 0;
        for (int at = start; at < end; at++) {
            // Sampling by hash keeps every copy of a word or none.
            long hash = (long) SymbolTable.WORDS.get(strings.data, at) * 0x9E3779B97F4A7C15L;
            if (hash >>> 60 == 0) {
                int slot = (int) (hash >>> 46);
                repeats += seen[slot] == (int) (hash >>> 14) ? 1 : 0;
                seen[slot] = (int) (hash >>> 14);
                sampled++;
            }
        }
        return 16 * repeats >= sampled;
    }

    /** The strings in tokens of a new table. Time goes by tokens, so text that soon has long ones is sampled more widely. */
    static TokenRuns train(Bytes strings, int bytes, Policy policy) {
        TokenTrainer trainer = new TokenTrainer(
                strings, policy == Policy.COMPACT ? Math.min(bytes, 4 * MAX_STEPS) : Math.min(bytes / 10, MAX_STEPS));
        trainer.learn(trainer.pieces(), new SplittableRandom(bytes));
        return trainer.prune(TokenRuns.cut(strings, trainer.matcher, SINGLE_BYTES));
    }

    private long[] pieces() {
        long[] pieces = new long[strings.size + (int) (strings.textBytes(0, strings.size) / PIECE)];
        int count = 0;
        for (int row = 0; row < strings.size; row++) {
            for (long at = strings.starts[row]; at < strings.ends[row]; at += PIECE) {
                pieces[count++] = at << 32 | Math.min(at + PIECE, strings.ends[row]);
            }
        }
        return Arrays.copyOf(pieces, count);
    }

    private void learn(long[] pieces, SplittableRandom random) {
        for (int i = 0; i < pieces.length && steps > 0; i++) {
            int other = random.nextInt(i, pieces.length);
            long piece = pieces[other];
            pieces[other] = pieces[i];
            learn((int) (piece >>> 32), (int) piece);
        }
    }

    private void learn(int from, int end) {
        int last = 0;
        for (int at = from; at < end && size < starts.length && !matcher.isFull(); steps--) {
            int match = matcher.match(strings.data, at, end);
            at += match & 0xFF;
            int length = (last & 0xFF) + (match & 0xFF);
            if (last != 0 && length <= TokenTable.MAX_LENGTH) {
                long hash = ((long) last << 32 | match) * 0x9E3779B97F4A7C15L;
                byte pair = (byte) (hash >>> 37 | 1);
                int slot = (int) (hash >>> 45) & pairs.length - 1;
                if (pairs[slot] == pair && matcher.add(strings.data, at - length, length, size)) {
                    starts[size] = at - length;
                    lengths[size] = length;
                    lefts[size] = last >>> 8;
                    rights[size] = match >>> 8;
                    match = size++ << 8 | length;
                }
                pairs[slot] = pair;
            }
            last = match;
        }
    }

    /** Keeps the tokens that pay, or only as many as make all numbers a bit shorter if that pays more. */
    private TokenRuns prune(TokenRuns candidates) {
        int[] uses = count(candidates);
        int[] best = uses;
        long bestBits = Long.MAX_VALUE;
        for (int least = LEAST_USES; least < 3 * LEAST_USES || bestBits == Long.MAX_VALUE; least += 1 + least / 8) {
            int[] left = uses.clone();
            long bits = splitRare(left, least, candidates.size);
            if (bits < bestBits) {
                best = left;
                bestBits = bits;
            }
        }
        return renumber(candidates, best);
    }

    private int[] count(TokenRuns candidates) {
        int[] uses = new int[size];
        for (int i = 0; i < candidates.size; i++) {
            uses[candidates.tokens[i]]++;
        }
        return uses;
    }

    /** Hands the uses of rare tokens to their halves. Returns the bits of text and table, unless too many tokens remain. */
    private long splitRare(int[] uses, int least, int tokensBefore) {
        int kept = TokenTable.BYTES;
        long tokens = tokensBefore;
        for (int token = size - 1; token >= TokenTable.BYTES; token--) {
            int rare = uses[token] - least >> 31;
            int moved = uses[token] & rare;
            kept += 1 + rare;
            tokens += moved;
            uses[lefts[token]] += moved;
            uses[rights[token]] += moved;
            uses[token] -= moved;
        }
        return kept <= TokenTable.MAX_SIZE ? tokens * Words.width(kept - 1) + 24L * kept : Long.MAX_VALUE;
    }

    private TokenRuns renumber(TokenRuns candidates, int[] uses) {
        int[] numbers = new int[size];
        Bytes kept = gather(sorted(uses), numbers);
        TokenRuns runs = new TokenRuns(candidates.rows(), candidates.size + candidates.size / 4, new TokenTable(kept));
        emitAll(candidates, numbers, runs);
        return runs;
    }

    private Bytes gather(long[] order, int[] numbers) {
        Bytes kept = new Bytes();
        for (long key : order) {
            int token = (int) (key & TOKEN_MASK);
            numbers[token] = TokenTable.BYTES + kept.size;
            kept.append(strings.data, starts[token], lengths[token]);
        }
        return kept;
    }

    private void emitAll(TokenRuns candidates, int[] numbers, TokenRuns runs) {
        for (int row = 0, i = 0; row < runs.rows(); row++) {
            for (; i < candidates.ends[row]; i++) {
                emit(candidates.tokens[i], numbers, runs);
            }
            runs.ends[row] = runs.size;
        }
    }

    /** The longer tokens that are in use, in the order of their first five bytes. Sorting them fully would save 1%. */
    private long[] sorted(int[] uses) {
        long[] keys = new long[size];
        int count = 0;
        for (int token = TokenTable.BYTES; token < size; token++) {
            keys[count] =
                    (Long.reverseBytes(strings.head(starts[token], lengths[token])) ^ Long.MIN_VALUE) & ~TOKEN_MASK
                            | token;
            count += uses[token] > 0 ? 1 : 0;
        }
        long[] order = Arrays.copyOf(keys, count);
        SortedSample.sort(order);
        return order;
    }

    private void emit(int token, int[] numbers, TokenRuns out) {
        if (token < TokenTable.BYTES || numbers[token] > 0) {
            out.add(token < TokenTable.BYTES ? token : numbers[token]);
        } else {
            emit(lefts[token], numbers, out);
            emit(rights[token], numbers, out);
        }
    }
}
