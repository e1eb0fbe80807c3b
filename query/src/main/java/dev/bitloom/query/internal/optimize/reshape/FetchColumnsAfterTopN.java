package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.optimize.runtime.PlanEstimates;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads the columns of a joined table that only a top N's result needs for the rows that it keeps, by the table's key. They
 * are otherwise copied into the join's build side for all rows.
 *
 * <pre>{@code
 * SELECT a, name FROM sales JOIN parts USING (id) ORDER BY a LIMIT 5
 *   becomes SELECT a, name FROM (SELECT a, id FROM sales JOIN parts USING (id) ORDER BY a LIMIT 5)
 *       JOIN parts USING (id) ORDER BY a, if no two parts have the same id
 * }</pre>
 */
public final class FetchColumnsAfterTopN {
    private static final double TEXT_NANOS = 40;
    private static final double NUMBER_NANOS = 4;
    private static final double FETCH_NANOS = 2000;

    private FetchColumnsAfterTopN() {}

    /** {@code again} puts a plan through the rules, given the columns that are read of it. */
    public static @Nullable Plan apply(
            Plan.Sort sort, BitSet needed, RunKnowledge run, BiFunction<Plan, BitSet, Plan> again) {
        Plan below = sort.input() instanceof Plan.Project project ? project.input() : sort.input();
        if (sort.keep() == Long.MAX_VALUE || !(below instanceof Plan.Product product)) {
            return null;
        }
        List<Expr> outputs =
                sort.input() instanceof Plan.Project project ? project.columns() : PlanTree.columns(product);
        // The first sort gives its own keys, the keys of the tables, and the columns that are not fetched later.
        List<Expr> early = new ArrayList<>();
        List<SortColumn> order = new ArrayList<>();
        BitSet deciding = product.condition().columns();
        for (SortColumn key : sort.keys()) {
            order.add(new SortColumn(early.size(), key.descending(), key.nullsFirst()));
            early.add(outputs.get(key.index()));
            early.getLast().addColumns(deciding);
        }
        BitSet shown = new BitSet();
        needed.stream()
                .mapToObj(outputs::get)
                .filter(output -> !early.contains(output))
                .forEach(output -> output.addColumns(shown));
        BitSet late = (BitSet) shown.clone();
        late.andNot(deciding);

        JoinInputs inputs = JoinInputs.of(product);
        List<Expr> columns = PlanTree.columns(product);
        List<Expr> keys = new ArrayList<>();
        for (int i = 0; i < inputs.size(); i++) {
            BitSet own = late.get(inputs.start(i), inputs.end(i));
            BitSet joining = product.condition().columns().get(inputs.start(i), inputs.end(i));
            // The largest input probes, and so reads its columns late as it is.
            if (!own.isEmpty()
                    && (run.ignoresCost() || i != inputs.largest(run.estimates()))
                    && inputs.get(i) instanceof Plan.Scan table
                    && run.keys().claims(table, joining) instanceof List<UniqueKeys.Claim> claims
                    && isOneKey(table, claims.getFirst().columns(), run)
                    && run.pays(copying(table, own, run), run.keys().cost(claims) + FETCH_NANOS * sort.keep())
                    && run.keys().hold(claims)) {
                keys.add(columns.get(
                        inputs.start(i) + claims.getFirst().columns().length() - 1));
                shown.clear(inputs.start(i), inputs.end(i));
            }
        }
        if (keys.isEmpty()) {
            return null;
        }
        early.addAll(keys);
        shown.stream().forEach(column -> early.add(columns.get(column)));
        BitSet all = new BitSet();
        all.set(0, early.size());
        Plan top = new Plan.Sort(again.apply(new Plan.Project(product, early), all), order, sort.keep());
        return new Plan.Sort(fetched(top, early, keys, inputs, outputs, needed), sort.keys(), sort.keep());
    }

    /** Whether it is one column that equals itself in every row. */
    private static boolean isOneKey(Plan.Scan table, BitSet columns, RunKnowledge run) {
        Expr key = PlanTree.columns(table).get(columns.length() - 1);
        return columns.cardinality() == 1
                && Comparisons.equalMeansSame(key.type())
                && !run.facts().of(table, key).nullable();
    }

    private static double copying(Plan.Scan table, BitSet columns, RunKnowledge run) {
        double nanos = 0;
        for (int column : Bitmaps.positions(columns)) {
            Expr value = Expr.column(column, table.types().get(column));
            nanos += Double.isFinite(PlanEstimates.values(run.facts().of(table, value))) ? NUMBER_NANOS : TEXT_NANOS;
        }
        return nanos * run.estimates().rows(table);
    }

    /** The outputs, from the top rows joined to the table of each key. */
    private static Plan fetched(
            Plan top, List<Expr> early, List<Expr> keys, JoinInputs inputs, List<Expr> outputs, BitSet needed) {
        Map<Expr, Expr> places = new HashMap<>();
        List<Expr> kept = PlanTree.columns(top);
        early.forEach(column -> places.putIfAbsent(column, kept.get(early.indexOf(column))));
        List<Plan> tables = new ArrayList<>(List.of(top));
        List<Expr> terms = new ArrayList<>();
        int width = early.size();
        for (Expr key : keys) {
            int input = inputs.owner(key.index());
            tables.add(((Plan.Scan) inputs.get(input)).withFilter(Expr.TRUE));
            terms.add(Comparisons.compare(
                    Comparisons.EQUAL,
                    kept.get(early.indexOf(key)),
                    Conjuncts.shifted(key, width - inputs.start(input))));
            for (Expr column : PlanTree.columns(tables.getLast())) {
                places.putIfAbsent(Conjuncts.shifted(column, inputs.start(input)), Conjuncts.shifted(column, width));
            }
            width += inputs.end(input) - inputs.start(input);
        }
        List<Expr> columns = new ArrayList<>();
        for (Expr output : outputs) {
            boolean read = needed.get(columns.size()) || early.contains(output);
            columns.add(read ? output.replace(places::get) : Expr.nullOf(output.type()));
        }
        return new Plan.Project(new Plan.Product(tables, Conjuncts.all(terms)), columns);
    }
}
