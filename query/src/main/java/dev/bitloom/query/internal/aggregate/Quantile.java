package dev.bitloom.query.internal.aggregate;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Kernel;
import dev.bitloom.query.internal.value.Numbers;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;

/** Keeps every value, chained by group, and selects the one or two that a quantile needs. */
final class Quantile extends Accumulator {
    private final boolean between;
    private final BigDecimal fraction;
    private final DataType type;
    private final Values values;
    // Positions in the values count from one here, so that zero ends a chain.
    private int[] previous = new int[16];
    private int[] last = {};
    private int[] sizes = {};

    Quantile(Aggregate function, DataType type) {
        this.between = function.kind() == Aggregate.Kind.QUANTILE_CONT;
        this.fraction = function.fraction();
        this.type = type;
        values = Values.of(type);
    }

    @Override
    void grow(int groups) {
        last = Arrays.copyOf(last, groups);
        sizes = Arrays.copyOf(sizes, groups);
    }

    private void link(int group, int row) {
        if (row >= previous.length) {
            previous = Arrays.copyOf(previous, (int) Math.min(Integer.MAX_VALUE - 8, 2L * row));
        }
        previous[row] = last[group];
        last[group] = row + 1;
        sizes[group]++;
    }

    @Override
    void add(Groups groups, Values[] arguments) {
        Values given = arguments[0];
        int[] kept = new int[groups.rows];
        int count = 0;
        for (int row = 0; row < groups.rows; row++) {
            if (!given.isNull(row)) {
                link((int) groups.ids[row], values.size + count);
                kept[count++] = row;
            }
        }
        values.append(given, kept, 0, count);
    }

    private int[] rowsOf(int group) {
        int[] rows = new int[sizes[group]];
        for (int i = rows.length - 1, next = last[group]; next != 0; next = previous[next - 1]) {
            rows[i--] = next - 1;
        }
        return rows;
    }

    @Override
    void merge(Accumulator other, int[] from, long[] to, int count) {
        Quantile that = (Quantile) other;
        for (int i = 0; i < count; i++) {
            int[] rows = that.rowsOf(from[i]);
            for (int j = 0; j < rows.length; j++) {
                link((int) to[i], values.size + j);
            }
            values.append(that.values, rows, 0, rows.length);
        }
    }

    @Override
    void finish(int[] groups, Values out) {
        for (int i = 0; i < out.size; i++) {
            int[] rows = rowsOf(groups[i]);
            int count = rows.length;
            if (count == 0) {
                Kernel.setNull(out, i);
            } else if (between) {
                double position = (count - 1) * fraction.abs().doubleValue();
                interpolate(
                        select(rows, (int) position), select(rows, (int) Math.ceil(position)), position % 1, out, i);
            } else {
                int rank = fraction.abs()
                        .multiply(BigDecimal.valueOf(count))
                        .setScale(0, RoundingMode.CEILING)
                        .intValue();
                out.set(i, values, select(rows, Math.max(1, rank) - 1));
            }
        }
    }

    /** Hoare's selection, with random pivots so that no order of the data makes it slow. */
    private int select(int[] rows, int given) {
        int rank = fraction.signum() < 0 ? rows.length - 1 - given : given;
        for (int low = 0, high = rows.length - 1; low < high; ) {
            int pivot = rows[java.util.concurrent.ThreadLocalRandom.current().nextInt(low, high + 1)];
            int i = low;
            int j = high;
            while (i <= j) {
                while (values.compare(rows[i], values, pivot) < 0) {
                    i++;
                }
                while (values.compare(rows[j], values, pivot) > 0) {
                    j--;
                }
                if (i <= j) {
                    int row = rows[i];
                    rows[i++] = rows[j];
                    rows[j--] = row;
                }
            }
            low = j < rank ? i : low;
            high = rank < i ? j : high;
        }
        return rows[rank];
    }

    private double real(int row) {
        return values instanceof Ints ints ? Numbers.toFloating(ints, row, 0, false) : ((Doubles) values).values[row];
    }

    private void interpolate(int lower, int upper, double share, Values out, int row) {
        double from = real(lower);
        double to = real(upper);
        if (out instanceof Doubles doubles) {
            double value = share == 0 ? from : from * (1 - share) + to * share;
            doubles.values[row] = type.kind() == DataType.Kind.FLOAT ? (float) value : value;
        } else if (share == 0) {
            out.set(row, values, lower);
        } else if (type.kind() == DataType.Kind.DECIMAL) {
            BigInteger start = ((Ints) values).bigInteger(lower);
            BigDecimal step = new BigDecimal(
                    ((Ints) values).bigInteger(upper).subtract(start).doubleValue() * share);
            ((Ints) out).set(row, step.add(new BigDecimal(start)).toBigInteger());
        } else {
            ((Ints) out).values[row] = (long) Numbers.round(from * (1 - share) + to * share);
        }
    }

    @Override
    long sizeInBytes() {
        return values.sizeInBytes() + 4L * (previous.length + 2L * last.length + values.size);
    }
}
