package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.sql.StatementLimits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Writes the expressions of a projection into those that read its columns. */
public final class Inlining {
    private static final int MAX_INLINED_SIZE = 10_000;

    private Inlining() {}

    /** Whether the expressions stay small. A chain of projections can otherwise double them at each step. */
    public static boolean fits(List<Expr> expressions, List<Expr> projected) {
        for (Expr expr : expressions) {
            BitSet columns = expr.columns();
            for (int i = columns.nextSetBit(0); i >= 0; i = columns.nextSetBit(i + 1)) {
                Expr inner = projected.get(i);
                if (inner.size() > 1
                        && ((long) inner.size() * expr.size() > StatementLimits.NODES
                                || inner.size() > MAX_INLINED_SIZE
                                || inner.depth() + expr.depth() > StatementLimits.DEPTH)) {
                    return false;
                }
            }
        }
        return true;
    }

    public static List<Expr> apply(List<Expr> expressions, List<Expr> projected) {
        List<Expr> inlined = new ArrayList<>(expressions.size());
        for (Expr expr : expressions) {
            inlined.add(expr.isColumn() ? projected.get(expr.index()) : expr.over(projected::get));
        }
        return inlined;
    }
}
