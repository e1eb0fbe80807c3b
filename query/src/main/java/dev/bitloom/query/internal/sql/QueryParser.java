package dev.bitloom.query.internal.sql;

import dev.bitloom.query.internal.sql.Statement.Definition;
import dev.bitloom.query.internal.sql.Statement.From;
import dev.bitloom.query.internal.sql.Statement.Item;
import dev.bitloom.query.internal.sql.Statement.Order;
import dev.bitloom.query.internal.sql.Statement.Select;
import dev.bitloom.query.internal.value.QueryErrors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The grammar of queries: SELECT, VALUES and the set operators between them. */
final class QueryParser {
    final ExpressionParser expressions;
    final FromParser sources;

    private final TokenCursor in;

    QueryParser(TokenCursor in, Parameters parameters) {
        this.in = in;
        expressions = new ExpressionParser(in, parameters, this::select);
        sources = new FromParser(in, expressions, this);
    }

    Select select() {
        in.descend();
        List<Definition> with = List.of();
        if (in.accept("WITH")) {
            in.refuseAt("WITH RECURSIVE", "RECURSIVE");
            with = in.list(this::definition);
        }
        Select body = combined(false);
        boolean all = in.accept("ORDER", "BY", "ALL");
        List<Order> orderBy = all
                ? List.of(direction(in, Literals.NULL))
                : in.accept("ORDER", "BY") ? in.list(() -> direction(in, expressions.expression())) : List.of();
        SyntaxNode offset = offset();
        SyntaxNode limit = limit();
        offset = offset == null ? offset() : offset;
        in.ascend();
        if (with.isEmpty() && orderBy.isEmpty() && limit == null && offset == null) {
            return body;
        }
        // A query in parentheses may have these clauses of its own.
        boolean closed =
                !body.with().isEmpty() || !body.orderBy().isEmpty() || body.limit() != null || body.offset() != null;
        Select whole = closed ? Select.all(new From.Subquery(body)) : body;
        return whole.framed(
                with, orderBy.stream().map(key -> byPosition(key, whole)).toList(), all, limit, offset);
    }

    /** After a set operator, ORDER BY may repeat an item of any of its queries. */
    private static Order byPosition(Order key, Select query) {
        if (!(query.from() instanceof From.Combined combined) || combined.byName()) {
            return key;
        }
        for (Select part : combined.parts()) {
            for (int i = 0; i < part.items().size() && !(part.items().get(i).node() instanceof SyntaxNode.Star); i++) {
                Item item = part.items().get(i);
                boolean named = key.node() instanceof SyntaxNode.Name name
                        && name.column()
                                .equalsIgnoreCase(
                                        item.alias() == null && item.node() instanceof SyntaxNode.Name own
                                                ? own.column()
                                                : item.alias());
                if (named
                        || (!(item.node() instanceof SyntaxNode.Literal)
                                && item.node().equals(key.node()))) {
                    return new Order(Literals.number(Integer.toString(i + 1)), key.descending(), key.nullsFirst());
                }
            }
            if (part.items().getFirst().node() instanceof SyntaxNode.Star) {
                return key;
            }
        }
        return key;
    }

    /** INTERSECT binds tighter than the others. A chain of one kind of UNION is one step, however long. */
    private Select combined(boolean tight) {
        Select left = tight ? term() : combined(true);
        List<Select> chain = new ArrayList<>();
        From.Combined last = null;
        for (int steps = 0; tight ? in.at("INTERSECT") : in.at("UNION") || in.at("EXCEPT"); ) {
            SetOperator operator = SetOperator.valueOf(in.take().upper());
            boolean all = !in.accept("DISTINCT") && in.accept("ALL");
            boolean byName = operator == SetOperator.UNION && in.accept("BY", "NAME");
            if (last == null
                    || operator != SetOperator.UNION
                    || last.operator() != operator
                    || last.all() != all
                    || last.byName() != byName) {
                if (++steps > StatementLimits.DEPTH) {
                    throw StatementLimits.tooDeep();
                }
                chain = new ArrayList<>(List.of(left));
                last = new From.Combined(operator, all, byName, chain);
                left = Select.all(last);
            }
            chain.add(tight ? term() : combined(true));
        }
        return left;
    }

    private Select term() {
        if (in.accept("(")) {
            Select inner = select();
            in.expect(")");
            return inner;
        }
        return in.at("VALUES") ? Select.all(values()) : clauses();
    }

    From values() {
        in.expect("VALUES");
        List<List<SyntaxNode>> rows = new ArrayList<>();
        do {
            in.expect("(");
            rows.add(in.list(expressions::expression));
            in.expect(")");
        } while (in.at(",", "(") && in.accept(","));
        if (in.at(",", ")")) {
            in.take();
        }
        return new From.Rows(rows);
    }

