package dev.bitloom.query.internal.exec.sort;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.rows.CarriedColumns;
import dev.bitloom.query.internal.exec.rows.CodedColumns;
import dev.bitloom.query.internal.exec.rows.DeferredRows;
import dev.bitloom.query.internal.exec.rows.LimitedRows;
import dev.bitloom.query.internal.exec.rows.MaterializedRows;
import dev.bitloom.query.internal.exec.rows.Operator;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.exec.rows.StoredRows;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.hash.PartitionedRows;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.order.RowSorter;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.spill.SpillableRows;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Sorts any number of rows. They are collected and dealt out to ranges of the order, and each range is sorted when it is
 * read. Ties keep the order of the input.
 */
public final class ExternalSort {
    private static final int FEW_ROWS = 1 << 15;
    // Sorting a range and finishing it takes about this many times its bytes.
    private static final int WORKING_COPIES = 3;

    private final List<DataType> types;
    private final int[] carried;
    private final BitSet needed;
    private final long keep;
    private final QueryRun run;
    // The keys as places among the carried columns, and last the number of the row in the input.
    private final List<SortColumn> order;
    private final IntFunction<ValueProperties> facts;
    private final CarriedColumns layout;
    private final SpillableRows all;
    private @Nullable RangeRouter router;
    private @Nullable Boolean inOrder;

    /** Makes the rows of the result from one range, which has the columns of the input that are needed. */
    @FunctionalInterface
    public interface Finisher {
        Relation finish(Batch rows, int[] sorted, Account account);
    }

    /** Collects the input. The needed columns include the keys. */
    public ExternalSort(Relation input, Plan.Sort plan, BitSet needed, QueryRun run) {
        this.types = plan.types();
        this.needed = needed;
        this.keep = plan.keep();
        this.carried = Bitmaps.positions(needed);
        this.run = run;
        order = order(plan.keys(), carried);
        facts = column -> input.facts(column).with(null);
        layout = CarriedColumns.plain(input, types, needed);
        Values[] template = Arrays.copyOf(layout.template(), carried.length + 1);
        template[carried.length] = new Ints();
        all = layout.store(run, template, RowNumbers::new);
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
        long fitting = run.allowance(Allowance.TOP_ROWS) / Long.BYTES / needed.cardinality();
        if (keep <= EvaluationFrame.BLOCK
                || (keep <= fitting && (keep <= FEW_ROWS / 4 || keep < input.estimateRows() / 64))) {
            return TopRows.of(input, plan, needed, run);
        }
        BitSet keys = new BitSet();
        plan.keys().forEach(key -> keys.set(key.index()));
        CodedColumns coded = new CodedColumns(input, plan.types(), needed, keys, run);
        if (coded.isEmpty()) {
            return new ExternalSort(input, plan, needed, run).sorted();
        }
        Plan.Sort ofCodes = new Plan.Sort(coded.codedPlan(), plan.keys(), keep);
        return coded.decoded(new ExternalSort(coded.encoded(), ofCodes, needed, run).sorted());
    }

    /** Whether the rows are few enough to be sorted at once. */
    public boolean isSmall() {
        return all.rows() < 2 || (all.rows() <= FEW_ROWS && all.bytes() <= run.allowance(Allowance.PARTITION));
    }

    /** Whether the rows came in their order. */
    public boolean isInOrder() {
        inOrder = inOrder == null ? PageOrder.holds(all, order.subList(0, order.size() - 1)) : inOrder;
        return inOrder;
    }

    /** Whether the rows that agree in the first keys are likely to be too many for one thread, in memory or in time. */
    public boolean hasHeavyKey(int keys) {
        if (keys == 0) {
            return true;
        }
        router = new RangeRouter(all, order.subList(0, keys));
        return router.commonest * all.bytes() > run.allowance(Allowance.PARTITION)
                || router.commonest * run.threads() > 1.5;
    }

