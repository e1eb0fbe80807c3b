package dev.bitloom.query.internal.exec.group;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.aggregate.state.AggregationLayout;
import dev.bitloom.query.internal.aggregate.state.GroupTable;
import dev.bitloom.query.internal.exec.rows.ConcatenatedRows;
import dev.bitloom.query.internal.exec.rows.DeferredRows;
import dev.bitloom.query.internal.exec.rows.MaterializedRows;
import dev.bitloom.query.internal.exec.rows.NumberedRows;
import dev.bitloom.query.internal.exec.rows.Operator;
import dev.bitloom.query.internal.exec.rows.ProjectedRows;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.PerEntryEvaluator;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.hash.DerivedTextCodes;
import dev.bitloom.query.internal.hash.KeyLayout;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Runs a GROUP BY. Its columns are the keys and then the calls. */
public final class Aggregation {
    private Aggregation() {}

    public static Relation of(Relation input, List<Expr> keys, List<Expr> calls, QueryRun run) {
        if (!RowPositions.areNeededBy(calls)) {
            return bySets(input, keys, calls, run);
        }
        NumberedRows numbered = RowPositions.addTo(input, keys, calls);
        return bySets(
                numbered,
                keys,
                calls.stream().map(call -> RowPositions.given(call, numbered)).toList(),
                run);
    }

    private static Relation bySets(Relation input, List<Expr> keys, List<Expr> calls, QueryRun run) {
        // DISTINCT aggregates of the same arguments can share a grouping. All other aggregates form one more set.
        Map<List<Expr>, List<Expr>> sets = new LinkedHashMap<>();
        for (Expr call : calls) {
            sets.computeIfAbsent(DistinctSteps.groupedBy(call), _ -> new ArrayList<>())
                    .add(call);
        }
        if (sets.size() > 1) {
            return joined(input, keys, calls, sets.values(), run);
        }
        return calls.isEmpty() || sets.containsKey(List.<Expr>of())
                ? plain(input, keys, calls, run)
                : distinct(input, keys, calls, run);
    }

    private static List<Expr> columnsFor(List<Expr> expressions) {
        List<Expr> columns = new ArrayList<>();
        for (Expr expr : expressions) {
            columns.add(Expr.column(columns.size(), expr.type()));
        }
        return columns;
    }

    private static List<DataType> types(List<Expr> keys, List<Expr> calls) {
        List<DataType> types = new ArrayList<>();
        keys.forEach(key -> types.add(key.type()));
        calls.forEach(call -> types.add(call.type()));
        return types;
    }

    private static Relation distinct(Relation input, List<Expr> keys, List<Expr> calls, QueryRun run) {
        DistinctSteps steps = DistinctSteps.of(keys, calls);
        List<Expr> inner = steps.innerKeys();
        Operator groups = new Operator(
                firstColumns(inner.size() + steps.innerCalls().size()),
                run,
                () -> plain(input, inner, steps.innerCalls(), run));
        return again(groups, keys, steps.outerCalls(), run);
    }

    private static BitSet firstColumns(int count) {
        BitSet columns = new BitSet();
        columns.set(0, count);
        return columns;
    }

    /** Groups the rows of an earlier grouping by their first columns, and frees them. */
    private static Relation again(Operator groups, List<Expr> keys, List<Expr> calls, QueryRun run) {
        Relation result = plain(groups, columnsFor(keys), calls, run);
        groups.release();
        return result;
    }

    /**
     * Computes each set of aggregates by itself, with nulls for the others' results, and groups once more to merge the
     * rows.
     */
    private static Relation joined(
            Relation input, List<Expr> keys, List<Expr> calls, Collection<List<Expr>> sets, QueryRun run) {
        List<Expr> results = new ArrayList<>();
        for (Expr call : calls) {
            results.add(PrimitiveAggregate.of(
                    PrimitiveAggregate.Kind.MAX, call.type(), Expr.column(keys.size() + results.size(), call.type())));
        }
        Operator all = new Operator(firstColumns(keys.size() + calls.size()), run, () -> {
            List<Relation> parts = new ArrayList<>();
            for (List<Expr> set : sets) {
                List<Expr> columns = columnsFor(keys);
                for (Expr call : calls) {
                    int index = set.indexOf(call);
                    columns.add(index < 0 ? Expr.nullOf(call.type()) : Expr.column(keys.size() + index, call.type()));
                }
                Operator part =
                        new Operator(firstColumns(keys.size() + set.size()), run, () -> bySets(input, keys, set, run));
                parts.add(new ProjectedRows(part.setAside(types(keys, set), Long.MAX_VALUE), columns));
            }
            return new ConcatenatedRows(parts, types(keys, calls));
        });
        return again(all, keys, results, run);
    }

