package dev.bitloom.query.internal.engine;

import dev.bitloom.query.Expression;
import dev.bitloom.query.JoinType;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Query;
import dev.bitloom.query.Result;
import dev.bitloom.query.SortKey;
import dev.bitloom.query.internal.sql.BuiltSyntax;
import dev.bitloom.query.internal.sql.JoinKind;
import dev.bitloom.query.internal.sql.Literals;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.sql.Statement.Item;
import dev.bitloom.query.internal.sql.Statement.Order;
import dev.bitloom.query.internal.sql.Statement.Select;
import dev.bitloom.query.internal.sql.SyntaxNode;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The clauses of a query under construction. A copy is changed only before it is handed out. */
final class ClauseBuilder implements Query {
    private final Function<Statement, Prepared> engine;
    private final Statement.From from;
    private List<Item> selected = List.of();
    private List<SyntaxNode> conditions = List.of();
    private List<Item> keys = List.of();
    private List<Item> aggregates = List.of();
    private List<SyntaxNode> groupConditions = List.of();
    private List<Order> order = List.of();
    private boolean distinct;
    private @Nullable SyntaxNode limit;
    private @Nullable SyntaxNode offset;

    ClauseBuilder(Function<Statement, Prepared> engine, Statement.From from) {
        this.engine = engine;
        this.from = from;
    }

    private Query with(Consumer<ClauseBuilder> change) {
        return with(from, change);
    }

    private Query with(Statement.From source, Consumer<ClauseBuilder> change) {
        ClauseBuilder copy = new ClauseBuilder(engine, source);
        copy.selected = selected;
        copy.conditions = conditions;
        copy.keys = keys;
        copy.aggregates = aggregates;
        copy.groupConditions = groupConditions;
        copy.order = order;
        copy.distinct = distinct;
        copy.limit = limit;
        copy.offset = offset;
        change.accept(copy);
        return copy;
    }

    private static <T> List<T> joined(List<T> first, Stream<T> second) {
        return Stream.concat(first.stream(), second).toList();
    }

    private static Stream<Item> items(Expression... expressions) {
        return Arrays.stream(expressions).map(term -> (Item) ((BuiltSyntax<?>) term).syntax());
    }

    private static Stream<Item> items(String... names) {
        return Arrays.stream(names).map(name -> new Item(new SyntaxNode.Name(null, name), null));
    }

    @Override
    public Query select(Expression... columns) {
        return with(copy -> copy.selected = joined(selected, items(columns)));
    }

    @Override
    public Query select(String... columns) {
        return with(copy -> copy.selected = joined(selected, items(columns)));
    }

    @Override
    public Query as(String alias) {
        return with(new Statement.From.Aliased(from, alias, List.of()), _ -> {});
    }

    @Override
    public Query join(JoinType type, Query other, Expression on) {
        return join(type, other, items(on).toList().getFirst().node(), List.of());
    }

    @Override
    public Query join(JoinType type, Query other, String... using) {
        if (using.length == 0) {
            throw new IllegalArgumentException("A join needs a column or a condition");
        }
        return join(type, other, null, List.of(using));
    }

    private Query join(JoinType type, Query other, @Nullable SyntaxNode on, List<String> using) {
        ClauseBuilder right = (ClauseBuilder) other;
        Statement.From source = new Statement.From.Subquery(right.toSelect());
        String name = right.from instanceof Statement.From.Aliased aliased
                ? aliased.alias()
                : right.from instanceof Statement.From.Named named ? named.name() : "";
        return with(
                new Statement.From.Join(
                        JoinKind.valueOf(type.name()),
                        from,
                        new Statement.From.Aliased(source, name, List.of()),
                        on,
                        using,
                        false),
                _ -> {});
    }

    @Override
    public Query where(Expression condition) {
        return with(
                copy -> copy.conditions = joined(conditions, items(condition).map(Item::node)));
    }

    @Override
    public Query groupBy(Expression... more) {
        return with(copy -> copy.keys = joined(keys, items(more)));
    }

    @Override
    public Query groupBy(String... more) {
        return with(copy -> copy.keys = joined(keys, items(more)));
    }

    @Override
    public Query aggregate(Expression... more) {
        return with(copy -> copy.aggregates = joined(aggregates, items(more)));
    }

    @Override
    public Query having(Expression condition) {
        return with(copy ->
                copy.groupConditions = joined(groupConditions, items(condition).map(Item::node)));
    }

    @Override
    public Query distinct() {
        return with(copy -> copy.distinct = true);
    }

    @Override
    public Query orderBy(SortKey... more) {
        return with(copy ->
                copy.order = joined(order, Arrays.stream(more).map(key -> (Order) ((BuiltSyntax<?>) key).syntax())));
    }

    @Override
    public Query orderBy(String... columns) {
        return with(copy ->
                copy.order = joined(order, items(columns).map(item -> new Order(item.node(), false, false))));
    }

    @Override
    public Query limit(long rows) {
        return with(copy -> copy.limit = Literals.of(rows));
    }

    @Override
    public Query offset(long rows) {
        return with(copy -> copy.offset = Literals.of(rows));
    }

    Select toSelect() {
        List<Item> items = joined(selected.isEmpty() ? keys : selected, aggregates.stream());
        return new Select(
                List.of(),
                distinct,
                items.isEmpty() ? Select.all(from).items() : items,
                from,
                conditions.isEmpty() ? null : SyntaxNode.junction("and", conditions),
                Statement.Grouping.by(
                        keys.stream().map(key -> notPositional(key.node())).toList()),
                groupConditions.isEmpty() ? null : SyntaxNode.junction("and", groupConditions),
                Statement.Windowing.NONE,
                order.stream()
                        .map(key -> new Order(notPositional(key.node()), key.descending(), key.nullsFirst()))
                        .toList(),
                false,
                limit,
                offset);
    }

    // In SQL a bare number as a key is a position in the select list; here it is a value.
    private static SyntaxNode notPositional(SyntaxNode key) {
        return key instanceof SyntaxNode.Literal literal ? new SyntaxNode.Cast(key, literal.type(), false) : key;
    }

    @Override
    public Prepared prepare() {
        return engine.apply(toSelect());
    }

    @Override
    public Result run() {
        return prepare().run();
    }

    @Override
    public String explain() {
        try (Result plan =
                engine.apply(new Statement.Explain(toSelect(), false)).run()) {
            StringJoiner lines = new StringJoiner("\n");
            while (plan.next()) {
                lines.add(plan.getString(0));
            }
            return lines.toString();
        }
    }
}
