package dev.bitloom.query.internal.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.Range;
import dev.bitloom.query.internal.expr.Tabulation;
import dev.bitloom.query.internal.function.Comparisons;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A condition on one string column. With a dictionary it is computed once for each entry, and then tests codes. */
final class OnText implements Condition {
    // A dictionary up to this size is tested at once, which may spare whole chunks.
    private static final int SMALL = 4096;
    private static final int UNEQUAL = Comparisons.LESS | Comparisons.GREATER;

    private final int column;
    private final Computed general;
    private final boolean coded;
    private final Map<Dictionary, Tabulation> pending = new ConcurrentHashMap<>();
    private final Map<Dictionary, Membership> tests = new ConcurrentHashMap<>();

    OnText(int column, Expr expr, boolean coded) {
        this.column = column;
        this.general = new Computed(expr, false);
        this.coded = coded;
    }

    int column() {
        return column;
    }

    /** The test of a chunk's codes, once enough rows have needed it, counting these. */
    private @Nullable Membership testOf(BytesChunk chunk, int rows) {
        Dictionary dictionary = chunk.dictionary();
        Membership known = dictionary == null ? null : tests.get(dictionary);
        if (dictionary == null || known != null) {
            return known;
        }
        Tabulation tabulation = pending.computeIfAbsent(dictionary, _ -> Tabulation.of(expr(), dictionary));
        // Most of the table is still to come, so rows count for more than they have cost.
        Values truth = dictionary.entries().size <= SMALL ? tabulation.table() : tabulation.after(4L * rows);
        if (truth == null) {
            return null;
        }
        known = tests.computeIfAbsent(dictionary, _ -> membership((Ints) truth));
        pending.remove(dictionary);
        return known;
    }

    private static Membership membership(Ints truth) {
        int entries = truth.size - 1;
        List<Range> codes = new ArrayList<>();
        for (int code = 0; code < entries; code++) {
            int first = code;
            while (code < entries && truth.values[code] == 1 && !truth.isNull(code)) {
                code++;
            }
            if (code > first) {
                codes.add(new Range(first, code - 1));
            }
        }
        boolean nulls = truth.values[entries] == 1 && !truth.isNull(entries);
        return new Membership(Ranges.of(codes), nulls, new Range(0, Math.max(0, entries - 1)));
    }

    @Override
    public Verdict decide(Cursor at) {
        BytesChunk chunk = (BytesChunk) at.chunk(column);
        if (excludes(expr(), chunk)) {
            return Verdict.NONE;
        }
        Membership test = testOf(chunk, 0);
        return test == null ? Verdict.SOME : decide(test, chunk);
    }

    private static Verdict decide(Membership test, BytesChunk chunk) {
        IntChunk codes = chunk.codes();
        return test.decide(chunk, test.ranges.covers(codes.min(), codes.max()));
    }

    /** The outcomes that a comparison of the column with a constant accepts, or 0 for any other condition. */
    private static int outcomes(Expr condition) {
        int outcomes = Comparisons.outcomes(condition);
        return outcomes != 0
                        && condition.argument(0).isColumn()
                        && condition.argument(1).isConstant()
                ? outcomes
                : 0;
    }

    /** Whether the first bytes of the chunk's least and greatest strings rule out a comparison with a constant. */
    private static boolean excludes(Expr condition, BytesChunk chunk) {
        if (condition.form() == Expr.Form.AND) {
            return condition.arguments().stream().anyMatch(term -> excludes(term, chunk));
        }
        int outcomes = outcomes(condition);
        if (outcomes == 0) {
            return false;
        }
        long prefix = ((Bytes) condition.argument(1).value()).prefix(0);
        return (prefix < chunk.minPrefix() && (outcomes & Comparisons.GREATER) == 0)
                || (prefix > chunk.maxPrefix() && (outcomes & Comparisons.LESS) == 0);
    }

    @Override
    public void apply(Cursor at, long[] selection) {
        BytesChunk chunk = (BytesChunk) at.chunk(column);
        Membership test = testOf(chunk, Bitmaps.count(selection, 0, at.words()));
        int outcomes = outcomes(expr());
        if (test != null) {
            Verdict verdict = decide(test, chunk);
            if (verdict == Verdict.SOME) {
                test.withNulls(at, chunk, selection, () -> test.filter(at, chunk.codes(), selection));
            } else if (verdict == Verdict.NONE) {
                Arrays.fill(selection, 0, at.words(), 0);
            }
        } else if (chunk.dictionary() == null && (outcomes == Comparisons.EQUAL || outcomes == UNEQUAL)) {
            byLength(at, chunk, selection, outcomes == Comparisons.EQUAL);
        } else {
            general.apply(at, selection);
        }
    }

    /** Reads only the strings that are as long as the constant. */
    private void byLength(Cursor at, BytesChunk chunk, long[] selection, boolean equal) {
        int words = at.words();
        int length = ((Bytes) expr().argument(1).value()).length(0);
        long[] alike = at.scratch.takeLongs(words);
        if (chunk.nullCount() > 0) {
            chunk.validity(alike);
            Bitmaps.and(selection, alike, words);
        }
        System.arraycopy(selection, 0, alike, 0, words);
        chunk.filterLength(length, alike, at.scratch);
        at.tally.packed.increment();
        // The other lengths pass a test for inequality, and fail one for equality.
        Bitmaps.andNot(selection, equal ? selection : alike, words);
        if (length > 0) {
            general.apply(at, alike);
        }
        if (length > 0 || equal) {
            Bitmaps.or(selection, alike, words);
        }
        at.scratch.releaseLongs();
    }

    @Override
    public int cost() {
        return coded ? 3 : general.cost();
    }

    @Override
    public Expr expr() {
        return general.expr();
    }
}
