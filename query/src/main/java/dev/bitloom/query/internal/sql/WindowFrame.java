package dev.bitloom.query.internal.sql;

/** The rows around the current one that a window function sees, without the offsets of its bounds. */
public record WindowFrame(Unit unit, Bound start, Bound end) {
    /** The frame of a window that states none. */
    public static final WindowFrame DEFAULT = new WindowFrame(Unit.RANGE, Bound.UNBOUNDED_PRECEDING, Bound.CURRENT_ROW);

    /** Whether a bound lies a number of rows from the current one, and not at an edge of the partition or of some peers. */
    public boolean countsRows(Bound bound) {
        return unit == Unit.ROWS && bound != Bound.UNBOUNDED_PRECEDING && bound != Bound.UNBOUNDED_FOLLOWING;
    }

    /** Whether every frame has its own row. */
    public boolean hasCurrentRow() {
        return start.compareTo(Bound.CURRENT_ROW) <= 0 && end.compareTo(Bound.CURRENT_ROW) >= 0;
    }

    /** What offsets count: rows, differences of the sort key, or runs of equal keys. */
    public enum Unit {
        ROWS,
        RANGE,
        GROUPS
    }

    /** In the order of the rows that they stand for. */
    public enum Bound {
        UNBOUNDED_PRECEDING,
        PRECEDING,
        CURRENT_ROW,
        FOLLOWING,
        UNBOUNDED_FOLLOWING;

        public boolean hasOffset() {
            return this == PRECEDING || this == FOLLOWING;
        }

        @Override
        public String toString() {
            return name().replace('_', ' ');
        }
    }
}
