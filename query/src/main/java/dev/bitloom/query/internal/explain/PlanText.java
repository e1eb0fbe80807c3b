package dev.bitloom.query.internal.explain;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprText;
import dev.bitloom.query.internal.optimize.RunOptimizer;
import dev.bitloom.query.internal.optimize.RunRule;
import dev.bitloom.query.internal.plan.Deferred;
import dev.bitloom.query.internal.plan.JoinKeys;
import dev.bitloom.query.internal.plan.Parameter;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.SharedName;
import dev.bitloom.query.internal.plan.WindowFunction;
import dev.bitloom.query.internal.sql.ColumnLabels;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a plan for {@code EXPLAIN}: one step to a line, the last step first, and below each its inputs. */
public final class PlanText {
    // A longer expression gets a name, so that the steps above need not repeat it.
    private static final int MAX_REPEATED = 80;

    private final @Nullable RunOptimizer optimizer;
    private final Map<SharedName, Step> shared = new HashMap<>();
    private int named;

    /** A step's line, the names of its columns, and the steps below it. */
    private record Step(String line, List<ColumnName> names, List<Step> inputs) {
        void write(String indent, List<String> lines) {
            lines.add(indent + line);
            inputs.forEach(input -> input.write(indent + "  ", lines));
        }
    }

    private PlanText(@Nullable RunOptimizer optimizer) {
        this.optimizer = optimizer;
    }

    /** With an optimiser, joins are shown as its run would start out to order them. Without one, as the plan has them. */
    public static List<String> of(Plan plan, @Nullable RunOptimizer optimizer) {
        List<String> lines = new ArrayList<>();
        new PlanText(optimizer)
                .step(optimizer == null ? plan : optimizer.reshape(plan))
                .write("", lines);
        return lines;
    }

    /** A column with the name of its table. */
    public static String column(Plan.Scan scan, Expr column) {
        return scan.source().name() + "."
                + ColumnLabels.name(
                        scan.source().schema().column(column.index()).name());
    }

    private Step step(Plan plan) {
        if (plan instanceof Plan.Product product && optimizer != null && optimizer.applies(RunRule.ORDER_JOINS)) {
            // The projection on top only puts the columns back in their order.
            Plan.Project ordered = (Plan.Project) optimizer.estimates().ordered(product);
            Step joins = step(ordered.input());
            return new Step(
                    joins.line,
                    ordered.columns().stream()
                            .map(column -> joins.names.get(column.index()))
                            .toList(),
                    joins.inputs);
        }
        if (plan instanceof Plan.Shared rows && shared.get(rows.name()) instanceof Step first) {
            return new Step(first.line + " again", first.names, List.of());
        }
        List<Step> inputs = PlanTree.inputs(plan).stream().map(this::step).toList();
        List<ColumnName> below = inputs.isEmpty() ? List.of() : inputs.getFirst().names;
        Columns made = new Columns(below);
        return switch (plan) {
            case Plan.Scan step -> scan(step);
            case Plan.Constant step ->
                listed(step.rows().rows() == 1 ? "One row" : step.rows().rows() + " rows", plan);
            case Plan.Series step ->
                listed("Range of " + step.count() + " from " + step.start() + " by " + step.step(), plan);
            case Plan.Filter step -> new Step("Filter " + text(step.condition(), below), below, inputs);
            case Plan.Project step -> new Step("Project" + made.add(" ", step.columns()), made.names, inputs);
            case Plan.Group step -> {
                String keys = made.add(" by ", step.keys());
                yield new Step("Aggregate" + made.add(" ", step.calls()) + keys, made.names, inputs);
            }
            case Plan.Sort step -> new Step(sort(step, below), below, inputs);
            case Plan.Limit step ->
                new Step(
                        "Limit " + (step.limit() == Long.MAX_VALUE ? "all" : step.limit())
                                + (step.offset() == 0 ? "" : " offset " + step.offset()),
                        below,
                        inputs);
            case Plan.Union _ -> new Step("Union all", below, inputs);
            case Plan.Unnest step -> unnest(step, below, inputs);
            case Plan.Window step -> {
                made.names.addAll(below);
                yield new Step("Window" + made.add(" ", step.calls()) + over(step, below), made.names, inputs);
            }
            case Plan.Product step -> {
                List<ColumnName> names = sideBySide(inputs);
                yield new Step("Join inner" + on(step.condition(), names), names, inputs);
            }
            case Plan.Join step -> join(step, inputs);
            case Plan.Shared step -> shared(step, inputs);
            case Plan.Let _ -> let(inputs);
        };
    }

    /** The columns that one step computes from those of its input. */
    private final class Columns {
        final List<ColumnName> names = new ArrayList<>();
        private final List<ColumnName> below;

        Columns(List<ColumnName> below) {
            this.below = below;
        }

        /** Names some more columns, and returns their list for the step's line. */
        String add(String before, List<Expr> expressions) {
            List<String> items = new ArrayList<>();
            for (Expr expr : expressions) {
                String text = text(expr, below);
                Expr source = expr.isCall("null_if_none") ? expr.argument(0) : expr;
                if (source.isColumn()) {
                    names.add(below.get(source.index()));
                } else {
                    boolean repeated = text.length() <= MAX_REPEATED || isAuxiliary(expr);
                    String name = repeated ? text : "expr_" + ++named;
                    names.add(new ColumnName(tableOf(expr, below), name, false));
                    text += repeated ? "" : " AS " + name;
                }
                if (!isAuxiliary(expr)) {
                    items.add(text);
                }
            }
            return list(before, items);
        }
    }

