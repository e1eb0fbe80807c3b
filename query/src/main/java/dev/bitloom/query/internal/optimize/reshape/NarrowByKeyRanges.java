package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.EqualColumns;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Filters a joined table by the range that its key must lie in to find a match. A calendar of two centuries, for facts of
 * five years, is otherwise built whole, and taken to multiply the facts.
 *
 * <pre>{@code
 * FROM sales JOIN days USING (day)
 *   becomes FROM sales JOIN (FROM days WHERE day BETWEEN 100 AND 200) USING (day), if the sales have no other days
 * }</pre>
 */
public final class NarrowByKeyRanges {
    private NarrowByKeyRanges() {}

    /** For a product, or a join that drops the right rows that have no match. */
    public static @Nullable Plan apply(Plan join, RunKnowledge run) {
        if (join instanceof Plan.Join step && (step.kind() == JoinKind.FULL || step.kind() == JoinKind.MARK)) {
            return null;
        }
        JoinInputs inputs = JoinInputs.of(join);
        List<Plan> narrowed = new ArrayList<>(PlanTree.inputs(join));
        boolean changed = false;
        for (List<Expr> equal : new EqualColumns(PlanTree.expressions(join).getFirst()).sets()) {
            List<@Nullable ValueRange> ranges = new ArrayList<>();
            long min = Long.MIN_VALUE;
            long max = Long.MAX_VALUE;
            for (Expr column : equal) {
                int owner = inputs.owner(column.index());
                ValueRange range = run.facts()
                        .of(inputs.get(owner), Conjuncts.shifted(column, -inputs.start(owner)))
                        .range();
                ranges.add(range);
                min = range == null ? min : Math.max(min, range.min());
                max = range == null ? max : Math.min(max, range.max());
            }
            for (int i = 0; min <= max && i < equal.size(); i++) {
                int owner = inputs.owner(equal.get(i).index());
                Expr key = Conjuncts.shifted(equal.get(i), -inputs.start(owner));
                if ((join instanceof Plan.Product || owner == 1)
                        && narrowed.get(owner) instanceof Plan.Scan table
                        && ranges.get(i) instanceof ValueRange range
                        && pays(table, key, ((double) max - min + 1) / ((double) range.max() - range.min() + 1), run)) {
                    Expr condition =
                            Conjuncts.both(table.filter(), TableKeys.within(key, key.type(), new ValueRange(min, max)));
                    changed |= !condition.equals(table.filter());
                    narrowed.set(owner, table.withFilter(condition));
                }
            }
        }
        Iterator<Plan> next = narrowed.iterator();
        return changed ? PlanTree.rebuild(join, _ -> next.next(), expr -> expr) : null;
    }

    private static boolean pays(Plan.Scan table, Expr key, double share, RunKnowledge run) {
        double building =
                RunKnowledge.BUILD_NANOS * run.estimates().spread(table, key).rows();
        return share < 1 && run.pays(building, share * building);
    }
}
