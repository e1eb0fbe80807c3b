package dev.bitloom.query.internal.exec.window;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.FunctionKernel;
import java.util.TreeSet;
import java.util.function.LongConsumer;

/** The commonest value of a moving frame. Of values that are as common, the one that comes first in the frame wins. */
final class SlidingMode {
    private static final int NODE_BYTES = 56;

    private final Values values;
    private final Values positions;
    private final LongConsumer memory;
    // For each row, the number of its value and the next row with that value.
    private final int[] ids;
    private final int[] nexts;
    // For each value, its rows in the frame and the first of them.
    private final int[] counts;
    private final int[] firsts;
    // One word for each value in the frame, which is the greater the more it deserves to win.
    private final TreeSet<Long> ranking = new TreeSet<>();

    /** A row whose position is null is left out. {@code sorted} has the rows in a stable order of their values. */
    SlidingMode(Values values, Values positions, int[] sorted, LongConsumer memory) {
        this.values = values;
        this.positions = positions;
        this.memory = memory;
        ids = new int[sorted.length];
        nexts = new int[sorted.length];
        int distinct = 0;
        int before = -1;
        for (int row : sorted) {
            if (!positions.isNull(row)) {
                if (before >= 0 && values.compare(before, values, row) == 0) {
                    nexts[before] = row;
                } else {
                    distinct++;
                }
                ids[row] = distinct - 1;
                before = row;
            }
        }
        counts = new int[distinct];
        firsts = new int[distinct];
    }

    /** Fills a column that has been reset to the number of frames. */
    void compute(int[] starts, int[] ends, Values out) {
        for (int frame = 0, from = 0, to = 0; frame < out.size; frame++) {
            if (frame % EvaluationFrame.BLOCK == 0) {
                memory.accept(32L * ids.length + (long) NODE_BYTES * ranking.size() + out.sizeInBytes());
            }
            while (to < ends[frame]) {
                change(to++, 1, false);
            }
            while (from > starts[frame]) {
                change(--from, 1, true);
            }
            while (to > ends[frame]) {
                change(--to, -1, false);
            }
            while (from < starts[frame]) {
                change(from++, -1, true);
            }
            if (ranking.isEmpty()) {
                FunctionKernel.setNull(out, frame);
            } else {
                out.set(frame, values, Integer.MAX_VALUE - ranking.last().intValue());
            }
        }
    }

    private void change(int row, int by, boolean atStart) {
        if (positions.isNull(row)) {
            return;
        }
        int id = ids[row];
        ranking.remove(word(id));
        if (atStart || counts[id] == 0) {
            firsts[id] = by > 0 ? row : nexts[row];
        }
        counts[id] += by;
        if (counts[id] > 0) {
            ranking.add(word(id));
        }
    }

    private long word(int id) {
        return (long) counts[id] << Integer.SIZE | Integer.MAX_VALUE - firsts[id];
    }
}
