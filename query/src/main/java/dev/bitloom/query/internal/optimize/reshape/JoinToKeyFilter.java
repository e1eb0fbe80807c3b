package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.optimize.runtime.PlanEstimates;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.EqualColumns;
import dev.bitloom.query.internal.plan.JoinKeys;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Makes a filter of a join that only asks whether a table has a key: a semi join, an anti join, or an inner join that reads
 * nothing else of the table and finds no key twice. The keys are read into a bitmap, which scans test on packed values.
 *
 * <pre>{@code
 * SELECT sum(a) FROM sales JOIN parts USING (id) WHERE colour = 'red'
 *   becomes SELECT sum(a) FROM sales WHERE id IN (the ids of the red parts)
 * }</pre>
 */
public final class JoinToKeyFilter {
    private JoinToKeyFilter() {}

    public static @Nullable Plan apply(Plan.Join join, RunKnowledge run) {
        if ((join.kind() != JoinKind.SEMI && join.kind() != JoinKind.ANTI) || !EqualColumns.links(join.condition())) {
            return null;
        }
        JoinKeys keys = JoinKeys.of(join.condition(), join.left().types().size());
        if (keys.left().isEmpty() || !keys.right().getFirst().bare().isColumn()) {
            return null;
        }
        Expr other = keys.left().getFirst().bare();
        Expr key = keys.right().getFirst().bare();
        Plan right = join.right();
        if (right instanceof Plan.Project project) {
            key = project.columns().get(key.index()).bare();
            right = project.input();
        }
        // The keys of a left side that has lost most of its rows would have filtered the table as well.
        double reached = Math.min(
                1,
                run.estimates().rows(join.left())
                        / run.estimates().spread(join.left(), other).rows());
        if (!(right instanceof Plan.Scan table)
                || !(keys(table, key, join.left(), other, reached * run.joining(join.left(), table), run)
                        instanceof TableKeys found)) {
            return null;
        }
        Expr matches = found.contain(other, key.type(), run.facts().of(join.left(), other));
        return run.rewriter()
                .filter(
                        join.left(),
                        join.kind() == JoinKind.SEMI
                                ? matches
                                : Expr.junction(
                                        Expr.Form.OR, List.of(Comparisons.isNull(other), Comparisons.not(matches))));
    }

    /** Reads a table's keys, if a bitmap can test a column of other rows for them and that costs less than a join. */
    private static @Nullable TableKeys keys(
            Plan.Scan table, Expr key, Plan rows, Expr other, double joining, RunKnowledge run) {
        return key.isColumn()
                        && !table.filter().hasDeferred()
                        && !run.facts().canFail(table, table.filter())
                        && (other.type().equals(key.type())
                                || (other.type().isInteger() && key.type().isInteger()))
                        && run.pays(
                                joining,
                                TableKeys.NANOS_PER_ROW * run.estimates().rows(table))
                        && TableKeys.rangeOf(table, key.index(), run.facts(), run.query()) instanceof ValueRange range
                        && run.facts().of(rows, other).range() != null
                        && !run.facts().canFail(rows, other)
                ? TableKeys.read(table, key.index(), range, run.query())
                : null;
    }

    /** Drops one table. The join that is left, if any, lies below a projection. */
    public static @Nullable Plan apply(Plan.Product product, BitSet needed, RunKnowledge run) {
        // A term that can fail must not come to see rows that the table would have dropped.
        if (product.condition().fails()) {
            return null;
        }
        JoinInputs inputs = JoinInputs.of(product);
        BitSet read = product.condition().columns();
        read.or(needed);
        EqualColumns equal = new EqualColumns(product.condition());
        for (int i = 0; i < inputs.size(); i++) {
            BitSet own = read.get(inputs.start(i), inputs.end(i));
            if (own.cardinality() != 1 || !(inputs.get(i) instanceof Plan.Scan table)) {
                continue;
            }
            Expr local = Expr.column(own.length() - 1, table.types().get(own.length() - 1));
            Expr key = Conjuncts.shifted(local, inputs.start(i));
            Expr other = equal.with(key.index()).stream()
                    .filter(column -> !column.equals(key))
                    .findFirst()
                    .orElse(null);
            PlanEstimates.Spread spread = run.estimates().spread(table, local);
            double joining = RunKnowledge.BUILD_NANOS
                            * Math.min(
                                    run.estimates().rows(table), run.estimates().rows(product))
                    + RunKnowledge.PROBE_NANOS * run.estimates().rows(product);
            if (other != null
                    && spread.values() >= run.estimates().rows(table)
                    && keys(table, local, product, other, joining, run) instanceof TableKeys found
                    && found.areUnique()) {
                return without(product, i, key, other, found, run);
            }
        }
        return null;
    }

    private static @Nullable Plan without(
            Plan.Product product, int table, Expr key, Expr other, TableKeys found, RunKnowledge run) {
        JoinInputs inputs = JoinInputs.of(product);
        int dropped = inputs.end(table) - inputs.start(table);
        IntUnaryOperator places = column -> column < inputs.start(table) ? column : column - dropped;
        Expr kept = Conjuncts.renumbered(other, places);
        List<Expr> columns = PlanTree.columns(product);
        columns.replaceAll(column -> column.equals(key)
                ? Casts.cast(kept, key.type())
                : inputs.owner(column.index()) == table
                        ? Expr.nullOf(column.type())
                        : Conjuncts.renumbered(column, places));
        List<Expr> terms = new ArrayList<>(
                List.of(found.contain(kept, key.type(), run.facts().of(product, other))));
        for (Expr term : Conjuncts.of(product.condition())) {
            Expr rest = term.over(columns::get);
            if (!EqualColumns.links(term) || rest.columns().cardinality() > 1) {
                terms.add(rest);
            }
        }
        Expr condition = Conjuncts.all(terms);
        if (condition.fails()) {
            return null;
        }
        List<Plan> others = new ArrayList<>(product.inputs());
        others.remove(table);
        Rewriter rewriter = run.rewriter();
        return rewriter.project(
                others.size() == 1
                        ? rewriter.filter(others.getFirst(), condition)
                        : rewriter.rewrite(new Plan.Product(others, condition)),
                columns);
    }
}
