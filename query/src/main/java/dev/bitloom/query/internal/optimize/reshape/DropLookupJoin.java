package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.EqualColumns;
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
 * Leaves out a table of which nothing is read but the key that it is joined by, if no two of its rows share that key. An
 * inner join also needs the keys to have no gaps, and becomes a test of their range.
 *
 * <pre>{@code
 * SELECT sum(a) FROM sales JOIN parts USING (id)
 *   becomes SELECT sum(a) FROM sales WHERE id BETWEEN 1 AND 200, if the parts have just those ids
 * }</pre>
 */
public final class DropLookupJoin {
    private static final double BUILD_NANOS = 10;
    private static final double PROBE_NANOS = 4;

    private DropLookupJoin() {}

    public static @Nullable Plan apply(Plan.Join join, BitSet needed, RunKnowledge run) {
        int width = join.left().types().size();
        if (join.kind() != JoinKind.LEFT
                || needed.length() > width
                || !(run.keys().ofMatches(join) instanceof List<UniqueKeys.Claim> claims)
                || !proves(claims, join.right(), join, run)) {
            return null;
        }
        List<Expr> columns = PlanTree.columns(join.left());
        join.right().types().forEach(type -> columns.add(Expr.nullOf(type)));
        return run.rewriter().project(join.left(), columns);
    }

    private static boolean proves(List<UniqueKeys.Claim> claims, Plan table, Plan join, RunKnowledge run) {
        double joining = BUILD_NANOS * run.estimates().rows(table)
                + PROBE_NANOS * run.estimates().rows(join);
        return run.pays(joining, run.keys().cost(claims)) && run.keys().hold(claims);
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
            if (own.cardinality() != 1
                    || !(inputs.get(i) instanceof Plan.Scan table)
                    || !table.filter().equals(Expr.TRUE)) {
                continue;
            }
            Expr key = Expr.column(
                    inputs.start(i) + own.length() - 1, table.types().get(own.length() - 1));
            for (Expr other : equal.with(key.index())) {
                if (other.index() != key.index()
                        && (other.type().equals(key.type())
                                || (other.type().isInteger() && key.type().isInteger()))
                        && run.keys().claim(table, own.length() - 1) instanceof UniqueKeys.Claim claim
                        && claim.isDense()
                        && proves(List.of(claim), table, product, run)) {
                    return without(product, i, key, other, claim.range(), run);
                }
            }
        }
        return null;
    }

    private static @Nullable Plan without(
            Plan.Product product, int table, Expr key, Expr other, ValueRange range, RunKnowledge run) {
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

        List<Expr> terms = new ArrayList<>();
        ValueProperties known = run.facts().of(product, other);
        if (known.nullable()
                || known.range() == null
                || !range.union(known.range()).equals(range)) {
            terms.add(Functions.call(">=", kept, Expr.of(key.type(), range.min())));
            terms.add(Functions.call("<=", kept, Expr.of(key.type(), range.max())));
        }
        for (Expr term : Conjuncts.of(product.condition())) {
            Expr rest = term.over(columns::get);
            if (EqualColumns.links(term) && rest.columns().cardinality() == 1) {
                continue;
            }
            if (rest.fails()) {
                return null;
            }
            terms.add(rest);
        }
        List<Plan> others = new ArrayList<>(product.inputs());
        others.remove(table);
        Expr condition = Conjuncts.all(terms);
        Rewriter rewriter = run.rewriter();
        return rewriter.project(
                others.size() == 1
                        ? rewriter.filter(others.getFirst(), condition)
                        : rewriter.rewrite(new Plan.Product(others, condition)),
                columns);
    }
}
