package dev.bitloom.query.internal.exec.window;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.rows.BlockSplitter;
import dev.bitloom.query.internal.exec.rows.MaterializedRows;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.WindowFunction;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.WindowFrame;
import dev.bitloom.query.internal.sql.WindowFrame.Bound;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Some rows of a window in their order: where their partitions and peers start, and the frame of each row. */
final class WindowRows {
    final int size;
    /** Where each partition starts, and where the last ends. */
    final int[] partitions;

    final IntFunction<ValueProperties> facts;
    final QueryRun run;

    final Batch rows;
    final int[] sorted;
    /** Whether {@link #sorted} leaves every row in its place. */
    final boolean inOrder;
    // The first and the last partition may go on beyond these rows.
    Overhang before = Overhang.NONE;
    Overhang after = Overhang.NONE;

    private final Plan.Sort sort;
    private final Account account;
    private final Map<Expr, Values> evaluated = new HashMap<>();
    private final Map<Object, Frames> frames = new HashMap<>();
    private int @Nullable [] peers;
    private long bytes;

    /** For each row, the first row of its frame and the one after the last, which is no earlier. */
    @SuppressWarnings("ArrayRecordComponent")
    record Frames(int[] starts, int[] ends) {}

    WindowRows(
            Batch rows,
            int[] sorted,
            Plan.Sort sort,
            int partitionKeys,
            IntFunction<ValueProperties> facts,
            Account account,
            QueryRun run) {
        this.rows = rows;
        this.sorted = sorted;
        this.sort = sort;
        this.facts = facts;
        this.account = account;
        this.run = run;
        size = sorted.length;
        int placed = 0;
        while (placed < size && sorted[placed] == placed) {
            placed++;
        }
        inOrder = placed == size;
        bytes = account.bytes();
        partitions = changes(partitionKeys);
    }

    /** Counts memory that stays in use for as long as the range is. */
    void charge(long more) {
        bytes += more;
        account.hold(bytes);
        run.checkpoint();
    }

    /** Counts what a step needs for now. */
    void borrow(long more) {
        account.hold(bytes + more);
        run.checkpoint();
    }

    /** The rows that differ from the one before in one of the first keys, and last the end. */
    private int[] changes(int keys) {
        long[] bits = new long[Bitmaps.words(size + 1) + 1];
        List<DataType> types = sort.types();
        for (SortColumn key : sort.keys().subList(0, keys)) {
            Values column = values(Expr.column(key.index(), types.get(key.index())));
            if (column instanceof Ints ints && !ints.wide && !ints.hasNulls) {
                for (int row = 1; row < size; row++) {
                    long change = ints.values[row] ^ ints.values[row - 1];
                    bits[row >>> 6] |= (change | -change) >>> 63 << row;
                }
            } else {
                for (int row = 1; row < size; row++) {
                    bits[row >>> 6] |= (key.compare(column, row, column, row - 1) == 0 ? 0L : 1L) << row;
                }
            }
        }
        Bitmaps.set(bits, 0, true);
        Bitmaps.set(bits, size, true);
        int count = Bitmaps.count(bits, size + 1);
        charge(4L * count);
        int[] positions = new int[count + Values.SLACK];
        Bitmaps.positions(bits, 0, Bitmaps.words(size + 1), positions);
        return Arrays.copyOf(positions, count);
    }

    /** The rows of a partition that come before these. */
    long rowsBefore(int partition) {
        return partition == 0 ? before.partition().rows() : 0;
    }

    /** All rows of a partition, also those beyond these. */
    long rowsOf(int partition) {
        long later = partition + 2 == partitions.length ? after.partition().rows() : 0;
        return rowsBefore(partition) + partitions[partition + 1] - partitions[partition] + later;
    }

    /** Where each run of rows with equal keys starts, and where the last ends. */
    int[] peers() {
        peers = peers == null ? changes(sort.keys().size()) : peers;
        return peers;
    }

    /** The value of an expression for each row. That of a constant is given just once: see {@link #at}. */
    Values values(Expr expr) {
        return expr.isConstant() ? expr.value() : evaluated.computeIfAbsent(expr.bare(), this::evaluate);
    }

    static int at(Values values, int row) {
        return values.size == 1 ? 0 : row;
    }

