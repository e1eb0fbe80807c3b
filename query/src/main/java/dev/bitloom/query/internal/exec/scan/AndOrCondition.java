package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.query.internal.expr.Expr;
import java.util.Arrays;
import java.util.List;

/**
 * AND or OR. Each term sees only the rows that are still open. Terms that cannot fail go first, in the order that has
 * settled the most rows for its cost so far; the rest follow as written.
 */
final class AndOrCondition implements Condition {
    private static final int MAX_REORDERED = 16;

    private final boolean all;
    private final Expr expr;
    private final Term[] terms;
    private volatile Term[] order;

    private static final class Term {
        final Condition condition;
        // Threads update these without a lock, because a lost count only blurs an estimate.
        double seen = 2;
        double settled = 1;

        Term(Condition condition) {
            this.condition = condition;
        }

        double rank() {
            return risky(condition) ? Double.POSITIVE_INFINITY : condition.cost() * seen / settled;
        }
    }

    AndOrCondition(boolean all, List<Condition> conditions, Expr expr) {
        this.all = all;
        this.expr = expr;
        terms = new Term[conditions.size()];
        Arrays.setAll(terms, i -> new Term(conditions.get(i)));
        order = ranked();
    }

    private static boolean risky(Condition condition) {
        return !(condition instanceof RangeCondition) && condition.expr().fails();
    }

    private Term[] ranked() {
        double[] ranks = new double[terms.length];
        Integer[] positions = new Integer[terms.length];
        for (int i = 0; i < ranks.length; i++) {
            ranks[i] = terms[i].rank();
            positions[i] = i;
        }
        Arrays.sort(positions, (a, b) -> Double.compare(ranks[a], ranks[b]));
        Term[] sorted = new Term[terms.length];
        Arrays.setAll(sorted, i -> terms[positions[i]]);
        return sorted;
    }

    private StatisticsVerdict neutral() {
        return all ? StatisticsVerdict.ALL : StatisticsVerdict.NONE;
    }

    @Override
    public StatisticsVerdict decide(ScanCursor at) {
        StatisticsVerdict result = neutral();
        for (Term term : order) {
            StatisticsVerdict verdict = term.condition.decide(at);
            if (verdict == StatisticsVerdict.SOME) {
                result = verdict;
            } else if (verdict != neutral()) {
                return verdict;
            }
        }
        return result;
    }

    @Override
    public boolean isRuledOutByDictionary(ScanCursor at) {
        for (Term term : order) {
            StatisticsVerdict verdict = term.condition.decide(at);
            boolean out = verdict == StatisticsVerdict.NONE
                    || (verdict == StatisticsVerdict.SOME && term.condition.isRuledOutByDictionary(at));
            if (out == all) {
                return out;
            }
        }
        return !all;
    }

    @Override
    public void apply(ScanCursor at, long[] selection) {
        int words = at.words();
        long[] open = all ? selection : at.scratch.takeLongs(words);
        long[] found = all ? selection : at.scratch.takeLongs(words);
        System.arraycopy(selection, 0, open, 0, words);
        int left = Bitmaps.count(open, 0, words);
        for (Term term : order) {
            StatisticsVerdict verdict = left > 0 ? term.condition.decide(at) : neutral();
            if (verdict != StatisticsVerdict.SOME && verdict != neutral()) {
                // Since this row group was opened, the term has become known to settle all of its rows.
                Arrays.fill(open, 0, words, 0);
                left = 0;
            } else if (verdict == StatisticsVerdict.SOME) {
                at.checkpoint();
                if (all) {
                    term.condition.apply(at, open);
                } else {
                    System.arraycopy(open, 0, found, 0, words);
                    term.condition.apply(at, found);
                    Bitmaps.andNot(open, found, words);
                }
                term.seen += left;
                term.settled += left;
                left = Bitmaps.count(open, 0, words);
                term.settled -= left;
            }
        }
        if (!all) {
            Bitmaps.andNot(selection, open, words);
            at.scratch.releaseLongs();
            at.scratch.releaseLongs();
        }
        if (terms.length <= MAX_REORDERED && at.rowGroup() % 8 == 0) {
            order = ranked();
        }
    }

    @Override
    public int cost() {
        long sum = 0;
        for (Term term : terms) {
            sum += term.condition.cost();
        }
        return (int) Math.min(sum, 1 << 20);
    }

    @Override
    public Expr expr() {
        return expr;
    }
}
