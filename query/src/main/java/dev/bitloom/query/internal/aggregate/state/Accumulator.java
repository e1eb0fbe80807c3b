package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.rowgroup.ChunkStatistics;

/** The state of one primitive aggregate for each of some groups. One thread adds to it; any may then read it. */
public abstract class Accumulator {
    /** Makes room for groups numbered below this. It never shrinks. */
    public abstract void grow(int groups);

    public abstract void add(BlockGroupIds groups, Values[] arguments);

    /** Adds the states {@code from[i]} of another accumulator of this kind to the groups {@code to[i]}. */
    public abstract void merge(Accumulator other, int[] from, long[] to, int count);

    /** Writes the results of some groups to {@code out}, which has been reset to their number. */
    public abstract void finish(int[] groups, Values out);

    public abstract long sizeInBytes();

    /** Whether no row within these statistics could change the state of group 0, so that they need not be read. */
    public boolean isUnmovedBy(ChunkStatistics known) {
        return known.onlyNulls();
    }

    /** Adds at least one row to group 0 without decoding, or declines. */
    public boolean addPacked(EncodedSelection rows) {
        return false;
    }
}
