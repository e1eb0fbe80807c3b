package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.query.internal.expr.BatchFrame;
import dev.bitloom.query.internal.expr.EntryResults;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A condition on one string column. With a dictionary it is computed once for each entry, and then tests codes. */
final class TextCondition implements Condition {
    // A dictionary up to this size is tested at once, which may spare whole chunks.
    private static final int SMALL = 4096;
    private static final int UNEQUAL = Comparisons.LESS | Comparisons.GREATER;

    private final int column;
    private final ComputedCondition general;
    private final int entries;
    private final Map<Dictionary, CodeTest> tests = new ConcurrentHashMap<>();

    private volatile @Nullable Decided decided;

    private record Decided(Bytes value, StatisticsVerdict verdict) {}

    /** The condition on the codes of one dictionary, which is worked out once enough rows have needed it. */
    private static final class CodeTest {
        final Dictionary dictionary;
        private volatile @Nullable EntryResults pending;
        private volatile @Nullable IntSetFilter known;

        CodeTest(Expr expr, Dictionary dictionary) {
            this.dictionary = dictionary;
            pending = EntryResults.of(expr, dictionary);
        }

        @Nullable
        IntSetFilter after(long rows) {
            EntryResults tabulation = pending;
            if (tabulation != null) {

                if (dictionary.size() <= SMALL ? tabulation.complete() : tabulation.completeAfter(rows)) {
                    known = membership(tabulation);
                    pending = null;
                }
            }
            return known;
        }
    }

    /** A thread's test of the dictionary that its file has for now. */
    private static final class Current {
        @Nullable
        CodeTest test;
    }

    /** The column is thought to have a dictionary of so many entries, or with 0 none. */
    TextCondition(int column, Expr expr, int entries) {
        this.column = column;
        this.general = new ComputedCondition(expr, false);
        this.entries = entries;
    }

    int column() {
        return column;
    }

    /** The test of a dictionary's codes, once enough rows have needed it, counting these. */
    private @Nullable IntSetFilter testOf(ScanCursor at, @Nullable Dictionary dictionary, long rows) {
        if (dictionary == null) {
            return null;
        }
        if (dictionary.isLasting()) {
            CodeTest known = tests.get(dictionary);
            return (known != null ? known : tests.computeIfAbsent(dictionary, _ -> new CodeTest(expr(), dictionary)))
                    .after(rows);
        }
        Current current = at.note(this, Current.class, Current::new);
        if (current.test == null || current.test.dictionary != dictionary) {
            current.test = new CodeTest(expr(), dictionary);
        }
        return current.test.after(rows);
    }

    private static IntSetFilter membership(EntryResults results) {
        return IntSetFilter.ofBits(
                results.truth(), new ValueRange(0, results.size() - 1L), Bitmaps.get(results.truth(), results.size()));
    }

    /**
     * How much the selected rows count towards testing the whole dictionary. They count for more if they suggest that
     * many more rows will follow.
     */
    private static long weight(ScanCursor at, @Nullable Dictionary dictionary, long[] selection) {
        long rows = Bitmaps.count(selection, 0, at.words());
        boolean promising = dictionary != null
                && (!dictionary.isLasting() || rows * (at.scan.source.rowCount() / at.rows()) >= dictionary.size());
        return promising ? 4 * rows : rows / 4;
    }

    @Override
    public StatisticsVerdict decide(ScanCursor at) {
        if (LookupPruning.areOutOfBounds(expr(), at)) {
            return StatisticsVerdict.NONE;
        }
        if (at.residentChunk(column) instanceof BytesChunk chunk) {
            IntSetFilter test = testOf(at, chunk.dictionary(), 0);
            return test == null ? StatisticsVerdict.SOME : decide(test, chunk);
        }
        // Equal bounds leave one value, as in a partition.
        ChunkStatistics known = at.statistics(column);
        if (known.onlyNulls()) {
            return ofNull();
        }
        return known.noNulls() && known.ends() instanceof Bytes ends && ends.compare(0, ends, 1) == 0
                ? of(ends)
                : StatisticsVerdict.SOME;
    }

    private StatisticsVerdict ofNull() {
        Bytes absent = new Bytes();
        absent.appendNull();
        return of(absent);
    }

    /** The verdict on rows that all have the first of these values. */
    private StatisticsVerdict of(Bytes values) {
        Decided last = decided;
        if (last == null
                || (values.isNull(0)
                        ? !last.value.isNull(0)
                        : last.value.isNull(0) || last.value.compare(0, values, 0) != 0)) {
            Bytes one = new Bytes();
            one.append(values, 0, 1);
            StatisticsVerdict verdict;
            try {
                Values truth = new ExprCompiler()
                        .compile(expr().over(_ -> Expr.column(0, DataType.STRING)))
                        .evaluate(new BatchFrame(1, one));
                verdict = !truth.isNull(0) && ((Ints) truth).values[0] == 1
                        ? StatisticsVerdict.ALL
                        : StatisticsVerdict.NONE;
            } catch (BitloomException ofThisValue) {
                // A failure is ignored here: it counts only if a row reaches this condition.
                QueryErrors.rethrowUnlessOfValue(ofThisValue);
                verdict = StatisticsVerdict.SOME;
            }
            last = new Decided(one, verdict);
            decided = last;
        }
        return last.verdict;
    }

    @Override
    public boolean isRuledOutByDictionary(ScanCursor at) {
        IntSetFilter test = testOf(at, at.dictionary(column), 0);
        return test != null
                && test.ranges.count() == 0
                && (!test.nulls || at.statistics(column).noNulls());
    }

    private static StatisticsVerdict decide(IntSetFilter test, BytesChunk chunk) {
        IntChunk codes = chunk.codes();
        return test.decide(
                chunk.nullCount() == 0,
                chunk.nullCount() == chunk.rows(),
                StatisticsVerdict.of(test.ranges, codes.min(), codes.max()));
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

    @Override
    public void apply(ScanCursor at, long[] selection) {
        BytesChunk chunk = (BytesChunk) at.chunk(column);
        IntSetFilter test = testOf(at, chunk.dictionary(), weight(at, chunk.dictionary(), selection));
        int outcomes = outcomes(expr());
        if (test != null) {
            StatisticsVerdict verdict = decide(test, chunk);
            if (verdict == StatisticsVerdict.SOME) {
                test.withNulls(at, chunk, selection, () -> test.filter(at, chunk.codes(), selection));
            } else if (verdict == StatisticsVerdict.NONE) {
                Arrays.fill(selection, 0, at.words(), 0);
            }
        } else if (chunk.dictionary() == null && (outcomes == Comparisons.EQUAL || outcomes == UNEQUAL)) {
            byLength(at, chunk, selection, outcomes == Comparisons.EQUAL);
        } else {
            general.apply(at, selection);
        }
    }

    /** Reads only the strings that are as long as the constant. */
    private void byLength(ScanCursor at, BytesChunk chunk, long[] selection, boolean equal) {
        int words = at.words();
        int length = ((Bytes) expr().argument(1).value()).length(0);
        long[] alike = at.scratch.takeLongs(words);
        if (chunk.nullCount() > 0) {
            chunk.validity(alike);
            Bitmaps.and(selection, alike, words);
        }
        System.arraycopy(selection, 0, alike, 0, words);
        if (!chunk.filterLength(length, alike, at.scratch)) {
            at.scratch.releaseLongs();
            general.apply(at, selection);
            return;
        }
        at.counters.filteredPacked.increment();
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
        return entries == 0 ? general.cost() : entries <= SMALL ? 3 : 20;
    }

    @Override
    public Expr expr() {
        return general.expr();
    }
}
