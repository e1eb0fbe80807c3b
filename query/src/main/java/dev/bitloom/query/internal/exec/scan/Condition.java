package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.query.internal.expr.Expr;

/** Part of a scan's filter. It keeps the rows for which it is true, so null counts as false. Threads share it. */
interface Condition {
    /** Reads no values. */
    StatisticsVerdict decide(ScanCursor at);

    /** Whether no entry of the dictionary that covers a file's row group meets it. */
    default boolean isRuledOutByDictionary(ScanCursor at) {
        return false;
    }

    /** Clears the selected rows that do not meet it, in a slice whose verdict is {@code SOME}. */
    void apply(ScanCursor at, long[] selection);

    /** The rough time for a row, where a comparison of packed values takes 1. */
    int cost();

    /** The same condition as an expression. */
    Expr expr();
}
