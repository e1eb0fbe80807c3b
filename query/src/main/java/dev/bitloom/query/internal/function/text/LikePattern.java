package dev.bitloom.query.internal.function.text;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.TextAutomaton;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.value.QueryErrors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pattern of LIKE, on UTF-8. Threads may share it. */
final class LikePattern implements FunctionKernel {
    /** Stands for any one character. No UTF-8 text holds this byte. */
    private static final byte ANY = -1;

    // The text must start with the first piece, end with the last, and hold the others in order between them.
    private final byte[][] pieces;
    private final boolean literal;
    private final byte[] probe;
    // The first bytes of any match, which rule out most rows without a branch.
    private final long head;
    private final long headMask;

    private LikePattern(List<byte[]> parts, boolean literal) {
        this.pieces = parts.toArray(new byte[0][]);
        this.literal = literal;
        byte[] longest = {};
        for (int i = 1; literal && i < pieces.length - 1; i++) {
            longest = pieces[i].length > longest.length ? pieces[i] : longest;
        }
        probe = longest;
        Bytes first = new Bytes();
        first.append(pieces[0], 0, literal ? Math.min(pieces[0].length, Long.BYTES - 1) : 0);
        head = first.prefix(0);
        headMask = ~(-1L >>> Byte.SIZE * first.length(0));
    }

    /** Literal pieces with anything between them. */
    static LikePattern of(byte[]... pieces) {
        return new LikePattern(List.of(pieces), true);
    }

    /** The escape is a byte, or -1 for none. */
    static LikePattern parse(byte[] pattern, int escape) {
        List<byte[]> pieces = new ArrayList<>();
        byte[] piece = new byte[pattern.length];
        int length = 0;
        boolean literal = true;
        for (int i = 0; i < pattern.length; i++) {
            if ((pattern[i] & 0xFF) == escape) {
                if (++i == pattern.length) {
                    throw QueryErrors.conversion("A LIKE pattern must not end with its escape character.");
                }
                piece[length++] = pattern[i];
            } else if (pattern[i] == '%') {
                pieces.add(Arrays.copyOf(piece, length));
                length = 0;
            } else {
                literal &= pattern[i] != '_';
                piece[length++] = pattern[i] == '_' ? ANY : pattern[i];
            }
        }
        pieces.add(Arrays.copyOf(piece, length));
        return new LikePattern(pieces, literal);
    }

    @Override
    public int reach(List<Expr> arguments) {
        return literal && (pieces.length == 1 || (pieces.length == 2 && pieces[1].length == 0))
                ? pieces[0].length
                : Bytes.WHOLE;
    }

    @Override
    public @Nullable TextAutomaton automaton(List<Expr> arguments) {
        return literal ? TextAutomaton.holding(pieces) : null;
    }

    @Override
    public void apply(Values[] in, Values out) {
        Bytes text = (Bytes) in[0];
        Ints results = (Ints) out;
        if (probe.length > 0 && Utf8.inOrder(text)) {
            search(text, results.values);
        } else {
            for (int row = 0; row < out.size; row++) {
                results.values[row] = ((text.prefix(row) ^ head) & headMask) == 0 && matches(text, row) ? 1 : 0;
            }
        }
        results.bound(0, 1);
    }

    /** Looks for the longest piece in the whole block at once, and tries only the rows where it starts. */
    private void search(Bytes text, long[] results) {
        Arrays.fill(results, 0, text.size, 0);
        int end = text.ends[text.size - 1];
        for (int row = 0; row < text.size; row++) {
            int found = Kernels.BEST.indexOf(text.data, text.starts[row], end, probe);
            if (found < 0) {
                return;
            }
            while (text.ends[row] <= found) {
                row++;
            }
            results[row] = matches(text, row) ? 1 : 0;
        }
    }

    boolean matches(Bytes text, int row) {
        byte[] data = text.data;
        int end = text.ends[row];
        int at = match(pieces[0], data, text.starts[row], end);
        if (pieces.length == 1) {
            return at == end;
        }
        for (int i = 1; i < pieces.length - 1 && at >= 0; i++) {
            at = find(pieces[i], data, at, end);
        }
        if (at < 0) {
            return false;
        }
        byte[] last = pieces[pieces.length - 1];
        int start = end;
        for (int i = 0; i < last.length && start >= at; i++) {
            start--;
            // Where the pattern has one byte for a character, the text may have several.
            while (!literal && last[last.length - 1 - i] == ANY && start > at && Utf8.continues(data[start])) {
                start--;
            }
        }
        return start >= at && match(last, data, start, end) == end;
    }

    /** Where the first occurrence of a piece ends, or -1. */
    private int find(byte[] piece, byte[] data, int from, int end) {
        if (literal && piece.length > 0) {
            int found = Kernels.BEST.indexOf(data, from, end, piece);
            return found < 0 ? -1 : found + piece.length;
        }
        for (int at = from; at <= end - piece.length; at = Utf8.skip(data, at, end, 1)) {
            if ((at - from & 0xFFF) == 0xFFF) {
                QueryRun.checkpointCurrent();
            }
            int after = match(piece, data, at, end);
            if (after >= 0) {
                return after;
            }
        }
        return -1;
    }

    /** Where a piece that starts here ends, or -1. */
    private int match(byte[] piece, byte[] data, int from, int end) {
        int at = from;
        for (byte expected : piece) {
            boolean any = !literal && expected == ANY;
            if (at == end || (!any && data[at] != expected)) {
                return -1;
            }
            at = any ? Utf8.skip(data, at, end, 1) : at + 1;
        }
        return at;
    }
}
