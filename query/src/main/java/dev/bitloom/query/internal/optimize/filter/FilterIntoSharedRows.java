package dev.bitloom.query.internal.optimize.filter;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.plan.SharedName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Computes only those rows of a WITH query that one of its readers keeps. Each reader still tests its own condition. Unlike
 * other rules it looks at the whole plan, once the filters have sunk as far as they can.
 *
 * <pre>{@code
 * WITH w AS (SELECT y, sum(a) FROM t GROUP BY y) FROM w p, w q WHERE p.y = 1 AND q.y = 2
 *   becomes WITH w AS (SELECT y, sum(a) FROM t WHERE y = 1 OR y = 2 GROUP BY y) ...
 * }</pre>
 */
public final class FilterIntoSharedRows {
    // In a chain of WITH queries that are each read twice, the condition could double at each link.
    private static final int MAX_SIZE = 200;

    private final Rewriter rewriter;
    private final Map<SharedName, Integer> unseenReaders = new HashMap<>();
    private final Map<SharedName, List<Expr>> conditions = new HashMap<>();
    private final Map<SharedName, Plan> inputs = new HashMap<>();
    private final Map<SharedName, Plan> rebuilt = new HashMap<>();
    private boolean changed;

    private FilterIntoSharedRows(Rewriter rewriter) {
        this.rewriter = rewriter;
    }

    public static @Nullable Plan apply(Plan whole, Rewriter rewriter) {
        FilterIntoSharedRows rule = new FilterIntoSharedRows(rewriter);
        rule.count(whole);
        rule.visit(whole, Expr.TRUE);
        return rule.changed ? rule.rebuild(whole) : null;
    }

    private void count(Plan plan) {
        if (!(plan instanceof Plan.Shared shared) || unseenReaders.merge(shared.name(), 1, Integer::sum) == 1) {
            PlanTree.inputs(plan).forEach(this::count);
        }
    }

    /** Shared rows are entered from their last reader, when all conditions on them are known. */
    private void visit(Plan plan, Expr above) {
        if (!(plan instanceof Plan.Shared shared)) {
            PlanTree.inputs(plan)
                    .forEach(input ->
                            visit(input, plan instanceof Plan.Filter filter ? filter.condition() : Expr.TRUE));
            return;
        }
        List<Expr> kept = conditions.computeIfAbsent(shared.name(), _ -> new ArrayList<>());
        kept.add(Conjuncts.all(Conjuncts.of(above).stream()
                .filter(term -> !term.fails() && !term.hasDeferred())
                .toList()));
        if (unseenReaders.merge(shared.name(), -1, Integer::sum) == 0) {
            Expr any = Expr.junction(Expr.Form.OR, kept);
            Plan input = any.size() > MAX_SIZE ? shared.input() : rewriter.filter(shared.input(), any);
            changed |= input != shared.input();
            inputs.put(shared.name(), input);
            visit(input, Expr.TRUE);
        }
    }

    private Plan rebuild(Plan plan) {
        if (!(plan instanceof Plan.Shared shared)) {
            return PlanTree.rebuild(plan, this::rebuild, expr -> expr);
        }
        if (!rebuilt.containsKey(shared.name())) {
            rebuilt.put(
                    shared.name(),
                    new Plan.Shared(shared.name(), rebuild(inputs.getOrDefault(shared.name(), shared.input()))));
        }
        return Objects.requireNonNull(rebuilt.get(shared.name()));
    }
}
