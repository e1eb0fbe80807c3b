package dev.bitloom.query.internal.bind;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.function.nested.StructFunctions;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.sql.ColumnLabels;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.sql.Statement.Item;
import dev.bitloom.query.internal.sql.Statement.Order;
import dev.bitloom.query.internal.sql.Statement.Select;
import dev.bitloom.query.internal.sql.StatementLimits;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans the clauses of one SELECT, in the order in which they act. */
final class SelectBinder {
    private final Select query;
    private final Scope scope;
    private final BindContext around;
    private final ExprBinder expressions;
    private final ConstantKeys constantKeys;
    private final List<Column> outputs = new ArrayList<>();
    // The select list, followed by the sort keys that are not in it.
    private final List<Expr> items = new ArrayList<>();
    private final BitSet aggregated = new BitSet();
    // The items that name no column, or are windows. GROUP BY ALL leaves these out, but takes an item that names a
    // column and merely folds to a constant.
    private final BitSet literal = new BitSet();
    private final Map<String, Integer> aliases = new HashMap<>();
    private boolean windowed;

    SelectBinder(Select query, FromBinder.Input input, BindContext around) {
        this.query = query;
        this.scope = input.scope();
        this.around = around;
        expressions = new ExprBinder(scope, around, query.windowing().windows());
        constantKeys = new ConstantKeys(query, input.plan(), scope);
        expressions.substitute(constantKeys);
    }

    BoundQuery plan() {
        query.items().forEach(this::select);
        if (outputs.isEmpty()) {
            throw QueryErrors.invalid("The query selects no column.");
        }
        SyntaxNode where = query.where();
        Expr condition = where == null ? Expr.TRUE : Casts.cast(expressions.bind(where, "WHERE"), DataType.BOOLEAN);
        Statement.Grouping groupBy = query.groupBy();
        List<Expr> keys = List.copyOf(keys(groupBy.keys()));
        List<List<Expr>> sets = groupBy.sets().size() <= 1
                ? List.of(keys)
                : groupBy.sets().stream().map(set -> List.copyOf(keys(set))).toList();
        SyntaxNode having = query.having();
        boolean grouped = !groupBy.sets().isEmpty() || !keys.isEmpty() || having != null || !aggregated.isEmpty();
        Expr kept = having == null ? Expr.TRUE : Casts.cast(expressions.bindHaving(having, keys), DataType.BOOLEAN);
        List<SortColumn> order = order();
        List<Integer> distinctOn = query.windowing().distinctOn().stream()
                .map(node -> item(node, "DISTINCT ON"))
                .toList();
        int qualify = qualify();
        Plan plan = Plan.filter(constantKeys.plan(), condition);
        if (grouped || !aggregated.isEmpty()) {
            Unnesting early = new Unnesting(plan, keys);
            List<List<Expr>> spread = sets.stream()
                    .map(set -> set.stream().map(early::after).toList())
                    .toList();
            GroupingSets grouping =
                    new GroupingSets(spread, keys.stream().map(early::after).toList(), scope);
            items.replaceAll(item -> grouping.above(early.after(item)));
            kept = grouping.above(early.after(kept));
            plan = Plan.filter(grouping.plan(early.plan()), kept);
            outputs.replaceAll(column ->
                    sets.size() > 1 ? new Column(column.name(), column.type(), true, column.metadata()) : column);
        }
        plan = WindowSteps.extract(plan, items);
        plan = qualify < 0 ? plan : Plan.filter(plan, items.removeLast());
        Unnesting late = new Unnesting(plan, items);
        items.replaceAll(late::after);
        plan = late.plan();
        if (query.distinct()) {
            plan = distinct(plan);
        } else if (!distinctOn.isEmpty()) {
            plan = firstOfEach(plan, distinctOn, order);
        }
        plan = new Plan.Project(plan, List.copyOf(items));
        if (!order.isEmpty()) {
            plan = new Plan.Sort(plan, order, Long.MAX_VALUE);
        }
        if (items.size() > outputs.size()) {
            List<Expr> shown = new ArrayList<>();
            outputs.forEach(column -> shown.add(Expr.column(shown.size(), column.type())));
            plan = new Plan.Project(plan, shown);
        }
        if (query.limit() != null || query.offset() != null) {
            plan = new Plan.Limit(
                    plan, count(query.offset(), "OFFSET", 0), count(query.limit(), "LIMIT", Long.MAX_VALUE));
        }
        return new BoundQuery(plan, scope.schemaOf(outputs));
    }

