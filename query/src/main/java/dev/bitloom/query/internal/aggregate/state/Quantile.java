package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.value.DoubleBits;
import dev.bitloom.query.internal.value.Numbers;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Keeps every value in a list for its group, and selects the one or two that a quantile needs. */
public final class Quantile extends Accumulator {
    private static final int ARRAY_HEADER = 16;

    private final boolean between;
    private final BigDecimal fraction;
    private final DataType type;
    // Values that do not fit a word are kept here, and the lists hold their positions.
    private final @Nullable Values large;
    private long[][] lists = {};
    private int[] sizes = {};
    private long[] words = {};
    private long listBytes;

    Quantile(PrimitiveAggregate function, DataType type, boolean wordSized) {
        this.between = function.kind() == PrimitiveAggregate.Kind.QUANTILE_CONT;
        this.fraction = function.fraction();
        this.type = type;
        large = wordSized ? null : Values.of(type);
    }

    @Override
    public void grow(int groups) {
        lists = Arrays.copyOf(lists, groups);
        sizes = Arrays.copyOf(sizes, groups);
    }

    private long[] roomFor(int group, int more) {
        long[] list = lists[group];
        long needed = (long) sizes[group] + more;
        if (list == null || list.length < needed) {
            if (needed > 1 << 30) {
                throw new BitloomException(
                        BitloomException.Kind.LIMIT, "A quantile takes at most 2^30 values in a group.");
            }
            int length = (int) Math.max(needed, 3L * sizes[group] / 2 + 2);
            listBytes += list == null ? ARRAY_HEADER + 8L * length : 8L * (length - list.length);
            list = list == null ? new long[length] : Arrays.copyOf(list, length);
            lists[group] = list;
        }
        return list;
    }

    @Override
    public void add(BlockGroupIds groups, Values[] arguments) {
        Values given = arguments[0];
        if (words.length < groups.rows) {
            words = new long[groups.rows];
        }
        long[] items = large == null && given instanceof Ints ints ? ints.values : words;
        if (large != null) {
            Arrays.setAll(words, row -> large.size + row);
            large.append(given, 0, groups.rows);
        } else if (given instanceof Doubles doubles) {
            DoubleBits.ordered(doubles.values, groups.rows, words);
        }
        for (int row = 0; row < groups.rows; row++) {
            if (!given.isNull(row)) {
                int group = (int) groups.ids[row];
                roomFor(group, 1)[sizes[group]++] = items[row];
            }
        }
    }

    @Override
    public void merge(Accumulator other, int[] from, long[] to, int count) {
        Quantile that = (Quantile) other;
        for (int i = 0; i < count; i++) {
            int group = (int) to[i];
            int size = that.sizes[from[i]];
            long[] list = size == 0 ? words : roomFor(group, size);
            for (int j = 0; j < size; j++) {
                long item = that.lists[from[i]][j];
                if (large != null && that.large != null) {
                    large.append(that.large, (int) item, 1);
                    item = large.size - 1L;
                }
                list[sizes[group]++] = item;
            }
        }
    }

    @Override
    public void finish(int[] groups, Values out) {
        Values pair = Values.of(type);
        for (int i = 0; i < out.size; i++) {
            int count = sizes[groups[i]];
            long[] list = count == 0 ? words : lists[groups[i]];
            // Selecting reorders the list, and another thread may be asking for the same group.
            synchronized (list) {
                result(count, rank -> append(select(list, count, rank), pair), pair, out, i);
            }
        }
    }

    /** Writes the quantile of so many values. {@code fetch} appends to the pair the value that has a rank. */
    public void result(int count, IntConsumer fetch, Values pair, Values out, int row) {
        pair.clear();
        IntConsumer directed = rank -> fetch.accept(fraction.signum() < 0 ? count - 1 - rank : rank);
        if (count == 0) {
            FunctionKernel.setNull(out, row);
        } else if (between) {
            double position = (count - 1) * fraction.abs().doubleValue();
            directed.accept((int) position);
            directed.accept((int) Math.ceil(position));
            interpolate(pair, position % 1, out, row);
        } else {
            BigDecimal rank = fraction.abs().multiply(BigDecimal.valueOf(count));
            directed.accept(Math.max(1, rank.setScale(0, RoundingMode.CEILING).intValue()) - 1);
            out.set(row, pair, 0);
        }
    }

    private void append(long item, Values out) {
        if (large != null) {
            out.append(large, (int) item, 1);
        } else if (out instanceof Doubles doubles) {
            doubles.append(Doubles.fromSortable(item));
        } else {
            ((Ints) out).append(item);
        }
    }

    private boolean less(long a, long b) {
        return large == null ? a < b : large.compare((int) a, large, (int) b) < 0;
    }

    /** Quickselect, with random pivots so that no order of the data makes it slow. */
    private long select(long[] list, int count, int rank) {
        for (int from = 0, to = count; ; ) {
            long pivot = list[ThreadLocalRandom.current().nextInt(from, to)];
            int below = moveFirst(list, from, to, pivot, false);
            if (rank < below) {
                to = below;
            } else {
                from = moveFirst(list, below, to, pivot, true);
                if (rank < from) {
                    return pivot;
                }
            }
        }
    }

    /** Moves the items that are less than the pivot, or also equal, to the front, without a branch to mispredict. */
    private int moveFirst(long[] list, int from, int to, long pivot, boolean orEqual) {
        int edge = from;
        for (int i = from; i < to; i++) {
            long item = list[i];
            list[i] = list[edge];
            list[edge] = item;
            edge += (orEqual ? !less(pivot, item) : less(item, pivot)) ? 1 : 0;
        }
        return edge;
    }

    private double real(Values pair, int row) {
        return pair instanceof Ints ints ? Numbers.toFloating(ints, row, type, false) : ((Doubles) pair).values[row];
    }

    private double blend(Values pair, double share) {
        return real(pair, 0) * (1 - share) + real(pair, 1) * share;
    }

    private void interpolate(Values pair, double share, Values out, int row) {
        if (out instanceof Doubles doubles) {
            double value = share == 0 ? real(pair, 0) : blend(pair, share);
            doubles.values[row] = type.kind() == DataType.Kind.FLOAT ? (float) value : value;
        } else if (share == 0) {
            out.set(row, pair, 0);
        } else if (type.kind() == DataType.Kind.DECIMAL) {
            BigInteger start = ((Ints) pair).bigInteger(0);
            BigDecimal step =
                    new BigDecimal(((Ints) pair).bigInteger(1).subtract(start).doubleValue() * share);
            ((Ints) out).set(row, step.add(new BigDecimal(start)).toBigInteger());
        } else {
            ((Ints) out).values[row] = (long) Numbers.round(blend(pair, share));
        }
    }

    @Override
    public long sizeInBytes() {
        return listBytes + 12L * lists.length + (large == null ? 0 : large.sizeInBytes());
    }
}