    private static boolean isAuxiliary(Expr expr) {
        PrimitiveAggregate function = expr.form() == Expr.Form.AGGREGATE
                ? PrimitiveAggregate.in(expr)
                : Deferred.in(expr) instanceof WindowFunction window ? window.aggregate() : null;
        return function != null && function.isAuxiliary();
    }

    private static String tableOf(Expr expr, List<ColumnName> below) {
        return below.isEmpty()
                ? "row"
                : below.get(Math.max(0, expr.columns().nextSetBit(0))).table();
    }

    private static Step scan(Plan.Scan scan) {
        List<ColumnName> names = scan.source().schema().columns().stream()
                .map(column -> new ColumnName(scan.alias(), ColumnLabels.name(column.name()), false))
                .toList();
        String name = scan.source().name();
        return new Step(
                "Scan " + name + (scan.alias().equalsIgnoreCase(name) ? "" : " AS " + ColumnLabels.name(scan.alias()))
                        + (scan.filter().equals(Expr.TRUE) ? "" : " where " + text(scan.filter(), names)),
                names,
                List.of());
    }

    private static Step listed(String line, Plan rows) {
        return new Step(
                line,
                IntStream.range(0, rows.types().size())
                        .mapToObj(i -> new ColumnName("rows", "col" + i, false))
                        .toList(),
                List.of());
    }

    private static String sort(Plan.Sort sort, List<ColumnName> below) {
        return list(
                sort.keep() == Long.MAX_VALUE ? "Sort by " : "Top " + sort.keep() + " by ",
                sort.keys().stream()
                        .map(key -> below.get(key.index()) + key.direction())
                        .toList());
    }

    private static Step unnest(Plan.Unnest unnest, List<ColumnName> below, List<Step> inputs) {
        List<ColumnName> names = new ArrayList<>(below);
        unnest.lists()
                .forEach(list ->
                        names.add(new ColumnName(tableOf(list, below), "unnest(" + text(list, below) + ")", false)));
        return new Step(
                list(
                        "Unnest ",
                        unnest.lists().stream().map(list -> text(list, below)).toList()),
                names,
                inputs);
    }

    private static String over(Plan.Window window, List<ColumnName> below) {
        List<String> order = IntStream.range(0, window.order().size())
                .mapToObj(i -> text(window.order().get(i), below)
                        + window.directions().get(i).direction())
                .toList();
        return list(
                        " partition by ",
                        window.partition().stream().map(key -> text(key, below)).toList())
                + list(" order by ", order)
                + (window.keep() == Long.MAX_VALUE ? "" : ", top " + window.keep() + " of each");
    }

    private static List<ColumnName> sideBySide(List<Step> inputs) {
        return inputs.stream().map(Step::names).reduce(ColumnName::joined).orElseThrow();
    }

    private Step join(Plan.Join join, List<Step> inputs) {
        List<ColumnName> both = sideBySide(inputs);
        String line = "Join " + join.kind().name().toLowerCase(Locale.ROOT) + on(join.condition(), both)
                + (optimizer == null ? "" : buildSide(join, optimizer));
        List<ColumnName> names = new ArrayList<>(join.kind().pairs() ? both : inputs.getFirst().names);
        if (join.kind() == JoinKind.MARK) {
            String mark = "matched_" + ++named;
            names.add(new ColumnName("join", mark, false));
            line += "; gives " + mark;
        }
        return new Step(line, names, inputs);
    }

    private static String on(Expr condition, List<ColumnName> names) {
        return condition.equals(Expr.TRUE) ? "" : " on " + text(condition, names);
    }

    private static String buildSide(Plan.Join join, RunOptimizer optimizer) {
        boolean left = optimizer.estimates().buildsLeft(join);
        JoinKeys keys = JoinKeys.of(join.condition(), join.left().types().size());
        Set<String> filtered = new LinkedHashSet<>();
        for (int key = 0; key < keys.left().size() && join.kind().dropsUnmatched(!left); key++) {
            if (!keys.withNulls().get(key)) {
                optimizer.filterByJoinKey(
                        left ? join.right() : join.left(),
                        (left ? keys.right() : keys.left()).get(key),
                        (scan, column) -> {
                            filtered.add(column(scan, column));
                            return scan;
                        });
            }
        }
        return "; keeps the " + (left ? "first" : "second") + " input"
                + list(", whose keys filter ", List.copyOf(filtered));
    }

    private Step shared(Plan.Shared rows, List<Step> inputs) {
        String number = Integer.toString(shared.size() + 1);
        String label = rows.name().label();
        Step step = new Step(
                "Shared rows " + (label.isEmpty() ? number : ColumnLabels.name(label)),
                inputs.getFirst().names.stream()
                        .map(name ->
                                new ColumnName(label.isEmpty() ? "shared_" + number : label, name.toString(), false))
                        .toList(),
                inputs);
        shared.put(rows.name(), step);
        return step;
    }

    private static Step let(List<Step> inputs) {
        List<Step> steps = new ArrayList<>();
        for (Step value : inputs.subList(0, inputs.size() - 1)) {
            steps.add(new Step(new Parameter(steps.size(), false) + " =", List.of(), List.of(value)));
        }
        steps.add(inputs.getLast());
        return new Step("With subqueries", inputs.getLast().names, steps);
    }

    private static String text(Expr expr, List<ColumnName> names) {
        return new ExprText(column -> names.get(column).toString()).of(expr);
    }

    private static String list(String before, List<String> parts) {
        return parts.isEmpty() ? "" : before + String.join(", ", parts);
    }
}
