package dev.bitloom.query.internal.exec.window;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.order.RowSorter;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.WindowFunction;
import dev.bitloom.query.internal.plan.WindowFunction.Kind;
import dev.bitloom.query.internal.value.QueryErrors;
import java.util.Arrays;
import java.util.List;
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
        PrimitiveAggregate aggregate = function.aggregate();
        if (aggregate != null) {
            aggregate(aggregate);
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

    private void aggregate(PrimitiveAggregate aggregate) {
        List<Expr> own = call.arguments()
                .subList(WindowFunction.FRAME_ARGUMENTS, call.arguments().size());
        Values[] arguments = own.stream().map(rows::values).toArray(Values[]::new);
        WindowRows.Frames frames = rows.frames(call);
        FrameAggregates.Ranking ranking =
                column -> RowSorter.sort(new Values[] {column}, List.of(new SortColumn(0, false, false)), rows.run, 1);
        new FrameAggregates(
                        Expr.aggregate(aggregate, call.type(), own),
                        rows.facts,
                        frames.starts(),
                        frames.ends(),
                        rows::borrow)
                .compute(arguments, ranking, out);
    }

    private void rank() {
        out.reset(rows.size);
        Kind kind = function.kind();
        int[] peers = kind == Kind.ROW_NUMBER ? rows.partitions : rows.peers();
        for (int partition = 0, run = 0; partition + 1 < rows.partitions.length; partition++) {
            int from = rows.partitions[partition];
            int size = rows.partitions[partition + 1] - from;
            for (int dense = 1; peers[run] < from + size; run++, dense++) {
                int before = peers[run] - from;
                if (out instanceof Doubles shares) {
                    double share = kind == Kind.CUME_DIST
                            ? (double) (peers[run + 1] - from) / size
                            : (double) before / Math.max(1, size - 1);
                    Arrays.fill(shares.values, peers[run], peers[run + 1], share);
                    continue;
                }
                for (int row = peers[run]; row < peers[run + 1]; row++) {
                    ((Ints) out).values[row] =
                            kind == Kind.ROW_NUMBER ? row - from + 1 : kind == Kind.RANK ? before + 1 : dense;
                }
            }
        }
    }

    /** The first tiles take one row more than the others. */
    private void tile(Ints counts) {
        for (int row = 0, partition = 0; row < rows.size; row++) {
            partition += row == rows.partitions[partition + 1] ? 1 : 0;
            long size = rows.partitions[partition + 1] - rows.partitions[partition];
            long tiles = Math.min(size, counts.values[WindowRows.at(counts, row)]);
            if (counts.isNull(WindowRows.at(counts, row))) {
                out.appendNull();
            } else if (tiles < 1) {
                throw QueryErrors.conversion("The argument of ntile must be greater than zero.");
            } else {
                long place = row - rows.partitions[partition];
                long inLarge = size % tiles * (size / tiles + 1);
                ((Ints) out)
                        .append(1
                                + (place < inLarge
                                        ? place / (size / tiles + 1)
                                        : size % tiles + (place - inLarge) / (size / tiles)));
            }
        }
    }

    /** Takes the value of another row, counting among all rows or among those that are not null. */
    private void choose() {
        Values values = argument(0);
        Ints steps = (Ints) argument(1);
        boolean shifts = function.kind() == Kind.LAG || function.kind() == Kind.LEAD;
        boolean skips = function.ignoreNulls() && values.hasNulls;
        rows.borrow(skips ? 16L * rows.size : 0);
        int[] counted = skips
                ? IntStream.range(0, rows.size)
                        .filter(row -> !values.isNull(WindowRows.at(values, row)))
                        .toArray()
                : null;
        int[] before = skips ? FrameAggregates.valuesBefore(values, rows.size) : null;
        IntUnaryOperator rank = row -> before == null ? row : before[row];
        WindowRows.Frames frames = shifts ? null : rows.frames(call);
        Values otherwise = shifts ? argument(2) : Expr.nullOf(call.type()).value();
        out.reserve(rows.size);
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
                out.appendNull();
            } else if (shifts && step == 0) {
                out.set(out.addRow(), values, WindowRows.at(values, row));
            } else if (place < from || place >= to) {
                out.set(out.addRow(), otherwise, WindowRows.at(otherwise, row));
            } else {
                out.set(
                        out.addRow(),
                        values,
                        WindowRows.at(values, counted == null ? (int) place : counted[(int) place]));
            }
            if (row % EvaluationFrame.BLOCK == 0) {
                rows.borrow(out.sizeInBytes());
            }
        }
    }
}
