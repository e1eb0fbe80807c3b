package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.hash.KeyIndex;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicLongArray;

/** Proves that no two rows of a table agree in some columns, since their hashes all differ. It stops at the first repeat. */
final class DistinctHashes {
    /** The most bytes that it takes for a row. */
    static final int ROW_BYTES = 32;

    // A longer search means that the table has more rows than were announced.
    private static final int MAX_PROBES = 200;

    private final AtomicLongArray slots;
    private final int shift;

    private DistinctHashes(long rows) {
        shift = Long.numberOfLeadingZeros(2 * rows + 1);
        slots = new AtomicLongArray((1 << Long.SIZE - shift) + MAX_PROBES);
    }

    static boolean prove(Plan.Scan table, BitSet columns, long rows, QueryRun run) {
        Account account = run.memory().account();
        account.hold(ROW_BYTES * rows);
        DistinctHashes seen = new DistinctHashes(rows);
        int[] read = Bitmaps.positions(columns);
        boolean distinct = EarlyScan.read(table, columns, run, () -> {
            Values[] keys = new Values[read.length];
            long[] hashes = new long[EvaluationFrame.BLOCK + Values.SLACK];
            return block -> {
                Arrays.setAll(keys, i -> block.column(read[i]));
                KeyIndex.hash(keys, block.rows(), hashes);
                return seen.addAll(hashes, block.rows());
            };
        });
        account.hold(0);
        return distinct;
    }

    private boolean addAll(long[] hashes, int count) {
        for (int row = 0; row < count; row++) {
            // Zero marks a free slot.
            long hash = hashes[row] | 1;
            int first = (int) (hash >>> shift);
            int slot = first;
            for (long held; (held = slots.compareAndExchange(slot, 0, hash)) != 0; ) {
                if (held == hash || ++slot - first == MAX_PROBES) {
                    return false;
                }
            }
        }
        return true;
    }
}
