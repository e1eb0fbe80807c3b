package dev.bitloom.query.internal.scan;

import dev.bitloom.query.internal.expr.Expr;

/** Part of a scan's filter. It keeps the rows for which it is true, so null counts as false. Threads share it. */
interface Condition {
    /** Reads no values. */
    Verdict decide(Cursor at);

    /** Clears the selected rows that do not meet it, in a row group whose verdict is {@code SOME}. */
    void apply(Cursor at, long[] selection);

    /** The rough time for a row, where a comparison of packed values takes 1. */
    int cost();

    /** The same condition as an expression. */
    Expr expr();
}