    private Values evaluate(Expr expr) {
        if (expr.isColumn() && inOrder) {
            return rows.column(expr.index());
        }
        charge(8L * size);
        Values all = Values.of(expr.type());
        if (expr.isColumn()) {
            all.pick(rows.column(expr.index()), sorted, size);
            return all;
        }
        all.reserve(size);
        ExprCompiler compiler = new ExprCompiler();
        Evaluator evaluator = compiler.compile(expr);
        Relation input = new MaterializedRows(sort.types(), facts, run).add(rows, sorted, size);
        Relation.Reader reader = BlockSplitter.around(input.reader(), List.of(expr), compiler);
        for (int morsel = 0; morsel < input.morsels(); morsel++) {
            reader.open(morsel);
            for (EvaluationFrame block = reader.next(); block != null; block = reader.next()) {
                all.append(evaluator.evaluate(block), 0, block.rows());
                borrow(all.sizeInBytes() - 8L * size);
            }
        }
        charge(all.sizeInBytes() - 8L * size);
        return all;
    }

    Frames frames(Expr call) {
        WindowFrame frame = WindowFunction.in(call).frame();
        return frames.computeIfAbsent(
                List.of(frame, call.arguments().subList(0, WindowFunction.FRAME_ARGUMENTS)), _ -> {
                    charge(8L * size);
                    int[] starts = bounds(call, frame.start(), 0);
                    int[] ends = bounds(call, frame.end(), 1);
                    for (int row = 0; row < size; row++) {
                        ends[row] = Math.max(starts[row], ends[row]);
                    }
                    return new Frames(starts, ends);
                });
    }

    /** The side is 0 for the start of the frame and 1 for its end. */
    private int[] bounds(Expr call, Bound bound, int side) {
        WindowFrame.Unit unit = WindowFunction.in(call).frame().unit();
        int[] bounds = new int[size];
        boolean unbounded = bound == Bound.UNBOUNDED_PRECEDING || bound == Bound.UNBOUNDED_FOLLOWING;
        int[] runs = unbounded || unit == WindowFrame.Unit.ROWS ? partitions : peers();
        Values offsets = values(call.argument(side));
        for (int partition = 0, firstRun = 0, endRun = 0;
                partition + 1 < partitions.length;
                partition++, firstRun = endRun) {
            int from = partitions[partition];
            int to = partitions[partition + 1];
            while (runs[endRun] < to) {
                endRun++;
            }
            if (unbounded) {
                Arrays.fill(bounds, from, to, side == 0 ? from : to);
            } else if (unit == WindowFrame.Unit.RANGE && bound.hasOffset()) {
                byRange(values(call.argument(2)), offsets, bound, side, from, to, bounds);
            } else {
                for (int row = from, current = firstRun; row < to; row++) {
                    current += row == runs[current + 1] ? 1 : 0;
                    long step = side + (bound.hasOffset() ? offset(offsets, row, bound, unit) : 0);
                    bounds[row] = unit == WindowFrame.Unit.ROWS
                            ? Math.clamp(row + step, from, to)
                            : runs[Math.clamp(current + step, firstRun, endRun)];
                }
            }
        }
        return bounds;
    }

    private static long offset(Values offsets, int row, Bound bound, WindowFrame.Unit unit) {
        long offset = ((Ints) offsets).values[at(offsets, row)];
        if (offsets.isNull(at(offsets, row)) || offset < 0) {
            throw QueryErrors.conversion("The offset of " + unit + " " + bound + " must not be NULL or negative.");
        }
        return Math.min(offset, Integer.MAX_VALUE) * (bound == Bound.PRECEDING ? -1 : 1);
    }

    /** The bound moves on from that of the row before. For a row whose key is null it is that of the nulls. */
    private void byRange(Values keys, Values targets, Bound bound, int side, int from, int to, int[] bounds) {
        SortColumn order = sort.keys().getLast();
        for (int row = from, edge = from; row < to; row++) {
            int target = at(targets, row);
            int own = order.compare(targets, target, keys, at(keys, row));
            if (targets.isNull(target) ? own != 0 : bound == Bound.PRECEDING ? own > 0 : own < 0) {
                throw QueryErrors.conversion("The offset of RANGE " + bound + " must not be NULL or negative.");
            }
            while (edge > from && order.compare(keys, at(keys, edge - 1), targets, target) >= side) {
                edge--;
            }
            while (edge < to && order.compare(keys, at(keys, edge), targets, target) < side) {
                edge++;
            }
            bounds[row] = edge;
            if (row % EvaluationFrame.BLOCK == 0) {
                run.checkpoint();
            }
        }
    }
}
