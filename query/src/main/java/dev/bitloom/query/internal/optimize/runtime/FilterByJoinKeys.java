package dev.bitloom.query.internal.optimize.runtime;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.EqualColumns;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Hands the keys of a join's build side to the scans that the probe side's key comes from, as one more filter. The join still
 * tests every row, so a step may keep the filter from passing.
 *
 * <pre>{@code
 * FROM facts JOIN small USING (k)
 *   scans facts where k IN (the keys of small)
 * }</pre>
 */
public final class FilterByJoinKeys {
    /** Gives a scan, of which a column is the key, the condition. */
    private final BiFunction<Plan.Scan, Expr, Plan> scans;

    public FilterByJoinKeys(BiFunction<Plan.Scan, Expr, Plan> scans) {
        this.scans = scans;
    }

    /** A plan that has all rows with a wanted key, and perhaps fewer others. A null key is never wanted. */
    public Plan apply(Plan plan, Expr key) {
        if (!key.bare().isColumn()) {
            return plan;
        }
        int column = key.bare().index();
        return switch (plan) {
            case Plan.Scan scan -> scans.apply(scan, key.bare());
            case Plan.Project step -> below(plan, step.columns().get(column));
            case Plan.Group step ->
                column < step.keys().size() ? below(plan, step.keys().get(column)) : plan;
            case Plan.Window step -> step.partition().contains(key.bare()) ? below(plan, key) : plan;
            case Plan.Sort step -> step.keep() == Long.MAX_VALUE ? below(plan, key) : plan;
            case Plan.Filter _, Plan.Union _ -> below(plan, key);
            case Plan.Product step -> toEquals(plan, key.bare(), step.condition());
            case Plan.Join step -> throughJoin(step, key.bare());
            case Plan.Constant _, Plan.Series _, Plan.Unnest _, Plan.Limit _, Plan.Shared _, Plan.Let _ -> plan;
        };
    }

    /** A left join's right input may be filtered too: a row that loses its match gets a null key, which is never wanted. */
    private Plan throughJoin(Plan.Join join, Expr key) {
        boolean left = key.index() < join.left().types().size();
        if (join.kind() == JoinKind.FULL || !(left || join.kind().pairs())) {
            return join;
        }
        return toEquals(join, key, left || join.kind() == JoinKind.INNER ? join.condition() : Expr.TRUE);
    }

    private Plan below(Plan plan, Expr key) {
        return PlanTree.rebuild(plan, input -> apply(input, key), expr -> expr);
    }

    private Plan toEquals(Plan join, Expr key, Expr condition) {
        List<Expr> equal = new EqualColumns(condition).with(key.index());
        // Unless the join is an inner one, its condition says nothing of a left row by itself.
        boolean inner = !(join instanceof Plan.Join step) || step.kind() == JoinKind.INNER;
        int[] from = {0};
        return PlanTree.rebuild(
                join,
                input -> {
                    int start = from[0];
                    from[0] += input.types().size();
                    Plan hinted = input;
                    for (Expr column : equal.isEmpty() ? List.of(key) : equal) {
                        if (Conjuncts.within(column, start, from[0])
                                && (inner || start > 0 || column.index() == key.index())) {
                            hinted = apply(hinted, Conjuncts.shifted(column, -start));
                        }
                    }
                    return hinted;
                },
                expr -> expr);
    }
}
