package dev.bitloom.query.internal.sql;

import dev.bitloom.query.internal.sql.Statement.From;
import dev.bitloom.query.internal.sql.Statement.Select;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a subquery or a window the way DuckDB does in the name of a column. */
final class QueryLabels {
    private QueryLabels() {}

    private static <T> String list(String before, List<T> parts, Function<T, String> text) {
        return parts.isEmpty() ? "" : parts.stream().map(text).collect(Collectors.joining(", ", before, ""));
    }

    private static String clause(String word, @Nullable SyntaxNode node) {
        return node == null ? "" : " " + word + " " + ColumnLabels.of(node);
    }

    private static String key(Statement.Order key) {
        return ColumnLabels.of(key.node())
                + (key.descending() ? " DESC" : "")
                + (key.nullsFirst() ? " NULLS FIRST" : "");
    }

    static String of(SyntaxNode.Subquery subquery) {
        String query = "(" + of(subquery.query()) + ")";
        SyntaxNode operand = subquery.operand();
        return operand != null
                ? "(" + ColumnLabels.of(operand) + " " + subquery.operator() + " ANY" + query + ")"
                : subquery.operator().toUpperCase(Locale.ROOT) + query;
    }

    private static String of(Select query) {
        return list(
                        query.distinct() ? "SELECT DISTINCT " : "SELECT ",
                        query.items(),
                        item -> ColumnLabels.of(item.node())
                                + (item.alias() == null ? "" : " AS " + ColumnLabels.name(item.alias())))
                + (query.from() instanceof From.Nothing ? "" : " FROM " + of(query.from()))
                + clause("WHERE", query.where())
                + list(" GROUP BY ", query.groupBy().sets(), set -> list("", set, ColumnLabels::of))
                + clause("HAVING", query.having())
                + list(" ORDER BY ", query.orderBy(), QueryLabels::key)
                + clause("LIMIT", query.limit())
                + clause("OFFSET", query.offset());
    }

    private static String of(From from) {
        return switch (from) {
            case From.Named named -> ColumnLabels.name(named.name());
            case From.File file -> ColumnLabels.name(file.location());
            case From.Aliased aliased -> of(aliased.source()) + " AS " + ColumnLabels.name(aliased.alias());
            case From.Subquery(Select query) -> "(" + of(query) + ")";
            case From.Join join ->
                of(join.left()) + " " + join.kind() + " JOIN " + of(join.right()) + clause("ON", join.on());
            case From.Call call -> call.name() + "(" + list("", call.arguments(), ColumnLabels::of) + ")";
            default -> "...";
        };
    }

    static String of(SyntaxNode.Window window) {
        WindowFrame frame = window.frame();
        String text = (window.base() == null ? "" : ColumnLabels.name(window.base()))
                + list(" PARTITION BY ", window.partition(), ColumnLabels::of)
                + list(" ORDER BY ", window.order(), QueryLabels::key)
                + (frame == null || frame.equals(WindowFrame.DEFAULT)
                        ? ""
                        : " " + frame.unit() + " BETWEEN " + bound(frame.start(), window.start()) + " AND "
                                + bound(frame.end(), window.end()));
        return "(" + text.strip() + ")";
    }

    private static String bound(WindowFrame.Bound bound, SyntaxNode offset) {
        return (bound.hasOffset() ? ColumnLabels.of(offset) + " " : "") + bound;
    }
}
