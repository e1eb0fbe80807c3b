package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.hash.DirectKeyIndex;
import dev.bitloom.query.internal.hash.KeyIndex;
import dev.bitloom.query.internal.hash.RepeatedKeys;
import dev.bitloom.query.internal.hash.WordKeyIndex;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some groups with their keys and states. One thread at a time adds to it; once it is full, any may read it. */
public final class GroupTable {
    private static final Values[] NO_ARGUMENTS = {};

    public final KeyIndex index;
    private final AggregationLayout grouping;
    private final Accumulator[] accumulators;
    private final BlockGroupIds groups = new BlockGroupIds();
    // Tells which slots of an array are occupied. It is the count of rows if the query has one, and else an extra
    // accumulator.
    private final @Nullable Accumulator census;
    private int capacity;
    // Set once the first group has been merged into another table.
    private int first;

    GroupTable(AggregationLayout grouping, KeyIndex index, int expected) {
        this.grouping = grouping;
        this.index = index;
        List<Accumulator> all = new ArrayList<>();
        Accumulator counting = null;
        for (Expr state : grouping.states()) {
            all.add(grouping.accumulator(all.size()));
            counting = all.getLast() instanceof Count && state.arguments().isEmpty() ? all.getLast() : counting;
        }
        boolean sparse = index instanceof DirectKeyIndex && !grouping.layout().isEmpty();
        if (sparse && counting == null) {
            counting = new GroupPresence(true);
            all.add(counting);
        }
        census = sparse ? counting : null;
        accumulators = all.toArray(new Accumulator[0]);
        grow(expected);
    }

    private void grow(int groupCount) {
        capacity = groupCount;
        for (Accumulator accumulator : accumulators) {
            accumulator.grow(capacity);
        }
    }

    private long[] find(Values[] keys, int count) {
        long[] ids = index.find(keys, count);
        if (index.limit() > capacity) {
            grow(Math.max(index.limit(), 2 * capacity));
        }
        return ids;
    }

    /** Adds a block. A state whose arguments are null is left alone. */
    public void add(Values[] keys, Values[][] arguments, int count, @Nullable RepeatedKeys repeats) {
        Values[] fewer = repeats == null ? keys : repeats.drop(keys, count);
        long[] ids = repeats == null || fewer == keys
                ? find(keys, count)
                : repeats.spread(find(fewer, fewer[0].size), count);
        if (census != null) {
            groups.assign(ids, count, ((Ints) keys[0]).min, ((Ints) keys[0]).max);
        } else if (index instanceof WordKeyIndex words && words.ascending()) {
            groups.assign(ids, count, ids[0], ids[count - 1]);
        } else {
            groups.assign(ids, count, 0, index.limit() - 1L);
        }
        for (int i = 0; i < accumulators.length; i++) {
            Values[] given = i < arguments.length ? arguments[i] : NO_ARGUMENTS;
            if (given != null) {
                accumulators[i].add(groups, given);
            }
        }
    }

    public Accumulator accumulator(int state) {
        return accumulators[state];
    }

    /** Adds to a count, in a table without keys. */
    public void countRows(int state, long count) {
        ((Count) accumulators[state]).addRows(count);
    }

    /** Adds some values to one state, in a table without keys. */
    public void add(int state, Values values) {
        groups.assign(index.find(NO_ARGUMENTS, values.size), values.size, 0, 0);
        accumulators[state].add(groups, new Values[] {values});
    }

    /** The keys of some groups, as the index holds them. */
    public void keys(int[] ids, int count, Values[] out) {
        for (int i = 0; i < out.length; i++) {
            index.keys(i, ids, count, out[i]);
        }
    }

    /** Adds the groups {@code ids[from]} to {@code ids[to - 1]} of another table. */
    public void merge(GroupTable other, int[] ids, int from, int to, Runnable checkpoint) {
        Values[] keys = grouping.layout().emptyColumns();
        int[] block = new int[Math.min(EvaluationFrame.BLOCK, to - from)];
        for (int at = from; at < to; at += EvaluationFrame.BLOCK) {
            checkpoint.run();
            int count = Math.min(EvaluationFrame.BLOCK, to - at);
            System.arraycopy(ids, at, block, 0, count);
            other.keys(block, count, keys);
            long[] targets = find(keys, count);
            for (int i = 0; i < accumulators.length; i++) {
                accumulators[i].merge(
                        i < grouping.states().size() ? other.accumulators[i] : accumulators[i], block, targets, count);
            }
        }
    }

    /** Adds all groups of another table. */
    public void absorb(GroupTable other, Runnable checkpoint) {
        // Two arrays without aggregates only say which keys occur, so merging them is a union of bits.
        if (grouping.states().isEmpty()
                && census instanceof GroupPresence mine
                && other.census instanceof GroupPresence theirs) {
            mine.unite(theirs);
        } else {
            int[] ids = other.groups();
            merge(other, ids, 0, ids.length, checkpoint);
        }
    }

    /** Moves the first group to a table whose last group has the same key. */
    public void passFirstTo(GroupTable earlier) {
        earlier.merge(this, new int[1], 0, 1, () -> {});
        first = 1;
    }

    /** The numbers of the groups, unless they are simply those from {@link #first()} up to {@link #limit()}. */
    public int @Nullable [] occupied() {
        return census == null
                ? null
                : census instanceof Count count ? count.occupied() : ((GroupPresence) census).occupied();
    }

    public int[] groups() {
        int[] ids = occupied();
        if (ids == null) {
            ids = new int[limit() - first];
            for (int i = 0; i < ids.length; i++) {
                ids[i] = first + i;
            }
        }
        return ids;
    }

    public int first() {
        return first;
    }

    public int limit() {
        return index.limit();
    }

    /** Replaces the content of {@code out} with one grouping key of some groups. */
    public void key(int key, int[] ids, int count, Values out, Ints spare) {
        grouping.layout().decode(key, index, ids, count, out, spare);
    }

    /** Replaces the content of {@code out} with the result of one call for some groups. */
    public void result(int call, int[] ids, int count, Values out) {
        out.reset(count);
        accumulators[grouping.stateOf(call)].finish(ids, out);
    }

    public long sizeInBytes() {
        long bytes = index.sizeInBytes();
        for (Accumulator accumulator : accumulators) {
            bytes += accumulator.sizeInBytes();
        }
        return bytes;
    }
}
