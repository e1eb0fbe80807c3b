package dev.bitloom.query.internal.exec.window;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.rows.MaterializedRows;
import dev.bitloom.query.internal.exec.rows.ProjectedRows;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.exec.sort.ExternalSort;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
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

/** Runs the window functions of one partitioning and order, on each range of a sort that keeps partitions whole. */
public final class WindowOperator {
    private WindowOperator() {}

    public static Relation of(Relation input, Plan.Window window, BitSet read, BitSet needed, QueryRun run) {
        int width = window.input().types().size();
        if (needed.length() <= width) {
            return input;
        }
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
        List<DataType> types = window.types();
        IntFunction<ValueProperties> facts =
                column -> column < width ? input.facts(column).with(null) : ValueProperties.unknown(types.get(column));
        ExternalSort.Finisher finisher = (rows, sorted, account) -> {
            WindowRows range =
                    new WindowRows(rows, sorted, sort, window.partition().size(), facts, account, run);
            Values[] results = new Values[types.size()];
            needed.stream()
                    .filter(column -> column >= width)
                    .forEach(column -> results[column] =
                            new WindowResults(range, window.calls().get(column - width)).compute());
            MaterializedRows.Store store = (column, positions, count, out, _) -> {
                int[] wanted = column < width ? new int[count] : positions;
                for (int i = 0; column < width && i < count; i++) {
                    wanted[i] = sorted[positions[i]];
                }
                out.pick(column < width ? rows.column(column) : results[column], wanted, count);
            };
            return new MaterializedRows(types, facts, run).add(store, null, 0, sorted.length);
        };
        return new ExternalSort(
                        new ProjectedRows(WindowTopNFilter.of(input, window, run), columns),
                        sort,
                        carried,
                        window.partition().size(),
                        facts,
                        finisher,
                        run)
                .sort();
    }
}
