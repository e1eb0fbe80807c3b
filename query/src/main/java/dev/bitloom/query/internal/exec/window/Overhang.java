package dev.bitloom.query.internal.exec.window;

import dev.bitloom.query.internal.sql.WindowFrame;

/** The rows beyond one end of a stretch that belong to the partition, and to the peers, of its row at that end. */
record Overhang(RunTotals partition, RunTotals peers) {
    static final Overhang NONE = new Overhang(RunTotals.EMPTY, RunTotals.EMPTY);

    /** What a frame with this bound takes in of those rows. */
    RunTotals within(WindowFrame frame, WindowFrame.Bound bound) {
        return frame.countsRows(bound) ? RunTotals.EMPTY : bound == WindowFrame.Bound.CURRENT_ROW ? peers : partition;
    }
}
