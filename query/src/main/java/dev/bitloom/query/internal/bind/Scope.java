package dev.bitloom.query.internal.bind;

import dev.bitloom.error.BitloomException;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.sql.ColumnLabels;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The columns that the expressions of one SELECT may name. */
final class Scope {
    private final Map<String, String> metadata;

    private final List<Entry> entries;
    // The hash of each name, which is quicker to make and to search than a map.
    private final int[] hashes;
    private @Nullable List<String> tables;

    /**
     * @param table empty for a subquery without a name, and for the one column that USING makes of two
     * @param hidden whether only a name with the table reaches it
     */
    record Entry(String table, Column column, Expr value, boolean hidden) {
        Entry with(Expr other, boolean nullable) {
            return new Entry(
                    table,
                    new Column(column.name(), other.type(), nullable || column.nullable(), column.metadata()),
                    other,
                    hidden);
        }

        Entry hide() {
            return new Entry(table, column, value, true);
        }

        Expr read() {
            if (column.type().kind() == DataType.Kind.UNSUPPORTED) {
                throw new BitloomException(
                        BitloomException.Kind.UNSUPPORTED,
                        "Column \"" + column.name() + "\" of " + (table.isEmpty() ? "the query" : table)
                                + " has the type " + column.type()
                                + ", which Bitloom cannot read. Name the other columns, or write * EXCLUDE ("
                                + ColumnLabels.name(column.name()) + ").");
            }
            return value;
        }
    }

    Scope(List<Entry> entries, Map<String, String> metadata) {
        this.entries = List.copyOf(entries);
        this.metadata = metadata;
        hashes = new int[entries.size()];
        for (int i = 0; i < hashes.length; i++) {
            hashes[i] = hash(entries.get(i).column.name());
        }
    }

    static Scope of(String name, Schema schema) {
        List<Entry> entries = new ArrayList<>();
        for (Column column : schema.columns()) {
            entries.add(new Entry(name, column, Expr.column(entries.size(), column.type()), false));
        }
        return new Scope(entries, schema.metadata());
    }

    /** The schema of a result. A source's metadata describes its columns, as pandas' does, so it stays only with them. */
    Schema schemaOf(List<Column> outputs) {
        boolean same = !metadata.isEmpty()
                && outputs.size() == entries.size()
                && outputs.equals(entries.stream().map(Entry::column).toList());
        return new Schema(outputs, same ? metadata : Map.of());
    }

    static String fold(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** The hash code of a name once it is {@linkplain #fold folded}. */
    static int hash(String name) {
        int hash = 0;
        for (int i = 0; i < name.length(); i++) {
            char letter = name.charAt(i);
            if (letter >= 0x80) {
                return fold(name).hashCode();
            }
            hash = 31 * hash + (letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter);
        }
        return hash;
    }

    List<Entry> entries() {
        return entries;
    }

    private static boolean isOf(Entry entry, @Nullable String table) {
        return table == null ? !entry.hidden : entry.table.equalsIgnoreCase(table);
    }

    /** What {@code *} stands for, with or without a table. */
    List<Entry> all(@Nullable String table) {
        List<Entry> all = entries.stream().filter(entry -> isOf(entry, table)).toList();
        if (table != null && all.isEmpty()) {
            throw QueryErrors.notFound("\"" + table + "\" is not a table of this query.", table, tables());
        }
        return all;
    }

    /** Whether what stands before a dot is a column, whose field follows, and not a table. */
    boolean isOwner(String first, @Nullable String second) {
        return (second == null ? tables().stream().noneMatch(first::equalsIgnoreCase) : find(first, second) == null)
                && find(null, first) != null;
    }

    List<String> tables() {
        if (tables == null) {
            tables = entries.stream()
                    .map(Entry::table)
                    .filter(table -> !table.isEmpty())
                    .distinct()
                    .toList();
        }
        return tables;
    }

    @Nullable
    Entry find(@Nullable String table, String column) {
        Entry found = null;
        String folded = fold(column);
        for (int i = next(folded.hashCode(), 0); i < hashes.length; i = next(folded.hashCode(), i + 1)) {
            Entry entry = entries.get(i);
            if (!isOf(entry, table) || !fold(entry.column.name()).equals(folded)) {
                continue;
            }
            // Only a table that Java code hands over has names that differ just in case.
            if (found != null
                    && (!found.table.equals(entry.table) || found.column.name().equals(entry.column.name()))) {
                throw QueryErrors.invalid("Column \"" + QueryErrors.excerpt(column)
                        + "\" is in more than one table. Write it with its table, as in "
                        + ColumnLabels.name(entry.table.isEmpty() ? "t" : entry.table) + "."
                        + ColumnLabels.name(entry.column.name()) + ".");
            }
            found = found == null || entry.column.name().equals(column) ? entry : found;
        }
        return found;
    }

    private int next(int hash, int from) {
        int i = from;
        while (i < hashes.length && hashes[i] != hash) {
            i++;
        }
        return i;
    }

    /** The name of a column of the plan. */
    String nameOf(int index) {
        return entries.stream()
                .filter(entry -> entry.value.columns().get(index))
                .map(entry -> entry.column.name())
                .findFirst()
                .orElse("?");
    }

    BitloomException missing(@Nullable String table, String column, Collection<String> aliases) {
        List<String> known = new ArrayList<>(aliases);
        all(table).forEach(candidate -> known.add(candidate.column.name()));
        String place = table != null ? table : tables().size() == 1 ? tables().getFirst() : "the query";
        return QueryErrors.notFound(
                "Column \"" + QueryErrors.excerpt(column) + "\" is not in " + place + ".", column, known);
    }
}
