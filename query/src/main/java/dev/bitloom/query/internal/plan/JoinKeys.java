package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A join's condition as pairs of keys that must be equal, and the rest.
 *
 * @param right over the right side's own columns
 * @param withNulls the pairs in which null equals null
 * @param rest over the columns of both sides
 */
public record JoinKeys(List<Expr> left, List<Expr> right, BitSet withNulls, Expr rest) {
    /** The left side has the first {@code width} columns. */
    public static JoinKeys of(Expr condition, int width) {
        List<Expr> left = new ArrayList<>();
        List<Expr> right = new ArrayList<>();
        BitSet withNulls = new BitSet();
        List<Expr> rest = new ArrayList<>();
        for (Expr term : Conjuncts.of(condition)) {
            int side = Conjuncts.isEquality(term) ? rightSide(term, width) : -1;
            if (side >= 0) {
                withNulls.set(left.size(), term.isCall("is_same"));
                left.add(term.argument(1 - side));
                right.add(Conjuncts.shifted(term.argument(side), -width));
            } else if (Conjuncts.within(term, 0, width)
                    && !term.fails()
                    && !term.columns().isEmpty()) {
                // A term that reads only the left side becomes a key that must be true, so it is computed once for each
                // row and not for each match.
                left.add(term);
                right.add(Expr.TRUE);
            } else {
                rest.add(term);
            }
        }
        return new JoinKeys(left, right, withNulls, Conjuncts.all(rest));
    }

    /** Which of two arguments is about the right side, if the other is about the left; or else -1. */
    public static int rightSide(Expr comparison, int width) {
        for (int side = 0; side < 2; side++) {
            if (comparison.argument(side).columns().nextSetBit(0) >= width
                    && !comparison.argument(1 - side).columns().isEmpty()
                    && Conjuncts.within(comparison.argument(1 - side), 0, width)) {
                return side;
            }
        }
        return -1;
    }

    /** That a left key equals something, as it must its right key. */
    public Expr equality(int key, Expr other) {
        return withNulls.get(key)
                ? Conjuncts.same(left.get(key), other)
                : Comparisons.compare(Comparisons.EQUAL, left.get(key), other);
    }
}
