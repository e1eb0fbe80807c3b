package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.Arrays;

/** Sums integers exactly: in longs while the bounds of what was added prove that they cannot overflow, then in two. */
final class ExactSum extends Accumulator {
    private static final double SAFE = 0x1p62;

    private final DataType type;
    private final long[] packed = new long[1];
    private long[] low = {};
    private long[] high = {};
    private boolean wide;
    // At least the magnitude of any group's sum.
    private double reach;

    ExactSum(DataType type) {
        this.type = type;
    }

    @Override
    public void grow(int groups) {
        low = Arrays.copyOf(low, groups);
        high = wide ? Arrays.copyOf(high, groups) : high;
    }

    private void extend(double more) {
        reach += more;
        if (!wide && reach >= SAFE) {
            wide = true;
            high = new long[low.length];
            Arrays.setAll(high, group -> low[group] >> 63);
        }
    }

    private static double reach(long min, long max, int count) {
        return Math.max(Math.abs((double) min), Math.abs((double) max)) * count;
    }

    private void add(int group, long upper, long lower) {
        long sum = low[group] + lower;
        if (wide) {
            long before = high[group];
            long after = before + upper + (((low[group] & lower) | ((low[group] | lower) & ~sum)) >>> 63);
            if (((before ^ after) & (upper ^ after)) < 0) {
                throw QueryErrors.overflow("sum", type);
            }
            high[group] = after;
        }
        low[group] = sum;
    }

    @Override
    public void add(BlockGroupIds groups, Values[] arguments) {
        Ints ints = (Ints) arguments[0];
        double more = ints.wide ? SAFE : reach(ints.min, ints.max, groups.rows);
        extend(more);
        long[] values = groups.filled(ints.values, ints, 0);
        if (!wide) {
            groups.addTo(low, values);
        } else if (groups.few > 0 && more < SAFE) {
            long[] sums = groups.sums(values);
            for (int i = 0; i < groups.few; i++) {
                add((int) groups.fewIds[i], sums[i] >> 63, sums[i]);
            }
        } else if (groups.few == 1 && !ints.wide) {
            addByHalves((int) groups.fewIds[0], values, groups.rows);
        } else {
            for (int row = 0; row < groups.rows; row++) {
                long upper = ints.wide && !ints.isNull(row) ? ints.high[row] : values[row] >> 63;
                add((int) groups.ids[row], upper, values[row]);
            }
        }
    }

    /** The halves of a block's values cannot overflow when summed apart. */
    private void addByHalves(int group, long[] values, int count) {
        long uppers = 0;
        long lowers = 0;
        for (int row = 0; row < count; row++) {
            uppers += values[row] >> 32;
            lowers += values[row] & 0xFFFF_FFFFL;
        }
        add(group, uppers >> 32, uppers << 32);
        add(group, 0, lowers);
    }

    @Override
    public boolean addPacked(EncodedSelection rows) {
        if (!(rows.chunk instanceof IntChunk ints) || ints.wide()) {
            return false;
        }
        double more = reach(ints.min(), ints.max(), rows.count);
        if (more >= SAFE || !ints.values().sum(rows.selection, packed, rows.scratch)) {
            return false;
        }
        extend(more);
        add(0, packed[0] >> 63, packed[0]);
        return true;
    }

    @Override
    public void merge(Accumulator other, int[] from, long[] to, int count) {
        ExactSum that = (ExactSum) other;
        long magnitudes = 0;
        for (int i = 0; i < count; i++) {
            magnitudes |= that.low[from[i]] ^ that.low[from[i]] >> 63;
        }
        // No group is merged into twice in one call.
        extend(that.wide ? SAFE : magnitudes + 1.0);
        for (int i = 0; i < count; i++) {
            long lower = that.low[from[i]];
            add((int) to[i], that.wide ? that.high[from[i]] : lower >> 63, lower);
        }
    }

    @Override
    public void finish(int[] groups, Values out) {
        Ints ints = (Ints) out;
        for (int i = 0; i < out.size; i++) {
            ints.values[i] = low[groups[i]];
        }
        for (int i = 0; wide && i < out.size; i++) {
            ints.set(i, high[groups[i]], low[groups[i]]);
        }
        if (!ints.wide) {
            ints.measure();
        } else if (IntDomain.of(type).firstOutside(ints, 0) >= 0) {
            throw QueryErrors.overflow("sum", type);
        }
    }

    @Override
    public long sizeInBytes() {
        return 8L * (low.length + (long) high.length);
    }
}
