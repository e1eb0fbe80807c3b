package dev.bitloom.query.internal.bind;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.plan.Deferred;
import dev.bitloom.query.internal.plan.GroupingCall;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.SharedName;
import dev.bitloom.query.internal.plan.Subquery;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Plans the grouping of one SELECT: by one set of keys, or as the union of the groupings by several. */
final class GroupingSets {
    private final List<List<Expr>> sets;
    private final List<Expr> keys;
    private final Scope scope;
    private final Map<Expr, Integer> places = new HashMap<>();
    private final List<Expr> calls = new ArrayList<>();

    /** {@code written} has the keys of all sets, in the order of the text. */
    GroupingSets(List<List<Expr>> sets, List<Expr> written, Scope scope) {
        this.sets = sets;
        this.scope = scope;
        keys = sets.size() == 1 ? sets.getFirst() : written;
        keys.forEach(key -> places.put(key, places.size()));
    }

    /** An expression over the groups. After the keys comes, with several sets, the number of the set. */
    Expr above(Expr expr) {
        return expr.replace(node -> {
            int firstCall = keys.size() + (sets.size() > 1 ? 1 : 0);
            if (node.form() == Expr.Form.AGGREGATE && places.putIfAbsent(node, firstCall + calls.size()) == null) {
                calls.add(node);
            }
            Integer place = node.isConstant() ? null : places.get(node);
            if (place == null && node.isColumn()) {
                throw QueryErrors.invalid("Column \"" + scope.nameOf(node.index())
                        + "\" must be in GROUP BY or inside an aggregate, such as any_value.");
            }
            return Deferred.in(node) instanceof GroupingCall
                    ? grouping(node.arguments().isEmpty() ? keys : node.arguments())
                    : place == null ? null : Expr.column(place, node.type());
        });
    }

    /** A bit for each argument, the first highest, that is set where the row is not grouped by it. A call without arguments takes all keys. */
    private Expr grouping(List<Expr> arguments) {
        if (sets.size() == 1) {
            arguments.forEach(this::above);
            return Expr.of(DataType.INT64, 0);
        }
        if (!keys.containsAll(arguments) || arguments.size() >= Long.SIZE) {
            throw QueryErrors.invalid("grouping takes up to 63 of the keys of GROUP BY.");
        }
        List<Expr> parts = new ArrayList<>();
        for (List<Expr> set : sets) {
            long bits = 0;
            for (Expr argument : arguments) {
                bits = bits << 1 | (set.contains(argument) ? 0 : 1);
            }
            parts.add(Comparisons.compare(
                    Comparisons.EQUAL,
                    Expr.column(keys.size(), DataType.INT32),
                    Expr.of(DataType.INT32, parts.size() / 2)));
            parts.add(Expr.of(DataType.INT64, bits));
        }
        parts.remove(parts.size() - 2);
        return Expr.choice(parts);
    }

    /** The groups, with the aggregates of all expressions that have been given to {@link #above}. */
    Plan plan(Plan input) {
        if (sets.size() == 1) {
            return new Plan.Group(input, keys, List.copyOf(calls));
        }
        // Subqueries are computed below the shared rows, and so once for all sets.
        List<Expr> subqueries =
                Deferred.find(Stream.concat(keys.stream(), calls.stream()).toList(), Subquery.class).stream()
                        .filter(node -> !node.arguments().isEmpty())
                        .toList();
        List<Expr> computed = PlanTree.columns(input);
        int width = computed.size();
        computed.addAll(subqueries);
        UnaryOperator<Expr> overShared = expr -> expr.replace(node -> subqueries.contains(node)
                ? Expr.column(width + subqueries.indexOf(node), node.type())
                : node.hasDeferred() ? null : node);
        Plan rows =
                new Plan.Shared(new SharedName(""), subqueries.isEmpty() ? input : new Plan.Project(input, computed));
        List<Expr> aggregates = calls.stream().map(overShared).toList();
        List<Plan> parts = new ArrayList<>();
        for (List<Expr> set : sets) {
            Plan groups = new Plan.Group(rows, set.stream().map(overShared).toList(), aggregates);
            List<Expr> columns = new ArrayList<>();
            keys.forEach(key -> columns.add(
                    set.contains(key) ? Expr.column(set.indexOf(key), key.type()) : Expr.nullOf(key.type())));
            columns.add(Expr.of(DataType.INT32, parts.size()));
            columns.addAll(PlanTree.columns(groups, set.size(), set.size() + calls.size()));
            parts.add(new Plan.Project(groups, columns));
        }
        return new Plan.Union(parts);
    }
}
