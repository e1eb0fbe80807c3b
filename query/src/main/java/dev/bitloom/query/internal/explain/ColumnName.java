package dev.bitloom.query.internal.explain;

import dev.bitloom.query.internal.sql.ColumnLabels;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What a plan's text calls a column.
 *
 * @param table the alias of the table, or the name of the shared rows, that the column comes from
 * @param bare the column's own name, or the expression that computes it
 * @param qualified whether it is written with its table, because a join has met another column of the same name
 */
record ColumnName(String table, String bare, boolean qualified) {
    private static final Pattern IDENTIFIER = Pattern.compile("\\w+|\".*\"", Pattern.DOTALL);

    /** The columns of a join's two inputs, with those qualified whose names are on both sides. */
    static List<ColumnName> joined(List<ColumnName> left, List<ColumnName> right) {
        Set<String> both = left.stream().map(ColumnName::bare).collect(Collectors.toCollection(HashSet::new));
        both.retainAll(right.stream().map(ColumnName::bare).collect(Collectors.toSet()));
        Set<String> taken = left.stream().map(ColumnName::table).collect(Collectors.toCollection(HashSet::new));
        List<ColumnName> all = new ArrayList<>();
        for (ColumnName name : left) {
            all.add(new ColumnName(name.table, name.bare, name.qualified || both.contains(name.bare)));
        }
        Map<String, String> tables = new HashMap<>();
        for (ColumnName name : right) {
            String table = tables.computeIfAbsent(name.table, own -> unused(own, taken));
            all.add(new ColumnName(table, name.bare, name.qualified || both.contains(name.bare)));
        }
        return all;
    }

    /** A table that is read twice under one name is numbered the second time. */
    private static String unused(String table, Set<String> taken) {
        String name = table;
        for (int number = 2; !taken.add(name); number++) {
            name = table + "_" + number;
        }
        return name;
    }

    @Override
    public String toString() {
        if (!qualified) {
            return bare;
        }
        return ColumnLabels.name(table) + "." + (IDENTIFIER.matcher(bare).matches() ? bare : ColumnLabels.name(bare));
    }
}
