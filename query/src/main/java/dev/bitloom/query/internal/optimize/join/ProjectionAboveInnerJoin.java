package dev.bitloom.query.internal.optimize.join;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Inlining;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Computes the columns of a subquery that is itself an inner join after the join that reads it. The two joins then merge,
 * so that a run can order and group all their inputs together.
 *
 * <pre>{@code
 * FROM (SELECT a, b FROM t JOIN u USING (k)) JOIN v ON b = j
 *   becomes SELECT a, b, v.* FROM t JOIN u USING (k) JOIN v ON b = j
 * }</pre>
 */
public final class ProjectionAboveInnerJoin {
    // Every input's columns pass through the merged join, and ordering it takes time for each pair of inputs.
    private static final int MAX_INPUTS = 12;

    private ProjectionAboveInnerJoin() {}

    public static @Nullable Plan apply(Plan.Product product, Rewriter rewriter) {
        int merged = 0;
        for (Plan input : product.inputs()) {
            merged += lifted(input) instanceof Plan.Project project
                    ? PlanTree.inputs(project.input()).size()
                    : 1;
        }
        if (merged == product.inputs().size() || merged > MAX_INPUTS) {
            return null;
        }
        List<Plan> inputs = new ArrayList<>();
        List<Expr> columns = new ArrayList<>();
        int width = 0;
        for (Plan input : product.inputs()) {
            Plan.Project project = lifted(input) instanceof Plan.Project step
                    ? step
                    : new Plan.Project(input, PlanTree.columns(input));
            for (Expr column : project.columns()) {
                columns.add(Conjuncts.shifted(column, width));
            }
            inputs.add(project.input());
            width += project.input().types().size();
        }
        List<Expr> condition = List.of(product.condition());
        if (!Inlining.fits(condition, columns)) {
            return null;
        }
        // A column that can fail must not be computed for rows that its own join drops.
        for (int column : Bitmaps.positions(product.condition().columns())) {
            if (columns.get(column).fails()) {
                return null;
            }
        }
        return rewriter.project(
                rewriter.rewrite(new Plan.Product(
                        inputs, Inlining.apply(condition, columns).getFirst())),
                columns);
    }

    private static Plan.@Nullable Project lifted(Plan input) {
        return input instanceof Plan.Project project
                        && project.input() instanceof Plan.Product
                        && project.columns().stream()
                                .allMatch(column -> column.isColumn() || column.isConstant() || isNumeric(column))
                ? project
                : null;
    }

    /** The join may repeat a row many times, and work on text would then cost more than the merging gains. */
    private static boolean isNumeric(Expr expr) {
        return !(Values.of(expr.type()) instanceof Bytes)
                && !expr.type().isNested()
                && expr.arguments().stream().allMatch(ProjectionAboveInnerJoin::isNumeric);
    }
}
