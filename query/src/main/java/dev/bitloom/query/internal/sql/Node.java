package dev.bitloom.query.internal.sql;

import dev.bitloom.table.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression before names and types are resolved. Operators are calls, named by their symbol or keyword. */
public sealed interface Node {
    /** A value as its natural Java class. A flexible one, a bare integer or string, adapts to the type beside it. */
    record Literal(DataType type, @Nullable Object value, boolean flexible) implements Node {}

    record Name(@Nullable String table, String column) implements Node {}

    record Parameter(int index) implements Node {}

    /** The name is in lower case. */
    record Call(
            String name,
            List<Node> arguments,
            boolean distinct,
            @Nullable Node filter) implements Node {}

    record Cast(Node operand, DataType type, boolean lenient) implements Node {}

    record Case(List<Node> conditions, List<Node> results, Node otherwise) implements Node {}

    /** All columns, or all but some. It stands only in a select list. */
    record Star(@Nullable String table, List<String> excluded) implements Node {}

    static Call call(String name, Node... arguments) {
        return call(name, List.of(arguments));
    }

    static Call call(String name, List<Node> arguments) {
        return new Call(name, arguments, false, null);
    }

    /** An AND or an OR of two or more terms. */
    static Node junction(String name, List<Node> terms) {
        return terms.size() == 1 ? terms.getFirst() : call(name, terms);
    }
}
