package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import java.util.stream.LongStream;

/** The group of each row of a block, and the list of those groups when there are few. */
public final class BlockGroupIds {
    private static final long[] ONES = LongStream.generate(() -> 1)
            .limit(EvaluationFrame.BLOCK + Values.SLACK)
            .toArray();

    int rows;
    long[] ids = {};

    /** How many groups are listed, or 0 if rows must be taken one by one. */
    int few;

    final long[] fewIds = new long[8];
    private final long[] sums = new long[8];
    private long[] filled = {};

    /** Takes groups that lie within the given bounds. */
    public void assign(long[] groups, int count, long lowest, long highest) {
        rows = count;
        ids = groups;
        few = lowest == highest ? 1 : 0;
        fewIds[0] = lowest;
        if (lowest == highest || highest - lowest >= 2L * fewIds.length || count < 128) {
            return;
        }
        int most = Kernels.BEST.fewGroups(count);
        if (most == 1 || highest - lowest >= 2L * most) {
            return;
        }
        long present = highest - lowest < 4 ? (2L << highest - lowest) - 1 : present(groups, count, lowest);
        if (Long.bitCount(present) <= most) {
            for (; present != 0; present &= present - 1) {
                fewIds[few++] = lowest + Long.numberOfTrailingZeros(present);
            }
        }
    }

    private static long present(long[] groups, int count, long lowest) {
        long present = 0;
        for (int row = 0; row < count; row++) {
            present |= 1L << groups[row] - lowest;
        }
        return present;
    }

    /** The sum for each listed group, some of which may have no row. Valid until the next call. */
    long[] sums(long[] values) {
        if (few == 1) {
            long sum = 0;
            for (int row = 0; row < rows; row++) {
                sum += values[row];
            }
            sums[0] = sum;
        }
        for (int first = 0; few > 1 && first < few; first += 4) {
            Kernels.BEST.sumByGroup(values, ids, rows, fewIds, first, sums);
        }
        return sums;
    }

    /** The values, with a substitute in each row where a column is null. Valid until the next call. */
    long[] filled(long[] values, Values column, long otherwise) {
        if (!column.hasNulls) {
            return values;
        }
        if (filled.length == 0) {
            filled = new long[ONES.length];
        }
        Kernels.BEST.select(values, rows, column.validity, otherwise, filled);
        return filled;
    }

    /** One for each row, or zero where the only argument is null. */
    long[] ones(Values[] arguments) {
        return arguments.length == 0 ? ONES : filled(ONES, arguments[0], 0);
    }

    /** Adds each value to the total of its row's group. */
    void addTo(long[] totals, long[] values) {
        if (few > 0) {
            long[] found = sums(values);
            for (int i = 0; i < few; i++) {
                totals[(int) fewIds[i]] += found[i];
            }
            return;
        }
        long[] groups = ids;
        for (int row = 0; row < rows; row++) {
            totals[(int) groups[row]] += values[row];
        }
    }
}
