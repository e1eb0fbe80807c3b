package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import java.util.Arrays;

/** Notes which groups have a row. Without {@code tracking} it stores nothing, and answers that every group has one. */
final class GroupPresence extends Accumulator {
    private final boolean tracking;
    private long[] bits = {};

    GroupPresence(boolean tracking) {
        this.tracking = tracking;
    }

    @Override
    public void grow(int groups) {
        bits = tracking ? Arrays.copyOf(bits, Bitmaps.words(groups)) : bits;
    }

    @Override
    public void add(BlockGroupIds groups, Values[] arguments) {
        mark(groups.ids, groups.few == 1 ? 1 : groups.rows);
    }

    private void mark(long[] ids, int count) {
        long[] words = bits;
        // In a small set, testing first keeps a row from waiting for the store of the one before. In a large one
        // the test would often be mispredicted.
        boolean small = words.length <= 1024;
        for (int row = 0; tracking && row < count; row++) {
            if (!small || (words[(int) (ids[row] >>> 6)] >>> ids[row] & 1) == 0) {
                words[(int) (ids[row] >>> 6)] |= 1L << ids[row];
            }
        }
    }

    /** Adds the groups of another that numbers them alike. */
    void unite(GroupPresence other) {
        Bitmaps.or(bits, other.bits, bits.length);
    }

    int[] occupied() {
        int[] groups = new int[Bitmaps.count(bits, 0, bits.length) + 4];
        return Arrays.copyOf(groups, Bitmaps.positions(bits, 0, bits.length, groups));
    }

    @Override
    public void merge(Accumulator other, int[] from, long[] to, int count) {
        mark(to, count);
    }

    @Override
    public void finish(int[] groups, Values out) {
        Arrays.fill(((Ints) out).values, 0, out.size, 1);
        ((Ints) out).bound(1, 1);
    }

    @Override
    public long sizeInBytes() {
        return 8L * bits.length;
    }
}
