package dev.bitloom.query.internal.sql;

/** Which rows a join gives. */
public enum JoinKind {
    INNER,
    LEFT,
    /** In a statement only. A plan has a left join with the sides changed. */
    RIGHT,
    FULL,
    /** The left rows that have a match. */
    SEMI,
    /** The left rows that have none. */
    ANTI,
    /** In a plan only: all left rows, and a column that says whether each has a match. */
    MARK;

    /** Whether its rows have the columns of both sides. */
    public boolean pairs() {
        return this != SEMI && this != ANTI && this != MARK;
    }

    /** Whether a row of one side that has no match makes no difference. */
    public boolean dropsUnmatched(boolean ofLeft) {
        return this == INNER || this == SEMI || (this != FULL && !ofLeft);
    }
}
