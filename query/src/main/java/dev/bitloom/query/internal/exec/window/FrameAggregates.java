package dev.bitloom.query.internal.exec.window;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.aggregate.state.Accumulator;
import dev.bitloom.query.internal.aggregate.state.AggregationLayout;
import dev.bitloom.query.internal.aggregate.state.BlockGroupIds;
import dev.bitloom.query.internal.aggregate.state.Quantile;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.hash.KeyIndex;
import dev.bitloom.query.internal.hash.KeyLayout;
import dev.bitloom.query.internal.hash.RowKeyIndex;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A primitive aggregate over a frame for each row, at a cost that does not grow with the frames' width: by differences
 * of running totals where that is exact, and otherwise by merging the states of aligned stretches of rows.
 */
public final class FrameAggregates {
    private static final int BLOCK = EvaluationFrame.BLOCK;

    private final Expr call;
    private final PrimitiveAggregate function;
    private final IntFunction<ValueProperties> facts;
    private final int[] starts;
    private final int[] ends;
    private final int size;
    private final LongConsumer memory;

    /** Sorts the rows of a column, with its nulls last. */
    @FunctionalInterface
    public interface Ranking {
        int[] sort(Values column);
    }

    /** {@code memory} is told how much is needed for now, and may stop the query. */
    public FrameAggregates(
            Expr call, IntFunction<ValueProperties> facts, int[] starts, int[] ends, LongConsumer memory) {
        this.call = call;
        this.facts = facts;
        this.starts = starts;
        this.ends = ends;
        this.memory = memory;
        function = PrimitiveAggregate.in(call);
        size = starts.length;
    }

    /** For each row and the end, how many rows before it are not null. A column of one row is a constant. */
    public static int[] valuesBefore(Values column, int size) {
        int[] before = new int[size + 1];
        for (int row = 0; row < size; row++) {
            before[row + 1] = before[row] - (int) column.validMask(column.size == 1 ? 0 : row);
        }
        return before;
    }

    /** An argument of one row is a constant. With DISTINCT, frames that overlap must start together. */
    public void compute(Values[] given, Ranking ranking, Values out) {
        PrimitiveAggregate.Kind kind = function.kind();
        boolean counts = kind == PrimitiveAggregate.Kind.COUNT || kind == PrimitiveAggregate.Kind.ANY;
        Values[] arguments = counts && !function.distinct() ? given : prepared(given);
        if (counts) {
            int[] before = arguments[0].hasNulls ? valuesBefore(arguments[0], size) : null;
            long[] results = ((Ints) out).resetWithin(size, 0, size);
            for (int row = 0; row < size; row++) {
                results[row] = before == null ? ends[row] - starts[row] : before[ends[row]] - before[starts[row]];
            }
        } else if (kind != PrimitiveAggregate.Kind.SUM
                || !(sumExactly(arguments[0], out) || sumRunning(arguments[0], out))) {
            byStates(arguments, ranking, out);
        }
    }

    private Values[] prepared(Values[] given) {
        Values[] arguments = given.clone();
        for (int i = 0; i < arguments.length; i++) {
            if (given[i].size < size) {
                arguments[i] = given[i].emptyLike();
                arguments[i].pick(given[i], new int[size], size);
            }
        }
        if (function.isOrdered()) {
            Ints positions = new Ints();
            Arrays.setAll(positions.resetWithin(size, 0, size + (long) Values.SLACK), row -> row);
            positions.addNullsOf(arguments[arguments.length - 1]);
            arguments[arguments.length - 1] = positions;
        }
        if (function.distinct()) {
            int own = arguments.length - (function.isOrdered() ? 1 : 0);
            arguments[arguments.length - 1] =
                    withoutRepeats(Arrays.copyOf(arguments, own), arguments[arguments.length - 1]);
        }
        return arguments;
    }

    /** An argument whose nulls leave a row out, with one wherever some values have occurred before in the same frames. */
    private Values withoutRepeats(Values[] values, Values argument) {
        Values[] keys = Stream.concat(
                        Stream.of(new Ints(), new Ints()), Stream.of(values).map(Values::emptyLike))
                .toArray(Values[]::new);
        KeyIndex seen = new RowKeyIndex(Stream.of(keys).map(Values::emptyLike).toArray(Values[]::new), 0);
        Values fresh = argument.emptyLike();
        fresh.append(argument, 0, size);
        for (int from = 0, known = 0; from < size; from += BLOCK) {
            int count = Math.min(BLOCK, size - from);
            keys[0].reset(count);
            keys[1].reset(count);
            for (int i = 0; i < count; i++) {
                ((Ints) keys[0]).values[i] = starts[from + i];
                ((Ints) keys[1]).values[i] = argument.validMask(from + i);
            }
            for (int i = 0; i < values.length; i++) {
                keys[2 + i].clear();
                keys[2 + i].append(values[i], from, count);
            }
            long[] ids = seen.find(keys, count);
            for (int i = 0; i < count; i++) {
                if (ids[i] < known) {
                    fresh.setNull(from + i);
                } else {
                    known++;
                }
            }
            memory.accept(seen.sizeInBytes() + fresh.sizeInBytes());
        }
        return fresh;
    }

    private boolean sumExactly(Values argument, Values out) {
        if (!(argument instanceof Ints ints) || ints.wide) {
            return false;
        }
        memory.accept(16L * size);
        long[] totals = new long[size + 1];
        long magnitudes = 0;
        for (int row = 0; row < size; row++) {
            long value = ints.values[row] & ints.validMask(row);
            magnitudes |= value ^ value >> 63;
            totals[row + 1] = totals[row] + value;
        }
        if ((magnitudes + 1.0) * size >= 0x1p62) {
            return false;
        }
        out.reset(size);
        for (int row = 0; row < size; row++) {
            ((Ints) out).values[row] = totals[ends[row]] - totals[starts[row]];
        }
        return true;
    }