    private static Relation plain(Relation input, List<Expr> keys, List<Expr> calls, QueryRun run) {
        for (Expr key : keys) {
            Expr text = key.kind() == DataType.Kind.STRING || key.isColumn() ? PerEntryEvaluator.soleText(key) : null;
            if (text != null) {
                input.mergeDictionaries(text.index());
            }
        }
        KeyLayout layout = new KeyLayout(
                keys, input::facts, key -> DerivedTextCodes.of(key, input::facts, input::estimateRows, run));
        AggregationLayout grouping = new AggregationLayout(layout, calls, input::facts);
        ParallelGrouper grouper = new ParallelGrouper(grouping, run);
        input.share(
                run,
                keys.isEmpty() ? extremesFirst(input, calls) : null,
                () -> new GroupingWorker(grouping, grouper.new Share(), input.reader()));
        List<DataType> types = types(keys, calls);
        IntFunction<ValueProperties> facts = column -> column < keys.size()
                ? ValueProperties.of(keys.get(column), input::facts).with(layout.dictionary(column))
                : ValueProperties.unknown(types.get(column));
        Function<List<GroupTable>, Relation> rowsOf =
                tables -> rows(tables, keys.size(), new MaterializedRows(types, facts, run));
        List<GroupTable> tables = grouper.finish();
        GroupPart[] parts = grouper.parts();
        if (parts == null) {
            return rowsOf.apply(tables);
        }
        LongSupplier estimate =
                () -> Arrays.stream(parts).mapToLong(GroupPart::size).sum() / 2;
        return new DeferredRows(parts.length, maker(parts, rowsOf, facts, run), _ -> -1, facts, estimate, run);
    }

    private static DeferredRows.Maker maker(
            GroupPart[] parts,
            Function<List<GroupTable>, Relation> rowsOf,
            IntFunction<ValueProperties> facts,
            QueryRun run) {
        return (part, account, onDone) -> parts[part].isTooLarge()
                ? DeferredRows.within(parts.length, maker(parts[part].split(onDone), rowsOf, facts, run), facts, run)
                : rowsOf.apply(List.of(parts[part].table(account)));
    }

    private static Relation rows(List<GroupTable> tables, int keys, MaterializedRows groups) {
        for (GroupTable table : tables) {
            MaterializedRows.Store store = (column, rows, count, out, spare) -> {
                if (column < keys) {
                    table.key(column, rows, count, out, spare);
                } else {
                    table.result(column - keys, rows, count, out);
                }
            };
            int[] occupied = table.occupied();
            groups.add(store, occupied, table.first(), occupied == null ? table.limit() : occupied.length);
        }
        return groups;
    }

    /** For minima and maxima of a file, an order in which the first row groups let statistics dismiss the rest. */
    private static int @Nullable [] extremesFirst(Relation input, List<Expr> calls) {
        Expr extreme = null;
        for (Expr call : calls) {
            PrimitiveAggregate.Kind kind = PrimitiveAggregate.in(call).kind();
            if ((kind == PrimitiveAggregate.Kind.MIN || kind == PrimitiveAggregate.Kind.MAX)
                    && call.argument(0).bare().isColumn()) {
                extreme = extreme == null || kind == PrimitiveAggregate.Kind.MAX ? call : extreme;
            } else if (kind != PrimitiveAggregate.Kind.COUNT && kind != PrimitiveAggregate.Kind.ANY) {
                return null;
            }
        }
        return extreme == null || !input.isBuffered()
                ? null
                : input.bestFirst(
                        extreme.argument(0).bare().index(),
                        PrimitiveAggregate.in(extreme).kind() == PrimitiveAggregate.Kind.MAX,
                        true,
                        Long.MAX_VALUE);
    }
}
