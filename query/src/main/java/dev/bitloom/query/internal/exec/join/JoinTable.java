package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The rows of one side of a join by their keys, in their order within each key. It is built on all threads. Immutable. */
final class JoinTable {
    private static final int BLOCK = EvaluationFrame.BLOCK;
    private static final int ROWS_PER_THREAD = 1 << 16;

    final JoinKeyIndex index;
    /** The rows, key after key. Null if each key's number is that of its only row. */
    final int @Nullable [] rows;
    /** Where the rows of each key start, and where those of the last end. Null if each key has one row. */
    final int @Nullable [] starts;

    /** A row with a null key has no match, unless it is one of the keys {@code withNulls}. */
    JoinTable(Values[] keys, int count, BitSet withNulls, QueryRun run) {
        int[] ids = new int[count];
        index = new JoinKeyIndex(keys, withNulls, ids, run);
        AtomicInteger keyed = new AtomicInteger();
        AtomicInteger inPlace = new AtomicInteger();
        run.forStretches(count, (from, to) -> census(ids, from, to, keyed, inPlace));
        if (inPlace.get() == keyed.get()) {
            rows = null;
            starts = null;
            return;
        }
        int[] places = new int[keyed.get() + 1];
        rows = places;
        if (index.limit == keyed.get() && !index.isHashed()) {
            starts = null;
            run.forStretches(count, (from, to) -> scatter(ids, from, to, places));
            return;
        }
        // A counting sort, in which each thread takes the keys of one range.
        int[] ends = new int[index.limit + 2];
        int parts = Math.clamp(Math.min(count, index.limit * 64L) / ROWS_PER_THREAD, 1, run.threads());
        run.forEach(parts, part -> sortPart(ids, part, parts, ends, null));
        for (int id = 0; id < index.limit; id++) {
            ends[id + 2] += ends[id + 1];
        }
        run.forEach(parts, part -> sortPart(ids, part, parts, ends, places));
        starts = ends;
    }

    private static void census(int[] ids, int from, int to, AtomicInteger keyed, AtomicInteger inPlace) {
        int without = 0;
        int moved = 0;
        for (int row = from; row < to; row++) {
            int difference = ids[row] ^ row;
            without += ids[row] >>> 31;
            moved += (difference | -difference) >>> 31;
        }
        keyed.addAndGet(to - from - without);
        inPlace.addAndGet(to - from - moved);
    }

    private static void scatter(int[] ids, int from, int to, int[] places) {
        for (int row = from; row < to; row++) {
            if (ids[row] >= 0) {
                places[ids[row]] = row;
            }
        }
    }

    /** Counts the rows of each key of a part two places on or, given where they go, moves each start up from one place on. */
    private void sortPart(int[] ids, int part, int parts, int[] ends, int @Nullable [] places) {
        int low = (int) ((long) index.limit * part / parts);
        int high = (int) (index.limit * (part + 1L) / parts);
        int[] own = new int[BLOCK + 1];
        for (int from = 0; from < ids.length; from += BLOCK) {
            int count = 0;
            for (int row = from; row < Math.min(ids.length, from + BLOCK); row++) {
                own[count] = row;
                count += (~(ids[row] - low) & ids[row] - high) >>> 31;
            }
            for (int i = 0; places == null && i < count; i++) {
                ends[ids[own[i]] + 2]++;
            }
            for (int i = 0; places != null && i < count; i++) {
                places[ends[ids[own[i]] + 1]++] = own[i];
            }
        }
    }

    long sizeInBytes() {
        return index.sizeInBytes() + 4L * (rows == null ? 0 : rows.length) + 4L * (starts == null ? 0 : starts.length);
    }
}
