package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Casts;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.sql.StatementLimits;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;

/** Adds steps to a plan, each as near to the table as it can go with the same result. */
public final class PlanPushDown {
    private static final int MAX_INLINED_SIZE = 10_000;

    private PlanPushDown() {}

    /** Whether expressions stay small with a projection's expressions written into them. */
    private static boolean inlines(List<Expr> expressions, Plan.Project project) {
        for (Expr expr : expressions) {
            BitSet columns = expr.columns();
            for (int i = columns.nextSetBit(0); i >= 0; i = columns.nextSetBit(i + 1)) {
                Expr inner = project.columns().get(i);
                if (inner.size() > 1
                        && ((long) inner.size() * expr.size() > StatementLimits.NODES
                                || inner.size() > MAX_INLINED_SIZE
                                || inner.depth() + expr.depth() > StatementLimits.DEPTH)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static List<Expr> inline(List<Expr> expressions, Plan.Project project) {
        List<Expr> inlined = new ArrayList<>();
        for (Expr expr : expressions) {
            inlined.add(expr.over(project.columns()::get));
        }
        return inlined;
    }

    public static Plan filter(Plan input, Expr condition) {
        if (condition.equals(Expr.TRUE)) {
            return input;
        }
        return switch (input) {
            case Plan.Scan(PlanSource source, Expr earlier) -> new Plan.Scan(source, Terms.both(earlier, condition));
            case Plan.Filter(Plan below, Expr earlier) ->
                below instanceof Plan.Join
                                || below instanceof Plan.Unnest
                                || below instanceof Plan.Window
                                || below instanceof Plan.Group
                        ? filter(below, Terms.both(earlier, condition))
                        : new Plan.Filter(below, Terms.both(earlier, condition));
            case Plan.Project project
            when inlines(List.of(condition), project) ->
                new Plan.Project(filter(project.input(), condition.over(project.columns()::get)), project.columns());
            case Plan.Sort(Plan below, List<SortColumn> keys, long keep)
            when keep == Long.MAX_VALUE -> new Plan.Sort(filter(below, condition), keys, keep);
            case Plan.Group group when !group.keys().isEmpty() -> filterGroups(group, condition);
            case Plan.Product product -> JoinPushDown.filter(product, condition);
            case Plan.Join join -> JoinPushDown.filter(join, condition);
            case Plan.Window window -> WindowCall.filter(window, condition);
            case Plan.Unnest unnest -> UnnestJoin.filter(unnest, condition);
            case Plan.Union union ->
                new Plan.Union(union.inputs().stream()
                        .map(part -> filter(part, condition))
                        .toList());
            default -> new Plan.Filter(input, condition);
        };
    }

    /** Terms on the keys alone are tested before grouping. */
    private static Plan filterGroups(Plan.Group group, Expr condition) {
        List<Expr> before = new ArrayList<>();
        List<Expr> after = new ArrayList<>();
        Plan.Project keys = new Plan.Project(group.input(), group.keys());
        for (Expr term : Terms.of(condition)) {
            boolean early =
                    !term.fails() && term.columns().length() <= group.keys().size() && inlines(List.of(term), keys);
            (early ? before : after).add(term);
        }
        Plan rows = filter(group.input(), Expr.junction(Expr.Form.AND, inline(before, keys)));
        Plan groups = new Plan.Group(rows, group.keys(), group.calls());
        return after.isEmpty() ? groups : new Plan.Filter(groups, Expr.junction(Expr.Form.AND, after));
    }

    static Plan project(Plan input, List<Expr> columns) {
        return input instanceof Plan.Project project && inlines(columns, project)
                ? new Plan.Project(project.input(), inline(columns, project))
                : new Plan.Project(input, List.copyOf(columns));
    }

    static Plan group(Plan input, List<Expr> keys, List<Expr> calls) {
        if (input instanceof Plan.Project project && inlines(keys, project) && inlines(calls, project)) {
            return group(project.input(), inline(keys, project), inline(calls, project));
        }
        if (input instanceof Plan.Sort sort
                && sort.keep() == Long.MAX_VALUE
                && calls.stream().noneMatch(call -> PrimitiveAggregate.in(call).isOrdered())) {
            return group(sort.input(), keys, calls);
        }
        if (keys.isEmpty() && calls.stream().anyMatch(call -> addend(call) >= 0)) {
            return sumsOfOffsets(input, calls);
        }
        return keys.stream().anyMatch(key -> Comparisons.key(key) != key)
                ? groupByLength(input, keys, calls)
                : new Plan.Group(input, List.copyOf(keys), List.copyOf(calls));
    }

    /** In a sum of an integer plus a constant, or its test for values, the place of the constant; otherwise -1. */
    private static int addend(Expr call) {
        PrimitiveAggregate function = PrimitiveAggregate.in(call);
        Expr value = call.argument(0);
        boolean summing =
                function.kind() == PrimitiveAggregate.Kind.SUM || function.kind() == PrimitiveAggregate.Kind.ANY;
        if (!summing
                || function.distinct()
                || !value.isCall("+")
                || !value.type().isInteger()) {
            return -1;
        }
        return value.argument(1).isConstant() ? 1 : value.argument(0).isConstant() ? 0 : -1;
    }

    /** Adds each constant once, times the count. As in DuckDB, the addition then cannot overflow for one row. */
    private static Plan sumsOfOffsets(Plan input, List<Expr> calls) {
        List<Expr> simpler = new ArrayList<>();
        UnaryOperator<Expr> result = call -> {
            simpler.add(call);
            return Expr.column(simpler.size() - 1, call.type());
        };
        List<Expr> columns = new ArrayList<>();
        for (Expr call : calls) {
            int place = addend(call);
            if (place < 0) {
                columns.add(result.apply(call));
                continue;
            }
            Expr value = call.argument(0).argument(1 - place);
            Expr count = result.apply(PrimitiveAggregate.of(PrimitiveAggregate.Kind.COUNT, DataType.INT64, value));
            if (PrimitiveAggregate.in(call).kind() == PrimitiveAggregate.Kind.ANY) {
                columns.add(count);
            } else {
                Expr offsets = Functions.call("*", Casts.cast(call.argument(0).argument(place), call.type()), count);
                columns.add(Functions.call(
                        "+",
                        result.apply(PrimitiveAggregate.of(PrimitiveAggregate.Kind.SUM, call.type(), value)),
                        offsets));
            }
        }
        return new Plan.Project(new Plan.Group(input, List.of(), simpler), columns);
    }

    /** Intervals of one length are one group, which one of them then stands for. */
    private static Plan groupByLength(Plan input, List<Expr> keys, List<Expr> calls) {
        List<Expr> all = new ArrayList<>();
        keys.forEach(key -> all.add(PrimitiveAggregate.of(PrimitiveAggregate.Kind.MIN, key.type(), key)));
        all.addAll(calls);
        List<Expr> columns = new ArrayList<>();
        all.forEach(call -> columns.add(Expr.column(keys.size() + columns.size(), call.type())));
        return new Plan.Project(
                new Plan.Group(input, keys.stream().map(Comparisons::key).toList(), all), columns);
    }

    static Plan limit(Plan input, long offset, long limit) {
        if (limit == 0) {
            return Plan.empty(input.types());
        }
        if (input instanceof Plan.Project(Plan below, List<Expr> columns)) {
            return new Plan.Project(limit(below, offset, limit), columns);
        }
        if (input instanceof Plan.Sort sort && offset + limit >= 0) {
            Plan top = new Plan.Sort(sort.input(), sort.keys(), Math.min(sort.keep(), offset + limit));
            return offset == 0 ? top : new Plan.Limit(top, offset, limit);
        }
        return new Plan.Limit(input, offset, limit);
    }
}
