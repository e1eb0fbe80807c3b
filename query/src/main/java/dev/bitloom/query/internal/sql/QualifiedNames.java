package dev.bitloom.query.internal.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The catalog and the schema that may stand before a table's name. There is one of each, named as in DuckDB. */
public final class QualifiedNames {
    private static final Set<String> PREFIXES = Set.of(
            "main",
            "memory",
            "memory.main",
            "information_schema",
            "memory.information_schema",
            "system.information_schema");

    private QualifiedNames() {}

    /** Whether some names are a schema, a catalog, or a catalog and its schema. */
    public static boolean isPrefix(List<String> names) {
        return PREFIXES.contains(String.join(".", names).toLowerCase(Locale.ROOT));
    }

    /** The names that dots join in a node, or none if it is anything else. */
    public static List<String> path(SyntaxNode node) {
        if (!NestedSyntax.isPath(node)) {
            return List.of();
        }
        List<String> names = new ArrayList<>();
        SyntaxNode rest = node;
        for (; rest instanceof SyntaxNode.Call access; rest = access.arguments().getFirst()) {
            names.add(NestedSyntax.name(access.arguments().getLast()));
        }
        SyntaxNode.Name first = (SyntaxNode.Name) rest;
        names.add(first.column());
        if (first.table() != null) {
            names.add(first.table());
        }
        return names.reversed();
    }
}
