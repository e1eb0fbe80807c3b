package dev.bitloom.query.internal.exec.sort;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.rows.DeferredRows;
import dev.bitloom.query.internal.exec.rows.LimitedRows;
import dev.bitloom.query.internal.exec.rows.MaterializedRows;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.hash.PartitionedRows;
import dev.bitloom.query.internal.order.RowSorter;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.spill.RowStore;
import dev.bitloom.query.internal.spill.RowWriter;
import dev.bitloom.query.internal.spill.SpillableRows;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Sorts any number of rows. They are collected and dealt out to ranges of the order, and each range is sorted when it is
 * read. Ties keep the order of the input.
 */
public final class ExternalSort {
    private static final int FEW_ROWS = 1 << 15;

    private final Relation input;
    private final List<DataType> types;
    private final int[] carried;
    private final long keep;
    private final QueryRun run;
    // The keys as places among the carried columns, and last the number of the row in the input.
    private final List<SortColumn> order;
    private final List<SortColumn> dividing;
    private final IntFunction<ValueProperties> facts;
    private final Finisher finisher;

    /** Makes the rows of the result from one range, which has the columns of the input that are needed. */
    @FunctionalInterface
    public interface Finisher {
        Relation finish(Batch rows, int[] sorted, QueryRun.Account account);
    }

    /**
     * Rows that agree in the first {@code together} keys stay in one range, as a window's partition must. With -1, a
     * range may end at any row.
     */
    public ExternalSort(
            Relation input,
            Plan.Sort plan,
            BitSet needed,
            int together,
            IntFunction<ValueProperties> facts,
            Finisher finisher,
            QueryRun run) {
        this.input = input;
        this.types = plan.types();
        this.keep = plan.keep();
        this.carried = Bitmaps.positions(needed);
        this.facts = facts;
        this.finisher = finisher;
        this.run = run;
        order = order(plan.keys(), carried);
        dividing = together < 0 ? order : order.subList(0, together);
    }

    static List<SortColumn> order(List<SortColumn> keys, int[] carried) {
        List<SortColumn> order = new ArrayList<>();
        for (SortColumn key : keys) {
            order.add(new SortColumn(Arrays.binarySearch(carried, key.index()), key.descending(), key.nullsFirst()));
        }
        order.add(new SortColumn(carried.length, false, false));
        return order;
    }

    /** Runs an ORDER BY. The needed columns include the keys. */
    public static Relation of(Relation input, Plan.Sort plan, BitSet needed, QueryRun run) {
        long keep = plan.keep();
        long fitting = run.memoryLimit() / 256 / run.threads() / needed.cardinality();
        if (keep <= EvaluationFrame.BLOCK
                || (keep <= fitting && (keep <= FEW_ROWS / 4 || keep < input.estimateRows() / 64))) {
            return TopRows.of(input, plan, needed, run);
        }
        IntFunction<ValueProperties> facts = column -> input.facts(column).with(null);
        Finisher plain =
                (rows, sorted, _) -> new MaterializedRows(plan.types(), facts, run).add(rows, sorted, sorted.length);
        return new ExternalSort(input, plan, needed, -1, facts, plain, run).sort();
    }

    public Relation sort() {
        Values[] template = new Values[carried.length + 1];
        Arrays.setAll(template, i -> i < carried.length ? Values.of(types.get(carried[i])) : new Ints());
        SpillableRows all = new SpillableRows(new RowStore(template, run));
        input.share(run, null, () -> new Collector(all));
        long count = all.rows();
        if (dividing.isEmpty() || count < 2 || (count <= FEW_ROWS && all.bytes() <= PartitionedRows.workable(run))) {
            return first(keep, count, sorted(all, run.account(), true));
        }
        PartitionedRows ranges = PartitionedRows.consuming(all, new RangeRouter(all, dividing));
        long[] wanted = new long[PartitionedRows.COUNT];
        int parts = 0;
        for (long left = Math.min(keep, count); left > 0; left -= wanted[parts++]) {
            wanted[parts] = Math.min(left, ranges.partition(parts).rows());
        }
        DeferredRows.Maker whole = maker(ranges, 0);
        DeferredRows.Maker maker = (part, account, onDone) ->
                first(wanted[part], ranges.partition(part).rows(), whole.make(part, account, onDone));
        return new DeferredRows(parts, maker, part -> wanted[part], facts, () -> Math.min(keep, count), run);
    }

    private Relation first(long wanted, long count, Relation rows) {
        return wanted < count ? new LimitedRows(rows, 0, wanted, types, run) : rows;
    }

    private DeferredRows.Maker maker(PartitionedRows ranges, int depth) {
        return (part, account, onDone) -> {
            SpillableRows rows = ranges.partition(part);
            if (!PartitionedRows.isTooLarge(rows, depth)) {
                return sorted(rows, account, false);
            }
            PartitionedRows finer = PartitionedRows.of(rows, new RangeRouter(rows, dividing));
            onDone.accept(finer::close);
            return DeferredRows.within(PartitionedRows.COUNT, maker(finer, depth + 1), facts, run);
        };
    }

    private Relation sorted(SpillableRows spillable, QueryRun.Account account, boolean only) {
        // The sort takes three words for each row.
        account.hold(spillable.bytes() + 24 * spillable.rows());
        Batch rows = spillable.gather();
        if (only) {
            spillable.takeAll().store().close();
        }
        int[] sorted = RowSorter.sort(
                rows.columns(), tiesShow() ? order : order.subList(0, order.size() - 1), run, only ? run.threads() : 1);
        account.hold((spillable.bytes() == 0 ? rows.sizeInBytes() : spillable.bytes()) + 4L * sorted.length);
        Values[] columns = new Values[types.size()];
        for (int i = 0; i < carried.length; i++) {
            columns[carried[i]] = rows.column(i);
        }
        return finisher.finish(new Batch(rows.rows(), columns), sorted, account);
    }

    /** Whether rows with equal keys can differ. The two zeros of a floating-point type do. */
    private boolean tiesShow() {
        return order.stream().map(SortColumn::index).distinct().count() <= carried.length
                || order.size() == 1
                || Arrays.stream(carried)
                        .mapToObj(column -> Values.of(types.get(column)))
                        .anyMatch(column -> !(column instanceof Ints || column instanceof Bytes));
    }

    private final class Collector implements Relation.Worker {
        private final Relation.Reader reader = input.reader();
        private final Values[] columns = new Values[carried.length + 1];
        private final Ints numbers = new Ints();
        private final RowWriter writer;

        Collector(SpillableRows all) {
            writer = new RowWriter(all, new SpillableRows.Access(all.store()), run.memoryLimit() / 64 / run.threads());
            columns[carried.length] = numbers;
        }

        @Override
        public void take(int morsel) {
            reader.open(morsel);
            long number = (long) morsel << 40;
            for (EvaluationFrame block = reader.next(); block != null; block = reader.next()) {
                for (int i = 0; i < carried.length; i++) {
                    columns[i] = block.column(carried[i]);
                }
                numbers.reset(block.rows());
                for (int row = 0; row < block.rows(); row++) {
                    numbers.values[row] = number++;
                }
                writer.add(columns, null, 0, block.rows());
            }
        }

        @Override
        public void close() {
            reader.close();
            writer.flush();
        }
    }
}
