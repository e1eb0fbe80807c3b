package dev.bitloom.query.internal.sql;

import dev.bitloom.table.Column;
import dev.bitloom.table.Table;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement before names and types are resolved. */
public sealed interface Statement {
    /** With {@code orderByAll}, the sort keys come from the select list. */
    record Select(
            List<Definition> with,
            boolean distinct,
            List<Item> items,
            From from,
            @Nullable SyntaxNode where,
            Grouping groupBy,
            @Nullable SyntaxNode having,
            Windowing windowing,
            List<Order> orderBy,
            boolean orderByAll,
            @Nullable SyntaxNode limit,
            @Nullable SyntaxNode offset)
            implements Statement {
        /** {@code SELECT * FROM} the source. */
        public static Select all(From from) {
            return of(List.of(new Item(new SyntaxNode.Star(null, List.of()), null)), from);
        }

        /** A query without further clauses. */
        static Select of(List<Item> items, From from) {
            return new Select(
                    List.of(),
                    false,
                    items,
                    from,
                    null,
                    Grouping.NONE,
                    null,
                    Windowing.NONE,
                    List.of(),
                    false,
                    null,
                    null);
        }

        /** The same with the clauses that stand before and after set operators. */
        Select framed(
                List<Definition> names,
                List<Order> order,
                boolean all,
                @Nullable SyntaxNode most,
                @Nullable SyntaxNode skipped) {
            return new Select(
                    names, distinct, items, from, where, groupBy, having, windowing, order, all, most, skipped);
        }
    }

    /** It has either a query or columns. */
    record CreateTable(String name, @Nullable Select query, List<Column> columns, boolean replace, boolean ifAbsent)
            implements Statement {}

    /** With {@code values}, each part is one row of a VALUES list. Otherwise the one part is the query. */
    record Insert(String table, List<String> columns, boolean byName, boolean values, List<Select> parts)
            implements Statement {}

    record Copy(Select query, SyntaxNode location, Map<String, String> options, List<String> partitionBy)
            implements Statement {}

    record DropTable(String name, boolean ifPresent) implements Statement {}

    record ShowTables() implements Statement {}

    record Describe(Select query) implements Statement {}

    record Explain(Select query, boolean analyze) implements Statement {}

    /**
     * GROUP BY.
     *
     * @param keys every key, in the order in which they are written
     * @param sets the grouping sets, of which a plain list of keys has one
     * @param all whether the keys come from the select list instead
     */
    record Grouping(List<SyntaxNode> keys, List<List<SyntaxNode>> sets, boolean all) {
        public static final Grouping NONE = new Grouping(List.of(), List.of(), false);
        static final Grouping ALL = new Grouping(List.of(), List.of(), true);

        public static Grouping by(List<SyntaxNode> keys) {
            return keys.isEmpty() ? NONE : new Grouping(keys, List.of(keys), false);
        }
    }

    /** One name of a WITH clause. */
    record Definition(String name, List<String> columns, Select query) {}

    /** The clauses WINDOW, with names in lower case, QUALIFY and DISTINCT ON. */
    record Windowing(
            Map<String, SyntaxNode.Window> windows,
            @Nullable SyntaxNode qualify,
            List<SyntaxNode> distinctOn) {
        public static final Windowing NONE = new Windowing(Map.of(), null, List.of());
    }

    record Item(SyntaxNode node, @Nullable String alias) {}

    record Order(SyntaxNode node, boolean descending, boolean nullsFirst) {}

    /** What a query reads. */
    sealed interface From {
        /** One row without columns. */
        record Nothing() implements From {}

        /** A qualified name, as in {@code main.t}, is a table even where WITH defines the same name. */
        record Named(String name, boolean qualified) implements From {
            public Named(String name) {
                this(name, false);
            }
        }

        record File(String location, boolean binaryAsString) implements From {}

        /** A table function, with its named options apart. The names are in lower case. */
        record Call(String name, List<SyntaxNode> arguments, Map<String, SyntaxNode> options) implements From {}

        record Direct(Table table) implements From {}

        record Subquery(Select query) implements From {}

        /** Without a condition of any of the three kinds, every pair of rows. */
        record Join(
                JoinKind kind,
                From left,
                From right,
                @Nullable SyntaxNode on,
                List<String> using,
                boolean natural) implements From {}

        /** Only a union has more than two parts, or matches columns by name. */
        record Combined(SetOperator operator, boolean all, boolean byName, List<Select> parts) implements From {}

        /** VALUES. */
        record Rows(List<List<SyntaxNode>> rows) implements From {}

        record Unnest(SyntaxNode list) implements From {}

        record Aliased(From source, String alias, List<String> columns) implements From {}
    }
}
