package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import java.util.Arrays;

/** Covariance and correlation from running means, as in {@link Variance}, of the rows in which neither value is null. */
final class Covariance extends Accumulator {
    // A group's count is followed by these: the means, and the sums of products of the distances from them.
    private static final int MEAN_X = 1;
    private static final int MEAN_Y = 2;
    private static final int XX = 3;
    private static final int YY = 4;
    private static final int XY = 5;
    private static final int WIDTH = 6;

    private final PrimitiveAggregate.Kind kind;
    private double[] states = {};

    Covariance(PrimitiveAggregate.Kind kind) {
        this.kind = kind;
    }

    @Override
    public void grow(int groups) {
        states = Arrays.copyOf(states, Math.multiplyExact(WIDTH, groups));
    }

    @Override
    public void add(BlockGroupIds groups, Values[] arguments) {
        Doubles xs = (Doubles) arguments[0];
        Doubles ys = (Doubles) arguments[1];
        if (groups.few == 1 && !xs.hasNulls && !ys.hasNulls && groups.rows >= 64) {
            combine(WIDTH * (int) groups.fewIds[0], ofBlock(xs.values, ys.values, groups.rows), 0);
            return;
        }
        for (int row = 0; row < groups.rows; row++) {
            if (!xs.isNull(row) && !ys.isNull(row)) {
                int at = WIDTH * (int) groups.ids[row];
                double x = xs.values[row] - states[at + MEAN_X];
                double y = ys.values[row] - states[at + MEAN_Y];
                double share = 1 / ++states[at];
                states[at + MEAN_X] += x * share;
                states[at + MEAN_Y] += y * share;
                states[at + XX] += x * (xs.values[row] - states[at + MEAN_X]);
                states[at + YY] += y * (ys.values[row] - states[at + MEAN_Y]);
                states[at + XY] += x * (ys.values[row] - states[at + MEAN_Y]);
            }
        }
    }

    private static double[] ofBlock(double[] xs, double[] ys, int count) {
        double offsetX = 0;
        double offsetY = 0;
        for (int row = 0; row < count; row++) {
            offsetX += xs[row] - xs[0];
            offsetY += ys[row] - ys[0];
        }
        double meanX = xs[0] + offsetX / count;
        double meanY = ys[0] + offsetY / count;
        double xx = 0;
        double yy = 0;
        double xy = 0;
        for (int row = 0; row < count; row++) {
            double x = xs[row] - meanX;
            double y = ys[row] - meanY;
            xx += x * x;
            yy += y * y;
            xy += x * y;
        }
        return new double[] {count, meanX, meanY, xx, yy, xy};
    }

    private void combine(int at, double[] other, int from) {
        if (states[at] == 0) {
            System.arraycopy(other, from, states, at, WIDTH);
        } else if (other[from] > 0) {
            double x = other[from + MEAN_X] - states[at + MEAN_X];
            double y = other[from + MEAN_Y] - states[at + MEAN_Y];
            double share = other[from] / (states[at] + other[from]);
            double weight = states[at] * share;
            states[at] += other[from];
            states[at + MEAN_X] += x * share;
            states[at + MEAN_Y] += y * share;
            states[at + XX] += other[from + XX] + x * x * weight;
            states[at + YY] += other[from + YY] + y * y * weight;
            states[at + XY] += other[from + XY] + x * y * weight;
        }
    }

    @Override
    public void merge(Accumulator other, int[] from, long[] to, int count) {
        for (int i = 0; i < count; i++) {
            combine(WIDTH * (int) to[i], ((Covariance) other).states, WIDTH * from[i]);
        }
    }

    @Override
    public void finish(int[] groups, Values out) {
        for (int i = 0; i < out.size; i++) {
            int at = WIDTH * groups[i];
            double degrees = states[at] - (kind == PrimitiveAggregate.Kind.COVAR_SAMP ? 1 : 0);
            double result = states[at + XY] / degrees;
            if (kind == PrimitiveAggregate.Kind.CORR) {
                double spread = Math.sqrt(states[at + XX] / degrees) * Math.sqrt(states[at + YY] / degrees);
                result = spread == 0 ? Double.NaN : result / spread;
            }
            ((Doubles) out).values[i] = degrees > 0 ? result : 0;
            if (degrees <= 0) {
                out.setNull(i);
            }
        }
    }

    @Override
    public long sizeInBytes() {
        return 8L * states.length;
    }
}