    /** All rows in their order, in pages that start with the needed columns. */
    public SpillableRows pages() {
        if (isInOrder()) {
            return all;
        }
        Operator rows = new Operator(needed, run, this::sorted);
        SpillableRows pages = CarriedColumns.plain(rows, types, needed).store(run);
        rows.release();
        return pages;
    }

    private Relation sorted() {
        if (!isSmall() && isInOrder()) {
            return first(keep, all.rows(), new StoredRows(all, layout));
        }
        router = null;
        return ranges(
                order.size(),
                facts,
                (rows, sorted, _) -> new MaterializedRows(types, facts, run).add(rows, sorted, sorted.length));
    }

    /** Rows that agree in the first {@code together} keys stay in one range, as a window's partition must. */
    public Relation ranges(int together, IntFunction<ValueProperties> resultFacts, Finisher finisher) {
        long count = all.rows();
        if (together == 0 || isSmall()) {
            return first(keep, count, sorted(all, run.memory().account(), true, finisher));
        }
        List<SortColumn> dividing = order.subList(0, together);
        RangeRouter routing = router == null ? new RangeRouter(all, dividing) : router;
        long heaviest = (long) (routing.commonest * all.bytes());
        PartitionedRows ranges = PartitionedRows.consuming(all, routing);
        if (heaviest > run.allowance(Allowance.PARTITION)) {
            run.admit(WORKING_COPIES * heaviest);
        }
        long[] wanted = new long[PartitionedRows.COUNT];
        int parts = 0;
        for (long left = Math.min(keep, count); left > 0; left -= wanted[parts++]) {
            wanted[parts] = Math.min(left, ranges.partition(parts).rows());
        }
        DeferredRows.Maker whole = maker(ranges, 0, dividing, resultFacts, finisher);
        DeferredRows.Maker maker = (part, account, onDone) ->
                first(wanted[part], ranges.partition(part).rows(), whole.make(part, account, onDone));
        return new DeferredRows(parts, maker, part -> wanted[part], resultFacts, () -> Math.min(keep, count), run);
    }

    private Relation first(long wanted, long count, Relation rows) {
        return wanted < count ? new LimitedRows(rows, 0, wanted, types, needed, run) : rows;
    }

    private DeferredRows.Maker maker(
            PartitionedRows ranges,
            int depth,
            List<SortColumn> dividing,
            IntFunction<ValueProperties> resultFacts,
            Finisher finisher) {
        return (part, account, onDone) -> {
            SpillableRows rows = ranges.partition(part);
            if (!PartitionedRows.isTooLarge(rows, depth)) {
                return sorted(rows, account, false, finisher);
            }
            PartitionedRows finer = PartitionedRows.of(rows, new RangeRouter(rows, dividing));
            onDone.accept(finer::close);
            return DeferredRows.within(
                    PartitionedRows.COUNT, maker(finer, depth + 1, dividing, resultFacts, finisher), resultFacts, run);
        };
    }

    private Relation sorted(SpillableRows spillable, Account account, boolean only, Finisher finisher) {
        // The sort takes three words for each row.
        account.hold(spillable.bytes() + 24 * spillable.rows());
        Batch rows = only ? spillable.gatherOnAllThreads() : spillable.gather();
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

    /** Adds to each block the numbers of its rows in the input, which settle ties. */
    private static final class RowNumbers implements CarriedColumns.Extension {
        private final Ints numbers = new Ints();
        private int current = -1;
        private long next;

        @Override
        public Values[] extend(int morsel, Values[] columns, int count) {
            next = morsel == current ? next : (long) morsel << 40;
            current = morsel;
            numbers.reset(count);
            for (int row = 0; row < count; row++) {
                numbers.values[row] = next + row;
            }
            next += count;
            Values[] extended = Arrays.copyOf(columns, columns.length + 1);
            extended[columns.length] = numbers;
            return extended;
        }
    }
}
