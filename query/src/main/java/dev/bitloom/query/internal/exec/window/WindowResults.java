package dev.bitloom.query.internal.exec.window;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.order.RowSorter;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.WindowFunction;
import dev.bitloom.query.internal.plan.WindowFunction.Kind;
import dev.bitloom.query.internal.value.QueryErrors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Computes one window function for the rows of a range. */
final class WindowResults {
    private final WindowRows rows;
    private final Expr call;
    private final WindowFunction function;
    private final Values out;

    WindowResults(WindowRows rows, Expr call) {
        this.rows = rows;
        this.call = call;
        function = WindowFunction.in(call);
        out = Values.of(call.type());
    }

    private Values argument(int index) {
        return rows.values(call.argument(WindowFunction.FRAME_ARGUMENTS + index));
    }

    Values compute() {
        rows.borrow(8L * rows.size);
        if (isSure(call, rows.facts)) {
            Arrays.fill(((Ints) out).resetWithin(rows.size, 1, 1), 1);
        } else if (function.aggregate() != null) {
            aggregate();
        } else if (function.kind().compareTo(Kind.NTILE) < 0) {
            rank();
        } else if (function.kind() == Kind.NTILE) {
            tile((Ints) argument(0));
        } else {
            choose();
        }
        rows.charge(out.sizeInBytes());
        return out;
    }

    /** Whether a call asks if the frames have a value, which each has in its own row. */
    static boolean isSure(Expr call, IntFunction<ValueProperties> facts) {
        WindowFunction function = WindowFunction.in(call);
        return function.aggregate() instanceof PrimitiveAggregate aggregate
                && aggregate.isAuxiliary()
                && function.frame().hasCurrentRow()
                && !ValueProperties.of(call.argument(WindowFunction.FRAME_ARGUMENTS), facts)
                        .nullable();
    }

    private void aggregate() {
        WindowRows.Frames frames = rows.frames(call);
        RunTotals front = rows.before.within(function.frame(), function.frame().start());
        RunTotals back = rows.after.within(function.frame(), function.frame().end());
        boolean cut = front.rows() > 0 || back.rows() > 0;
        if (cut && !(front.isSmallSum(call) && back.isSmallSum(call))) {
            aggregateBetween(front, back, frames);
            return;
        }
        Expr aggregate = WindowFunction.aggregateOf(call);
        Values[] arguments = aggregate.arguments().stream().map(rows::values).toArray(Values[]::new);
        new FrameAggregates(aggregate, rows.facts, frames.starts(), frames.ends(), rows::borrow)
                .compute(arguments, this::sort, out);
        if (cut && !addToEdges(front.sum(call), back.sum(call), frames)) {
            aggregateBetween(front, back, frames);
        }
    }

    /** Adds to the sums of the frames that reach either end, or returns false if that could overflow. */
    private boolean addToEdges(long front, long back, WindowRows.Frames frames) {
        Ints sums = (Ints) out;
        sums.measure();
        if (sums.wide || sums.min < -RunTotals.SMALL || sums.max > RunTotals.SMALL) {
            return false;
        }
        int[] starts = frames.starts();
        int[] ends = frames.ends();
        for (int row = 0; row < rows.size; row++) {
            sums.values[row] += (front & starts[row] - 1 >> 31) + (back & rows.size - 1 - ends[row] >> 31);
        }
        sums.bound(-3 * RunTotals.SMALL, 3 * RunTotals.SMALL);
        return true;
    }

    /** The totals of what lies beyond either end stand there as one more row, for the frames that reach so far. */
    private void aggregateBetween(RunTotals front, RunTotals back, WindowRows.Frames frames) {
        rows.charge(24L * rows.size);
        Values terms = Values.of(call.type());
        terms.reserve(rows.size + 2);
        front.appendTo(call, terms);
        RunTotals.terms(call, rows, 0, rows.size, terms);
        back.appendTo(call, terms);
        int[] starts = new int[rows.size + 2];
        int[] ends = new int[rows.size + 2];
        for (int row = 0; row < rows.size; row++) {
            starts[row + 1] = frames.starts()[row] == 0 ? 0 : frames.starts()[row] + 1;
            ends[row + 1] = frames.ends()[row] == rows.size ? rows.size + 2 : frames.ends()[row] + 1;
        }
        starts[rows.size + 1] = starts[rows.size];
        ends[rows.size + 1] = ends[rows.size];
        Values all = Values.of(call.type());
        new FrameAggregates(
                        RunTotals.folding(call), _ -> ValueProperties.unknown(call.type()), starts, ends, rows::borrow)
                .compute(new Values[] {terms}, this::sort, all);
        out.pick(all, IntStream.rangeClosed(1, rows.size).toArray(), rows.size);
    }

    private int[] sort(Values column) {
        return RowSorter.sort(new Values[] {column}, List.of(new SortColumn(0, false, false)), rows.run, 1);
    }

    private void rank() {
        out.reset(rows.size);
        Kind kind = function.kind();
        int[] peers = kind == Kind.ROW_NUMBER ? rows.partitions : rows.peers();
        long earlierPeers = rows.before.peers().rows();
        long dense = rows.before.partition().peerGroups() + (earlierPeers > 0 ? 0 : 1);
        for (int partition = 0, run = 0; partition + 1 < rows.partitions.length; partition++, dense = 1) {
            long first = rows.partitions[partition] - rows.rowsBefore(partition);
            long size = rows.rowsOf(partition);
            for (; peers[run] < rows.partitions[partition + 1]; run++, dense++) {
                long before = peers[run] - first - (run == 0 ? earlierPeers : 0);
                if (out instanceof Doubles shares) {
                    long upTo = peers[run + 1]
                            - first
                            + (peers[run + 1] == rows.size ? rows.after.peers().rows() : 0);
                    double share =
                            kind == Kind.CUME_DIST ? (double) upTo / size : (double) before / Math.max(1, size - 1);
                    Arrays.fill(shares.values, peers[run], peers[run + 1], share);
                    continue;
                }
                for (int row = peers[run]; row < peers[run + 1]; row++) {
                    ((Ints) out).values[row] =
                            kind == Kind.ROW_NUMBER ? row - first + 1 : kind == Kind.RANK ? before + 1 : dense;
                }
            }
        }
    }

