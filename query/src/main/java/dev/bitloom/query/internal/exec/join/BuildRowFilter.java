package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.hash.KeyIndex;
import dev.bitloom.query.internal.hash.PartitionedRows;
import dev.bitloom.query.internal.hash.RowKeyIndex;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.spill.RowStore;
import dev.bitloom.query.internal.spill.RowWriter;
import dev.bitloom.query.internal.spill.SpillableRows;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Leaves out the build rows that cannot change a join's result: those with a null key, and repeats of a key if only the
 * existence of a match counts. Splitting a partition never separates such rows, so they could keep it from fitting in memory.
 */
final class BuildRowFilter {
    // Repeats are sought among this many keys at a time, which is enough to find those that are frequent.
    private static final int REMEMBERED_KEYS = 4 * EvaluationFrame.BLOCK;

    private final JoinSides sides;
    private final int[] positions = new int[EvaluationFrame.BLOCK + Values.SLACK];
    private @Nullable KeyIndex seen;

    private BuildRowFilter(JoinSides sides) {
        this.sides = sides;
    }

    /** The rows that matter, in a store of their own that the caller closes; or null if the join gives every build row. */
    static @Nullable SpillableRows apply(JoinSides sides, SpillableRows rows) {
        if (sides.givesBuildAlone()) {
            return null;
        }
        RowStore store = new RowStore(rows.store().newColumns(), rows.store().run());
        SpillableRows kept = new SpillableRows(store);
        RowWriter writer = new RowWriter(
                kept,
                new SpillableRows.Access(store),
                store.run().allowance(Allowance.PARTITION) / PartitionedRows.COUNT);
        BuildRowFilter filter = new BuildRowFilter(sides);
        rows.forEach(page -> writer.add(page.columns(), filter.positions, 0, filter.select(page)));
        writer.flush();
        return kept;
    }

    private int select(Batch page) {
        Values[] keys = Arrays.copyOf(page.columns(), sides.keyCount());
        long[] groups = null;
        int nextNew = 0;
        if (!sides.kind().pairs() && sides.keys().rest().equals(Expr.TRUE)) {
            if (seen == null || seen.limit() > REMEMBERED_KEYS) {
                seen = new RowKeyIndex(
                        Arrays.stream(keys).map(Values::emptyLike).toArray(Values[]::new), 0);
            }
            nextNew = seen.limit();
            groups = seen.find(keys, page.rows());
        }
        BitSet taken = new BitSet();
        int count = 0;
        for (int row = 0; row < page.rows(); row++) {
            boolean repeat = groups != null && (groups[row] < nextNew || taken.get((int) groups[row]));
            if (!repeat && canMatch(keys, row)) {
                positions[count++] = row;
                taken.set(groups == null ? 0 : (int) groups[row]);
            }
        }
        return count;
    }

    private boolean canMatch(Values[] keys, int row) {
        for (int key = 0; key < keys.length; key++) {
            if (keys[key].isNull(row) && !sides.keys().withNulls().get(key)) {
                return false;
            }
        }
        return true;
    }
}