    /** Whether each frame either starts with the one before and is no shorter, or starts after it. */
    private boolean onlyGrow() {
        for (int row = 1; row < size; row++) {
            if (starts[row] == starts[row - 1] ? ends[row] < ends[row - 1] : starts[row] < ends[row - 1]) {
                return false;
            }
        }
        return true;
    }

    /** Taking values out of a floating-point sum would lose digits, so the frames must only grow. */
    private boolean sumRunning(Values argument, Values out) {
        if (!(argument instanceof Doubles doubles) || !onlyGrow()) {
            return false;
        }
        out.reset(size);
        double sum = 0;
        for (int row = 0, next = 0; row < size; row++) {
            if (row == 0 || starts[row] != starts[row - 1]) {
                sum = 0;
                next = starts[row];
            }
            for (; next < ends[row]; next++) {
                sum += doubles.isNull(next) ? 0 : doubles.values[next];
            }
            ((Doubles) out).values[row] = sum;
        }
        return true;
    }

    /** Computes each frame once, however many rows in turn have it. */
    private void byStates(Values[] arguments, Ranking ranking, Values out) {
        memory.accept(20L * size);
        int[] frameOf = new int[size];
        int[] from = new int[size];
        int[] to = new int[size];
        int count = 0;
        boolean apart = true;
        for (int row = 0; row < size; row++) {
            if (row == 0 || starts[row] != starts[row - 1] || ends[row] != ends[row - 1]) {
                apart &= row == 0 || starts[row] >= ends[row - 1];
                from[count] = starts[row];
                to[count++] = ends[row];
            }
            frameOf[row] = count - 1;
        }
        AggregationLayout layout =
                new AggregationLayout(new KeyLayout(List.of(), facts, _ -> null), List.of(call), facts);
        Values results = Values.of(call.type());
        results.reset(count);
        if (!apart && layout.accumulator(0) instanceof Quantile quantile) {
            new SlidingQuantile(arguments[0], ranking.sort(arguments[0]), memory).compute(quantile, from, to, results);
        } else if (!apart && function.kind() == PrimitiveAggregate.Kind.MODE && arguments.length == 2) {
            new SlidingMode(arguments[0], arguments[1], ranking.sort(arguments[0]), memory).compute(from, to, results);
        } else {
            Accumulator states = layout.accumulator(0);
            states.grow(count + 1);
            if (apart) {
                int[] groups = new int[size];
                Arrays.fill(groups, count);
                for (int frame = 0; frame < count; frame++) {
                    Arrays.fill(groups, from[frame], to[frame], frame);
                }
                add(states, arguments, row -> groups[row]);
            } else {
                mergeStretches(layout, arguments, from, to, count, states);
            }
            states.finish(IntStream.range(0, count).toArray(), results);
        }
        out.pick(results, frameOf, size);
    }

    private void add(Accumulator states, Values[] arguments, IntUnaryOperator groupOf) {
        BlockGroupIds groups = new BlockGroupIds();
        long[] ids = new long[BLOCK + Values.SLACK];
        Values[] block = Stream.of(arguments).map(Values::emptyLike).toArray(Values[]::new);
        for (int from = 0; from < size; from += BLOCK) {
            int count = Math.min(BLOCK, size - from);
            for (int i = 0; i < block.length; i++) {
                block[i].clear();
                block[i].append(arguments[i], from, count);
            }
            for (int i = 0; i < count; i++) {
                ids[i] = groupOf.applyAsInt(from + i);
            }
            groups.assign(ids, count, 0, Integer.MAX_VALUE);
            states.add(groups, block);
            memory.accept(16L * size + states.sizeInBytes());
        }
    }

    /** At each level the states cover twice as many rows, and a frame takes one at either end that juts out. */
    private void mergeStretches(
            AggregationLayout layout, Values[] arguments, int[] from, int[] to, int count, Accumulator results) {
        Accumulator level = layout.accumulator(0);
        level.grow(size);
        add(level, arguments, row -> row);
        for (int states = size; states > 0; states /= 2) {
            merge(results, level, count, frame -> from[frame] < to[frame] && from[frame] % 2 == 1 ? from[frame]++ : -1);
            merge(results, level, count, frame -> from[frame] < to[frame] && to[frame] % 2 == 1 ? --to[frame] : -1);
            boolean open = false;
            for (int frame = 0; frame < count; frame++) {
                open |= from[frame] < to[frame];
                from[frame] /= 2;
                to[frame] /= 2;
            }
            if (!open) {
                return;
            }
            Accumulator above = layout.accumulator(0);
            above.grow(states / 2);
            merge(above, level, states / 2, state -> 2 * state);
            merge(above, level, states / 2, state -> 2 * state + 1);
            level = above;
        }
    }

    /** Adds to each of the first groups the state that the function names, unless that is -1. */
    private void merge(Accumulator target, Accumulator source, int groups, IntUnaryOperator stateOf) {
        int[] sources = new int[BLOCK];
        long[] targets = new long[BLOCK];
        for (int first = 0; first < groups; first += BLOCK) {
            int count = 0;
            for (int group = first; group < Math.min(groups, first + BLOCK); group++) {
                sources[count] = stateOf.applyAsInt(group);
                targets[count] = group;
                count += ~sources[count] >>> 31;
            }
            target.merge(source, sources, targets, count);
            memory.accept(12L * size + source.sizeInBytes() + target.sizeInBytes());
        }
    }
}
