package dev.bitloom.query.internal.exec.window;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.state.Quantile;
import java.util.function.LongConsumer;

/** The values of a moving frame, counted by rank in a Fenwick tree, so that any one is found in logarithmic time. */
final class SlidingQuantile {
    private final Values values;
    private final int[] sorted;
    private final int[] ranks;
    private final int[] tree;
    private final LongConsumer memory;
    private int count;

    SlidingQuantile(Values values, int[] sorted, LongConsumer memory) {
        this.values = values;
        this.sorted = sorted;
        this.memory = memory;
        ranks = new int[sorted.length];
        tree = new int[sorted.length + 1];
        for (int rank = 0; rank < sorted.length; rank++) {
            ranks[sorted[rank]] = rank;
        }
    }

    /** Fills a column that has been reset to the number of frames. */
    void compute(Quantile quantile, int[] starts, int[] ends, Values out) {
        Values pair = values.emptyLike();
        for (int frame = 0, from = 0, to = 0; frame < out.size; frame++) {
            memory.accept(32L * ranks.length);
            while (to < ends[frame]) {
                change(to++, 1);
            }
            while (from > starts[frame]) {
                change(--from, 1);
            }
            while (to > ends[frame]) {
                change(--to, -1);
            }
            while (from < starts[frame]) {
                change(from++, -1);
            }
            quantile.result(count, rank -> pair.append(values, row(rank), 1), pair, out, frame);
        }
    }

    private void change(int row, int by) {
        if (!values.isNull(row)) {
            count += by;
            for (int node = ranks[row] + 1; node < tree.length; node += node & -node) {
                tree[node] += by;
            }
        }
    }

    /** The row that so many of the frame come before. */
    private int row(int rank) {
        int node = 0;
        int left = rank;
        for (int step = Integer.highestOneBit(tree.length); step > 0; step >>= 1) {
            if (node + step < tree.length && tree[node + step] <= left) {
                node += step;
                left -= tree[node];
            }
        }
        return sorted[node];
    }
}
