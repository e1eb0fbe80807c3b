package dev.bitloom.query.internal.exec.window;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.rows.CodedColumns;
import dev.bitloom.query.internal.exec.rows.MaterializedRows;
import dev.bitloom.query.internal.exec.rows.Operator;
import dev.bitloom.query.internal.exec.rows.ProjectedRows;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.exec.sort.ExternalSort;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Runs the window functions of one partitioning and order. As a rule that is done on each range of a sort that keeps partitions
 * whole. Rows that come in order, and partitions that are too large for that, are {@linkplain CutPartitions cut anywhere}.
 */
public final class WindowOperator {
    private final Plan.Window window;
    private final Plan.Sort sort;
    private final BitSet needed;
    private final int width;
    private final List<DataType> types;
    private final IntFunction<ValueProperties> facts;
    private final QueryRun run;

    private WindowOperator(Relation input, Plan.Window window, Plan.Sort sort, BitSet needed, QueryRun run) {
        this.window = window;
        this.sort = sort;
        this.needed = needed;
        this.run = run;
        types = window.types();
        width = types.size() - window.calls().size();
        facts = column -> column < width ? input.facts(column).with(null) : ValueProperties.unknown(types.get(column));
    }

    /** The input has the columns that are {@code read}, and is released unless the result goes on reading it. */
    public static Relation of(Operator input, Plan.Window window, BitSet read, BitSet needed, QueryRun run) {
        int width = window.input().types().size();
        if (needed.length() <= width) {
            return input;
        }
        List<Expr> calls = needed.stream()
                .filter(column -> column >= width)
                .mapToObj(column -> window.calls().get(column - width))
                .toList();
        if (UnsortedWindow.suits(window, calls)) {
            return UnsortedWindow.of(input, window, read, needed, calls, run);
        }
        CodedColumns coded = coded(input, window, read, run);
        if (coded.isEmpty()) {
            return sorted(input, input::release, window, read, needed, calls, run);
        }
        Plan.Window ofCodes = new Plan.Window(
                coded.codedPlan(),
                window.partition().stream().map(coded::coded).toList(),
                window.order().stream().map(coded::coded).toList(),
                window.directions(),
                window.calls(),
                window.keep());
        return coded.decoded(sorted(coded.encoded(), input::release, ofCodes, read, needed, calls, run));
    }

    /** Any column may be coded that no function reads. */
    private static CodedColumns coded(Relation input, Plan.Window window, BitSet read, QueryRun run) {
        BitSet computed = new BitSet();
        BitSet ordered = new BitSet();
        window.calls().forEach(call -> call.addColumns(computed));
        window.order().forEach(key -> key.addColumns(key.bare().isColumn() ? ordered : computed));
        for (Expr key : window.partition()) {
            if (!key.bare().isColumn()) {
                key.addColumns(computed);
            } else if (key.kind() == DataType.Kind.STRING) {
                input.mergeDictionaries(key.bare().index());
            }
        }
        BitSet passed = (BitSet) read.clone();
        passed.andNot(computed);
        ordered.andNot(computed);
        return new CodedColumns(input, window.input().types(), passed, ordered, run);
    }

    private static Relation sorted(
            Relation input,
            Runnable release,
            Plan.Window window,
            BitSet read,
            BitSet needed,
            List<Expr> calls,
            QueryRun run) {
        List<Expr> columns = PlanTree.columns(window.input());
        BitSet carried = (BitSet) read.clone();
        List<SortColumn> keys = new ArrayList<>();
        for (Expr key : Stream.concat(window.partition().stream(), window.order().stream())
                .toList()) {
            int place = key.bare().isColumn() ? key.bare().index() : columns.size();
            columns.add(key);
            carried.set(place);
            SortColumn direction = keys.size() < window.partition().size()
                    ? new SortColumn(0, false, false)
                    : window.directions().get(keys.size() - window.partition().size());
            keys.add(new SortColumn(place, direction.descending(), direction.nullsFirst()));
        }
        Plan.Sort sort = new Plan.Sort(new Plan.Project(window.input(), columns), keys, Long.MAX_VALUE);
        WindowOperator operator = new WindowOperator(input, window, sort, needed, run);
        ExternalSort rows = new ExternalSort(
                new ProjectedRows(WindowTopNFilter.of(input, window, run), columns), sort, carried, run);
        release.run();
        int partitionKeys = window.partition().size();
        int reach = CutPartitions.reach(calls);
        if (reach >= 0 && !rows.isSmall() && (rows.isInOrder() || rows.hasHeavyKey(partitionKeys))) {
            return new CutPartitions(operator, rows.pages(), carried, calls, run).rows(reach, operator.facts);
        }
        return rows.ranges(
                partitionKeys,
                operator.facts,
                (range, sorted, account) -> operator.results(operator.range(range, sorted, account), 0, sorted.length));
    }

    Plan.Sort sort() {
        return sort;
    }

    int partitionKeys() {
        return window.partition().size();
    }

    WindowRows range(Batch rows, int[] sorted, Account account) {
        return new WindowRows(rows, sorted, sort, partitionKeys(), facts, account, run);
    }

    /** Computes the functions for a range, and gives a stretch of its rows. */
    Relation results(WindowRows range, int from, int to) {
        Values[] results = new Values[types.size()];
        for (int column = needed.nextSetBit(width); column >= 0; column = needed.nextSetBit(column + 1)) {
            results[column] = new WindowResults(range, window.calls().get(column - width)).compute();
        }
        Batch rows = range.rows;
        int[] sorted = range.sorted;
        MaterializedRows.Store store = (column, positions, count, out, _) -> {
            boolean moved = column < width && !range.inOrder;
            int[] wanted = moved ? new int[count] : positions;
            for (int i = 0; moved && i < count; i++) {
                wanted[i] = sorted[positions[i]];
            }
            out.pick(column < width ? rows.column(column) : results[column], wanted, count);
        };
        return new MaterializedRows(types, facts, run).add(store, null, from, to);
    }
}