    /** The first tiles take one row more than the others. */
    private void tile(Ints counts) {
        for (int row = 0, partition = 0; row < rows.size; row++) {
            partition += row == rows.partitions[partition + 1] ? 1 : 0;
            long size = rows.rowsOf(partition);
            long tiles = Math.min(size, counts.values[WindowRows.at(counts, row)]);
            if (counts.isNull(WindowRows.at(counts, row))) {
                out.appendNull();
            } else if (tiles < 1) {
                throw QueryErrors.conversion("The argument of ntile must be greater than zero.");
            } else {
                long place = row - rows.partitions[partition] + rows.rowsBefore(partition);
                long inLarge = size % tiles * (size / tiles + 1);
                ((Ints) out)
                        .append(1
                                + (place < inLarge
                                        ? place / (size / tiles + 1)
                                        : size % tiles + (place - inLarge) / (size / tiles)));
            }
        }
    }

    /** Takes the value a fixed number of rows on, or null if that lies outside the partition. */
    private void shift(Values values, long step) {
        int[] places = new int[rows.size];
        for (int row = 0; values.size > 1 && row < rows.size; row++) {
            places[row] = Math.clamp(row + step, 0, rows.size - 1);
        }
        out.pick(values, places, rows.size);
        for (int partition = 0; partition + 1 < rows.partitions.length; partition++) {
            int from = rows.partitions[partition];
            int to = rows.partitions[partition + 1];
            int outside = (int) Math.min(Math.abs(step), to - from);
            for (int i = 0; i < outside; i++) {
                out.setNull(step < 0 ? from + i : to - 1 - i);
            }
        }
    }

    /** Takes the value of another row, counting among all rows or among those that are not null. */
    private void choose() {
        Values values = argument(0);
        Ints steps = (Ints) argument(1);
        boolean shifts = function.kind() == Kind.LAG || function.kind() == Kind.LEAD;
        boolean skips = function.ignoreNulls() && values.hasNulls;
        rows.borrow((skips ? 20L : 4L) * rows.size);
        int[] counted = skips
                ? IntStream.range(0, rows.size)
                        .filter(row -> !values.isNull(WindowRows.at(values, row)))
                        .toArray()
                : null;
        int[] before = skips ? FrameAggregates.valuesBefore(values, rows.size) : null;
        IntUnaryOperator rank = row -> before == null ? row : before[row];
        WindowRows.Frames frames = shifts ? null : rows.frames(call);
        Values otherwise = shifts ? argument(2) : Expr.nullOf(call.type()).value();
        boolean hasDefault = otherwise.size != 1 || !otherwise.isNull(0);
        if (shifts && !skips && steps.size == 1 && !steps.isNull(0) && !hasDefault) {
            long step = Math.clamp(steps.values[0], -Integer.MAX_VALUE, Integer.MAX_VALUE);
            shift(values, function.kind() == Kind.LAG ? -step : step);
            return;
        }
        // The defaults are numbered after the values, and -1 stands for null.
        int[] chosen = new int[rows.size];
        for (int row = 0, partition = 0; row < rows.size; row++) {
            partition += row == rows.partitions[partition + 1] ? 1 : 0;
            int from = rank.applyAsInt(frames == null ? rows.partitions[partition] : frames.starts()[row]);
            int to = rank.applyAsInt(frames == null ? rows.partitions[partition + 1] : frames.ends()[row]);
            long step = Math.clamp(steps.values[WindowRows.at(steps, row)], Integer.MIN_VALUE, Integer.MAX_VALUE)
                    * (function.kind() == Kind.LAG ? -1L : 1L);
            long place = !shifts
                    ? function.kind() == Kind.LAST_VALUE ? to - 1 : from + step - 1
                    : step > 0 ? rank.applyAsInt(row + 1) + step - 1 : rank.applyAsInt(row) + step;
            if (steps.isNull(WindowRows.at(steps, row))) {
                chosen[row] = -1;
            } else if (shifts && step == 0) {
                chosen[row] = WindowRows.at(values, row);
            } else if (place < from || place >= to) {
                chosen[row] = hasDefault ? values.size + WindowRows.at(otherwise, row) : -1;
            } else {
                chosen[row] = WindowRows.at(values, counted == null ? (int) place : counted[(int) place]);
            }
        }
        pick(hasDefault ? joined(values, otherwise) : values, chosen);
    }

    private Values joined(Values first, Values second) {
        Values both = first.emptyLike();
        both.append(first, 0, first.size);
        both.append(second, 0, second.size);
        rows.charge(both instanceof Bytes || both instanceof Lists ? both.sizeInBytes() : 0);
        return both;
    }

    /** Many rows may choose one long value, so it is borrowed and not copied. */
    private void pick(Values from, int[] chosen) {
        int[] places = new int[rows.size];
        Arrays.setAll(places, row -> Math.max(0, chosen[row]));
        out.pick(from, places, rows.size);
        for (int row = 0; row < rows.size; row++) {
            if (chosen[row] < 0) {
                out.setNull(row);
            }
        }
    }
}
