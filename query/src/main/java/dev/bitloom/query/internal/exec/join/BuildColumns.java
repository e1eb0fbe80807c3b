package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.exec.rows.CarriedColumns;
import dev.bitloom.query.internal.expr.ColumnDictionary;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a join's build side. A string column without a dictionary is one itself, whose codes are the build rows. So
 * a function of it is computed once for each build row, and a grouping by it hashes no string.
 */
final class BuildColumns {
    final Batch rows;

    private final CarriedColumns carried;
    private final boolean lasting;
    private final Map<Integer, Dictionary> dictionaries = new ConcurrentHashMap<>();
    // For the columns that are grouped by, the row that stands for all with the same string.
    private final Map<Integer, int[]> representatives = new ConcurrentHashMap<>();

    /** They are {@code lasting} unless they are one partition of many. */
    BuildColumns(Batch rows, CarriedColumns carried, boolean lasting) {
        this.rows = rows;
        this.carried = carried;
        this.lasting = lasting;
    }

    void read(int column, int[] positions, int count, Values out, Ints spare) {
        carried.read(rows, column, positions, count, out, spare);
    }

    Dictionary dictionary(int column) {
        return carried.dictionary(column) instanceof Dictionary own
                ? own
                : dictionaries.computeIfAbsent(
                        column, _ -> new ColumnDictionary((Bytes) carried.kept(rows, column), lasting));
    }

    void codes(int column, int[] positions, int count, Ints out) {
        Values kept = carried.kept(rows, column);
        if (kept instanceof Ints) {
            out.gather(kept, positions, count);
            return;
        }
        ColumnDictionary.codes(kept, positions, count, out);
        int[] same = representatives.get(column);
        for (int i = 0; same != null && i < count; i++) {
            out.values[i] = Math.max(0, same[positions[i]]);
        }
    }

    /** Gives equal strings of a column equal codes. */
    void unify(int column, QueryRun run) {
        if (carried.kept(rows, column) instanceof Bytes text && !representatives.containsKey(column)) {
            // Groups go on referring to the strings after the join has been released.
            run.memory().lastingAccount().hold(text.sizeInBytes() + 12L * text.size);
            int[] ids = new int[text.size];
            new JoinKeyIndex(new Values[] {text}, new BitSet(), ids, run);
            representatives.put(column, ids);
        }
    }

    /** The dictionary of a column that has been {@linkplain #unify unified}. */
    @Nullable
    Dictionary unified(int column) {
        return representatives.containsKey(column) ? dictionary(column) : null;
    }
}
