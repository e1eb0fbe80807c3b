package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Values;
import java.util.Arrays;

/** Variance by Welford's method, which does not lose the spread of values that lie far from zero. */
final class Variance extends Accumulator {
    private final int lostDegrees;
    // For each group: the count, the mean and the sum of squared distances from the mean.
    private double[] states = {};

    Variance(boolean sample) {
        lostDegrees = sample ? 1 : 0;
    }

    @Override
    public void grow(int groups) {
        states = Arrays.copyOf(states, Math.multiplyExact(3, groups));
    }

    @Override
    public void add(BlockGroupIds groups, Values[] arguments) {
        Doubles doubles = (Doubles) arguments[0];
        if (groups.few == 1 && !doubles.hasNulls && groups.rows >= 64) {
            addBlock(3 * (int) groups.fewIds[0], doubles.values, groups.rows);
            return;
        }
        for (int row = 0; row < groups.rows; row++) {
            if (!doubles.isNull(row)) {
                int at = 3 * (int) groups.ids[row];
                double distance = doubles.values[row] - states[at + 1];
                states[at + 1] += distance / ++states[at];
                states[at + 2] += distance * (doubles.values[row] - states[at + 1]);
            }
        }
    }

    // Two passes over a block are as accurate, and need no division for each row.
    private void addBlock(int at, double[] values, int count) {
        double offset = 0;
        for (int row = 0; row < count; row++) {
            offset += values[row] - values[0];
        }
        double mean = values[0] + offset / count;
        double squares = 0;
        for (int row = 0; row < count; row++) {
            squares += (values[row] - mean) * (values[row] - mean);
        }
        combine(at, count, mean, squares);
    }

    private void combine(int at, double count, double mean, double squares) {
        double before = states[at];
        double distance = mean - states[at + 1];
        states[at] += count;
        if (count > 0) {
            states[at + 1] += distance * (count / states[at]);
            states[at + 2] += squares + (before == 0 ? 0 : distance * distance * (before * count / states[at]));
        }
    }

    @Override
    public void merge(Accumulator other, int[] from, long[] to, int count) {
        double[] more = ((Variance) other).states;
        for (int i = 0; i < count; i++) {
            combine(3 * (int) to[i], more[3 * from[i]], more[3 * from[i] + 1], more[3 * from[i] + 2]);
        }
    }

    @Override
    public void finish(int[] groups, Values out) {
        for (int i = 0; i < out.size; i++) {
            double count = states[3 * groups[i]];
            ((Doubles) out).values[i] = count > 1 ? states[3 * groups[i] + 2] / (count - lostDegrees) : 0;
            if (count <= lostDegrees) {
                out.setNull(i);
            }
        }
    }

    @Override
    public long sizeInBytes() {
        return 8L * states.length;
    }
}
