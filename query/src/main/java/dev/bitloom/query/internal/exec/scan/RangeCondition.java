package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.FloatChunk;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.query.internal.expr.Expr;
import java.util.Arrays;

/** A column is in a set of values, or is null. Floating-point values are taken as their sortable words. */
record RangeCondition(int column, IntSetFilter test, Expr expr) implements Condition {
    private static final long INFINITY = Doubles.sortable(Double.POSITIVE_INFINITY);
    private static final long NAN = Doubles.sortable(Double.NaN);

    private StatisticsVerdict ofValues(ChunkStatistics known) {
        StatisticsVerdict within = StatisticsVerdict.of(test.ranges, known.min(), known.max());
        return !known.nan() || within == StatisticsVerdict.of(test.ranges, NAN, NAN) ? within : StatisticsVerdict.SOME;
    }

    @Override
    public StatisticsVerdict decide(ScanCursor at) {
        ChunkStatistics known = at.statistics(column);
        return test.decide(known.noNulls(), known.onlyNulls(), ofValues(known));
    }

    @Override
    public boolean isRuledOutByDictionary(ScanCursor at) {
        if (test.nulls || StatisticsVerdict.of(test.ranges, Long.MIN_VALUE, Long.MAX_VALUE) != StatisticsVerdict.SOME) {
            return !test.nulls && test.ranges.count() == 0;
        }
        Dictionary dictionary = at.dictionary(column);
        Values entries = dictionary == null ? null : dictionary.values();
        for (int code = 0; entries != null && code < entries.size; code++) {
            if (test.ranges.contains(entries.fingerprint(code))) {
                return false;
            }
        }
        return entries != null;
    }

    @Override
    public void apply(ScanCursor at, long[] selection) {
        Chunk chunk = at.chunk(column);
        test.withNulls(at, chunk, selection, () -> {
            StatisticsVerdict values = chunk instanceof IntChunk ints && !ints.wide()
                    ? StatisticsVerdict.of(test.ranges, ints.min(), ints.max())
                    : ofValues(at.statistics(column));
            if (values != StatisticsVerdict.SOME && chunk instanceof FloatChunk) {
                at.checkBounds(column);
            }
            if (values == StatisticsVerdict.NONE) {
                Arrays.fill(selection, 0, at.words(), 0);
            } else if (values == StatisticsVerdict.SOME && chunk instanceof IntChunk ints) {
                test.filter(at, ints, selection);
            } else if (values == StatisticsVerdict.SOME) {
                floats(at, (FloatChunk) chunk, selection);
            }
        });
    }

    private void floats(ScanCursor at, FloatChunk chunk, long[] selection) {
        if (test.ranges.count() != 1 || !filter(at, chunk, test.ranges.low(0), test.ranges.high(0), selection)) {
            new ComputedCondition(expr, true).apply(at, selection);
        }
    }

    /** Filters by a range of sortable words that holds some value of the chunk's range, or declines. */
    static boolean filter(ScanCursor at, FloatChunk chunk, long low, long high, long[] selection) {
        // No value has the word of the negative zero, or a word between those of infinity and NaN.
        double from = Doubles.fromSortable(Math.clamp(low, -INFINITY - 1, NAN));
        double to = Doubles.fromSortable(high >= NAN ? NAN : high == -1 ? -2 : Math.min(high, INFINITY));
        boolean done = Doubles.compare(from, to) <= 0 && chunk.filter(from, to, selection, at.scratch);
        if (done) {
            at.counters.filteredPacked.increment();
        }
        return done;
    }

    @Override
    public int cost() {
        return Math.min(test.ranges.count(), 4) + 1;
    }
}