    private Select clauses() {
        in.refuseAt("TABLE as a query (use FROM)", "TABLE");
        in.refuseAt("DESCRIBE inside a query", "DESCRIBE");
        in.refuseAt("SHOW inside a query", "SHOW");
        From from = in.accept("FROM") ? sources.from() : null;
        boolean distinct = false;
        List<SyntaxNode> distinctOn = List.of();
        List<Item> items;
        if (from == null || in.at("SELECT")) {
            in.expect("SELECT");
            if (in.accept("DISTINCT", "ON", "(")) {
                distinctOn = in.list(expressions::expression);
                in.expect(")");
            } else {
                distinct = !in.accept("ALL") && in.accept("DISTINCT");
            }
            items = in.list(this::item);
        } else {
            items = Select.all(from).items();
        }
        if (from == null) {
            from = in.accept("FROM") ? sources.from() : new From.Nothing();
        }
        SyntaxNode where = in.accept("WHERE") ? expressions.expression() : null;
        Statement.Grouping groupBy = new GroupingParser(in, expressions).clause();
        SyntaxNode having = in.accept("HAVING") ? expressions.expression() : null;
        Map<String, SyntaxNode.Window> windows = windows();
        SyntaxNode qualify = in.accept("QUALIFY") ? expressions.expression() : null;
        return new Select(
                List.of(),
                distinct,
                items,
                from,
                where,
                groupBy,
                having,
                new Statement.Windowing(windows, qualify, distinctOn),
                List.of(),
                false,
                null,
                null);
    }

    private Map<String, SyntaxNode.Window> windows() {
        Map<String, SyntaxNode.Window> windows = new HashMap<>();
        for (boolean more = in.accept("WINDOW"); more; more = in.accept(",")) {
            String name = in.name();
            in.expect("AS");
            if (windows.put(
                            name.toLowerCase(Locale.ROOT),
                            new WindowParser(in, expressions).window().over(windows))
                    != null) {
                throw QueryErrors.invalid("WINDOW defines \"" + name + "\" twice.");
            }
        }
        return windows;
    }

    private Definition definition() {
        String name = in.name();
        List<String> columns = columnNames();
        in.expect("AS");
        // A hint about evaluation, which cannot change an answer.
        if (!in.accept("MATERIALIZED")) {
            in.accept("NOT", "MATERIALIZED");
        }
        in.expect("(");
        Select query = select();
        in.expect(")");
        return new Definition(name, columns, query);
    }

    List<String> columnNames() {
        if (!in.accept("(")) {
            return List.of();
        }
        List<String> names = in.list(in::label);
        in.refuseAt("A table's name in a list of columns", ".");
        in.expect(")");
        return names;
    }

    private Item item() {
        String table = null;
        if (in.atName() && in.peek(1).is(".") && in.peek(2).is("*")) {
            table = in.name();
            in.expect(".");
        }
        if (in.accept("*")) {
            List<String> excluded = !in.accept("EXCLUDE") ? List.of() : in.at("(") ? columnNames() : List.of(in.name());
            for (String word : List.of("LIKE", "ILIKE", "NOT")) {
                in.refuseAt("Choosing columns with * LIKE", word);
            }
            return new Item(new SyntaxNode.Star(table, excluded), null);
        }
        SyntaxNode node = expressions.expression();
        // DuckDB reads INTERVAL '2' mins as two seconds in a column called "mins", which nobody means.
        if (in.peek().type() == Token.Type.WORD
                && in.atName()
                && in.peek(-2).is("INTERVAL")
                && in.peek(-1).text().matches("[-+.\\d\\s]+")) {
            throw in.unexpected("a unit from MICROSECONDS to MILLENNIA, or AS before the column's name");
        }
        return new Item(node, in.accept("AS") ? in.label() : in.atName() ? in.name() : null);
    }

    static Order direction(TokenCursor in, SyntaxNode node) {
        boolean descending = !in.accept("ASC") && in.accept("DESC");
        boolean nullsFirst = !in.accept("NULLS", "LAST") && in.accept("NULLS", "FIRST");
        return new Order(node, descending, nullsFirst);
    }

    private @Nullable SyntaxNode limit() {
        if (in.accept("FETCH", "FIRST") || in.accept("FETCH", "NEXT")) {
            SyntaxNode count = in.at("ROW") || in.at("ROWS") ? Literals.of(1) : expressions.expression();
            if (!in.accept("ROW")) {
                in.expect("ROWS");
            }
            in.refuseAt("FETCH ... WITH TIES", "WITH", "TIES");
            in.expect("ONLY");
            return count;
        }
        if (!in.accept("LIMIT") || in.accept("ALL")) {
            return null;
        }
        if (in.peek(1).is("%") && in.peek(2).type() != Token.Type.NUMBER) {
            throw in.unsupported("LIMIT with a percentage");
        }
        return expressions.expression();
    }

    private @Nullable SyntaxNode offset() {
        if (!in.accept("OFFSET")) {
            return null;
        }
        SyntaxNode count = expressions.expression();
        if (!in.accept("ROWS")) {
            in.accept("ROW");
        }
        return count;
    }
}