    private void select(Item item) {
        if (item.node() instanceof SyntaxNode.Star star) {
            expand(star);
            return;
        }
        if (item.node() instanceof SyntaxNode.Call call
                && call.name().equals("unnest")
                && call.arguments().size() == 1
                && expressions.bind(call.arguments().getFirst(), null).kind() == DataType.Kind.STRUCT) {
            expandFields(call.arguments().getFirst(), List.of());
            return;
        }
        Expr expr = constantKeys.ofItem(item, items.size(), expressions.bind(item.node(), null));
        aggregated.set(items.size(), expressions.aggregated());
        literal.set(items.size(), !expressions.namedColumn() || expressions.windowed());
        windowed |= expressions.windowed();
        String alias = item.alias();
        if (alias != null) {
            expressions.alias(alias, expr);
            aliases.put(Scope.fold(alias), items.size());
        }
        // A column that is only passed on keeps what its file said of it.
        Scope.Entry entry =
                item.node() instanceof SyntaxNode.Name name ? scope.find(name.table(), name.column()) : null;
        if (entry != null) {
            Column column = entry.column();
            outputs.add(new Column(
                    alias == null ? column.name() : alias, column.type(), column.nullable(), column.metadata()));
        } else {
            String label = item.node() instanceof SyntaxNode.Name name ? name.column() : null;
            outputs.add(new Column(
                    alias != null ? alias : label != null ? label : ColumnLabels.of(item.node()), expr.type()));
        }
        items.add(expr.firm());
    }

    private void expandFields(SyntaxNode struct, List<String> excluded) {
        Expr value = expressions.bind(struct, null);
        if (value.kind() != DataType.Kind.STRUCT) {
            throw QueryErrors.invalid(ColumnLabels.of(struct) + " is a " + value.type() + ", which has no fields.");
        }
        excluded.forEach(name -> StructFunctions.field(value, name));
        for (Column field : value.type().fields()) {
            if (excluded.stream().noneMatch(field.name()::equalsIgnoreCase)) {
                aggregated.set(items.size(), expressions.aggregated());
                items.add(StructFunctions.field(value, field.name()));
                outputs.add(field);
            }
        }
    }

    private void expand(SyntaxNode.Star star) {
        String owner = star.table();
        if (owner != null && scope.isOwner(owner, null)) {
            expandFields(new SyntaxNode.Name(null, owner), star.excluded());
            return;
        }

        List<Scope.Entry> all = new ArrayList<>(scope.all(star.table()));
        for (String name : star.excluded()) {
            // Of names that differ only in case, the exact one is meant.
            if (!all.removeIf(entry -> entry.column().name().equals(name))
                    && !all.removeIf(entry -> entry.column().name().equalsIgnoreCase(name))
                    && scope.all(star.table()).stream()
                            .noneMatch(entry -> entry.column().name().equalsIgnoreCase(name))) {
                throw scope.missing(star.table(), name, List.of());
            }
        }
        if ((long) items.size() + all.size() > StatementLimits.NODES) {
            throw StatementLimits.tooLarge();
        }
        for (Scope.Entry entry : all) {
            items.add(entry.read());
            outputs.add(entry.column());
        }
    }

    /** The item that a bare number stands for, or -1 for any other node. */
    private int position(SyntaxNode node, String clause) {
        if (!(node instanceof SyntaxNode.Literal literal && ConstantKeys.isPosition(literal))) {
            return -1;
        }
        double position = literal.value() instanceof Number number ? number.doubleValue() : 0;
        if (position < 1 || position > outputs.size()) {
            throw QueryErrors.invalid(
                    clause + " " + literal.value() + " is not a position from 1 to " + outputs.size() + ".");
        }
        return (int) position - 1;
    }

    private Set<Expr> keys(List<SyntaxNode> nodes) {
        Set<Expr> keys = new LinkedHashSet<>();
        for (int i = 0; query.groupBy().all() && i < items.size(); i++) {
            if (!aggregated.get(i) && !literal.get(i)) {
                keys.add(items.get(i));
            }
        }
        for (SyntaxNode node : nodes) {
            int position = position(node, "GROUP BY");
            if (position >= 0 && items.get(position).hasDeferred() && literal.get(position) && windowed) {
                throw QueryErrors.invalid("A window function cannot stand in GROUP BY.");
            }
            if (position >= 0 && aggregated.get(position)) {
                throw QueryErrors.invalid("An aggregate cannot stand in GROUP BY.");
            }
            keys.add(
                    position >= 0
                            ? items.get(position)
                            : expressions.bind(node, "GROUP BY").firm());
        }
        return keys;
    }

