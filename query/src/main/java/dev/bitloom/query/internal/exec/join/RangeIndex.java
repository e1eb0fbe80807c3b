package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.order.RowSorter;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of each key of a join, sorted for its {@link RangeTerms}. It compares {@linkplain SortColumn#word words}, so it finds
 * candidates, which the join's condition then tests. Immutable.
 */
final class RangeIndex {
    private static final SortColumn RISING = new SortColumn(0, false, false);
    private static final int FAN_BITS = 4;

    /** In the place of the table's. */
    final int[] rows;

    private final RangeTerms terms;
    private final int[] starts;
    private final long[] firsts;
    // The second values, complemented if need be so that the larger ones pass, and above them the maxima of ever longer
    // stretches.
    private final List<long[]> seconds = new ArrayList<>();
    // The maximum of the second values of a key's rows up to each one.
    private long[] reaches = {};

    RangeIndex(RangeTerms terms, Values[] values, int[] keyRows, int[] starts, int keys, QueryRun run) {
        this.terms = terms;
        this.starts = starts;
        int count = starts[keys];
        Ints ids = new Ints();
        Ints words = new Ints();
        ids.reset(count);
        words.reset(count);
        for (int key = 0; key < keys; key++) {
            Arrays.fill(ids.values, starts[key], starts[key + 1], key);
        }
        run.forStretches(count, (from, to) -> {
            for (int at = from; at < to; at++) {
                words.values[at] = RISING.word(values[0], keyRows[at]);
            }
        });
        int[] order = RowSorter.sort(
                new Values[] {ids, words}, List.of(RISING, new SortColumn(1, false, false)), run, run.threads());
        rows = new int[count];
        firsts = new long[count];
        run.forStretches(count, (from, to) -> {
            for (int at = from; at < to; at++) {
                rows[at] = keyRows[order[at]];
                firsts[at] = words.values[order[at]];
            }
        });
        if (terms.second() instanceof RangeTerms.Bound second) {
            indexSeconds(second, values[1], keys);
        }
    }

    private static long passing(RangeTerms.Bound bound, Values values, int row) {
        return bound.atLeast() ? RISING.word(values, row) : ~RISING.word(values, row);
    }

    private void indexSeconds(RangeTerms.Bound bound, Values values, int keys) {
        long[] level = new long[rows.length];
        reaches = new long[rows.length];
        for (int key = 0; key < keys; key++) {
            for (int at = starts[key]; at < starts[key + 1]; at++) {
                level[at] = values.isNull(rows[at]) ? Long.MIN_VALUE : passing(bound, values, rows[at]);
                reaches[at] = at == starts[key] ? level[at] : Math.max(level[at], reaches[at - 1]);
            }
        }
        for (seconds.add(level); level.length > 1 << FAN_BITS; seconds.add(level)) {
            long[] above = new long[(level.length >> FAN_BITS) + 1];
            Arrays.fill(above, Long.MIN_VALUE);
            for (int at = 0; at < level.length; at++) {
                above[at >> FAN_BITS] = Math.max(above[at >> FAN_BITS], level[at]);
            }
            level = above;
        }
    }

    /** The first place of a stretch of rising words with one that is at least the bound, or else its end. */
    private static int firstAtLeast(long[] words, int from, int to, long bound) {
        int low = from;
        for (int size = to - from; size > 1; size -= size >>> 1) {
            low = words[low + (size >>> 1) - 1] < bound ? low + (size >>> 1) : low;
        }
        return low < to && words[low] < bound ? low + 1 : low;
    }

    long sizeInBytes() {
        return 12L * rows.length + 17L * reaches.length;
    }

    /** One thread's search for the candidates of one probe row after another. */
    final class Search {
        private final ExprCompiler compiler;
        private @Nullable Values lowers;
        private @Nullable Values uppers;
        private @Nullable Values others;
        private long least;
        private int at;
        private int end;

        Search(ExprCompiler compiler) {
            this.compiler = compiler;
        }

        void show(EvaluationFrame block) {
            lowers = evaluate(terms.lower(), block);
            uppers = evaluate(terms.upper(), block);
            others = evaluate(terms.second(), block);
        }

        private @Nullable Values evaluate(RangeTerms.@Nullable Bound bound, EvaluationFrame block) {
            return bound == null ? null : compiler.compile(bound.probe()).evaluate(block);
        }

        void start(int row, int key) {
            at = starts[key];
            end = starts[key + 1];
            if (lowers != null) {
                at = lowers.isNull(row) ? end : firstAtLeast(firsts, at, end, RISING.word(lowers, row));
            }
            if (uppers != null) {
                end = uppers.isNull(row) ? at : endOfAtMost(RISING.word(uppers, row));
            }
            if (others != null && terms.second() instanceof RangeTerms.Bound second) {
                least = passing(second, others, row);
                at = others.isNull(row) ? end : firstAtLeast(reaches, at, end, least);
            }
        }

        /** Between two bounds there are few rows as a rule, so the search starts with short steps. */
        private int endOfAtMost(long bound) {
            int from = at;
            long step = lowers == null ? end : 4;
            for (; from + step < end && firsts[(int) (from + step)] <= bound; step *= 4) {
                from += (int) step;
            }
            return bound == Long.MAX_VALUE
                    ? end
                    : firstAtLeast(firsts, from, (int) Math.min(end, from + step), bound + 1);
        }

        /** Writes the next candidates until there are no more or the block is full, and returns its new size. */
        int take(int[] out, int size) {
            int count = size;
            if (others == null) {
                int taken = Math.min(end - at, EvaluationFrame.BLOCK - count);
                System.arraycopy(rows, at, out, count, taken);
                at += taken;
                return count + taken;
            }
            while (count < EvaluationFrame.BLOCK && (at = nextPassing()) < end) {
                out[count++] = rows[at++];
            }
            return count;
        }

        boolean isDone() {
            return at >= end;
        }

        private int nextPassing() {
            int level = 0;
            for (int place = at; (long) place << FAN_BITS * level < end; ) {
                if (seconds.get(level)[place] < least) {
                    place++;
                    if (place % (1 << FAN_BITS) == 0 && level + 1 < seconds.size()) {
                        place >>= FAN_BITS;
                        level++;
                    }
                } else if (level == 0) {
                    return place;
                } else {
                    place <<= FAN_BITS;
                    level--;
                }
            }
            return end;
        }
    }
}
