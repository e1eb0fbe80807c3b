package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import java.util.Arrays;

/** Counts the rows whose argument, if there is one, is not null. */
final class Count extends Accumulator {
    private long[] counts = {};

    @Override
    public void grow(int groups) {
        counts = Arrays.copyOf(counts, groups);
    }

    @Override
    public void add(BlockGroupIds groups, Values[] arguments) {
        if (groups.few == 1) {
            counts[(int) groups.fewIds[0]] += groups.rows - (arguments.length == 0 ? 0 : arguments[0].nullCount());
        } else {
            groups.addTo(counts, groups.ones(arguments));
        }
    }

    @Override
    public boolean addPacked(EncodedSelection rows) {
        counts[0] += rows.count;
        return true;
    }

    void addRows(long count) {
        counts[0] += count;
    }

    /** The groups that have been counted. */
    int[] occupied() {
        int size = 0;
        for (long count : counts) {
            size += (int) (-count >>> 63);
        }
        int[] groups = new int[size];
        for (int group = 0, found = 0; found < size; group++) {
            groups[found] = group;
            found += (int) (-counts[group] >>> 63);
        }
        return groups;
    }

    @Override
    public void merge(Accumulator other, int[] from, long[] to, int count) {
        long[] more = ((Count) other).counts;
        for (int i = 0; i < count; i++) {
            counts[(int) to[i]] += more[from[i]];
        }
    }

    @Override
    public void finish(int[] groups, Values out) {
        Ints ints = (Ints) out;
        for (int i = 0; i < out.size; i++) {
            ints.values[i] = counts[groups[i]];
        }
        ints.measure();
    }

    @Override
    public long sizeInBytes() {
        return 8L * counts.length;
    }
}