    private List<SortColumn> order() {
        List<SortColumn> order = new ArrayList<>();
        for (Order key : query.orderBy()) {
            int first = query.orderByAll() ? 0 : item(key.node(), "ORDER BY");
            int last = query.orderByAll() ? outputs.size() - 1 : first;
            for (int index = first; index <= last; index++) {
                Expr comparable = Comparisons.key(items.get(index));
                order.add(new SortColumn(
                        comparable == items.get(index) ? index : place(comparable),
                        key.descending(),
                        key.nullsFirst()));
            }
        }
        return order;
    }

    private int item(SyntaxNode node, String clause) {
        if (node instanceof SyntaxNode.Name(String table, String column) && table == null) {
            Integer index = aliases.get(Scope.fold(column));
            if (index != null) {
                return index;
            }
        }
        int position = position(node, clause);
        if (position < 0 && (node instanceof SyntaxNode.Literal || node instanceof SyntaxNode.Parameter)) {
            throw QueryErrors.invalid(clause + " a constant has no effect. Write a column's name in double quotes.");
        }
        if (position < 0) {
            // After a join, a name that is selected once is not ambiguous.
            List<Integer> alike = IntStream.range(0, outputs.size())
                    .filter(i -> node instanceof SyntaxNode.Name name
                            && name.table() == null
                            && scope.tables().size() > 1
                            && outputs.get(i).name().equalsIgnoreCase(name.column()))
                    .boxed()
                    .toList();
            if (alike.size() == 1) {
                return alike.getFirst();
            }
            position = place(expressions.bind(node, null).firm());
            aggregated.set(position, aggregated.get(position) || expressions.aggregated());
        }
        return position;
    }

    private int place(Expr expr) {
        if (!items.contains(expr)) {
            items.add(expr);
        }
        return items.indexOf(expr);
    }

    /** Makes the condition of QUALIFY the last item, and returns its place; or -1. */
    private int qualify() {
        SyntaxNode node = query.windowing().qualify();
        if (node == null) {
            return -1;
        }
        items.add(Casts.cast(expressions.bind(node, null), DataType.BOOLEAN));
        aggregated.set(items.size() - 1, expressions.aggregated());
        if (!windowed && !expressions.windowed()) {
            throw QueryErrors.invalid("QUALIFY needs a window function, in itself or in the select list.");
        }
        return items.size() - 1;
    }

    /** Keeps the first row, in the query's order, of those that agree in some items. */
    private Plan firstOfEach(Plan input, List<Integer> keys, List<SortColumn> order) {
        List<SortColumn> rest =
                order.stream().filter(key -> !keys.contains(key.index())).toList();
        Plan numbered = Plan.Window.numbering(
                input,
                keys.stream().map(items::get).toList(),
                rest.stream().map(key -> items.get(key.index())).toList(),
                rest);
        return new Plan.Filter(
                numbered,
                Comparisons.compare(
                        Comparisons.EQUAL, PlanTree.columns(numbered).getLast(), Expr.of(DataType.INT64, 1)));
    }

    private static Map<Expr, Integer> places(List<Expr> keys) {
        Map<Expr, Integer> places = new HashMap<>();
        for (int i = 0; i < keys.size(); i++) {
            places.putIfAbsent(keys.get(i), i);
        }
        return places;
    }

    private Plan distinct(Plan input) {
        List<Expr> keys = List.copyOf(new LinkedHashSet<>(items.subList(0, outputs.size())));
        Map<Expr, Integer> places = places(keys);
        items.replaceAll(item -> item.replace(expr -> {
            Integer place = expr.isConstant() ? null : places.get(expr);
            if (place == null && expr.isColumn()) {
                throw QueryErrors.unsupported("With DISTINCT, ORDER BY something that is not selected");
            }
            return place == null ? null : Expr.column(place, expr.type());
        }));
        return new Plan.Group(input, keys, List.of());
    }

    private long count(@Nullable SyntaxNode node, String clause, long absent) {
        if (node == null) {
            return absent;
        }
        Expr count = Casts.cast(around.bindAlone(node, clause), DataType.INT64);
        if (!count.isConstant() || (!count.isNull() && ((Ints) count.value()).values[0] < 0)) {
            throw QueryErrors.invalid(clause + " must be a whole number that is not negative.");
        }
        return count.isNull() ? absent : ((Ints) count.value()).values[0];
    }
}
