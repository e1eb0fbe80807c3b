package dev.bitloom.internal.files.scan;

import dev.bitloom.internal.rowgroup.ScanColumns;
import dev.bitloom.query.internal.seam.SqlValues;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The columns of several files, matched by name, in the order in which they first appear. */
final class SchemaUnion {
    final List<Column> columns = new ArrayList<>();

    /** A schema, and for each column of the union so far its place in that schema, or -1. Files share one if they can. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Layout(ScanColumns own, Path file, int[] places) {}

    private final Map<String, Integer> positions = new HashMap<>();
    private final Map<List<Column>, Layout> distinct = new LinkedHashMap<>();
    private final List<Layout> layouts = new ArrayList<>();
    private final List<Path> origins = new ArrayList<>();

    void add(Path file, Schema schema) {
        Layout layout = distinct.get(schema.columns());
        if (layout == null) {
            layout = new Layout(new ScanColumns(schema), file, match(file, schema));
            distinct.put(schema.columns(), layout);
        }
        layouts.add(layout);
    }

    private int[] match(Path file, Schema schema) {
        int[] places = new int[columns.size() + schema.size()];
        Arrays.fill(places, -1);
        Map<String, Integer> repeats = new HashMap<>();
        for (int i = 0; i < schema.size(); i++) {
            Column column = schema.column(i);
            // Case is ignored, and the second column of a name matches the second of another file.
            String name = column.name().toLowerCase(Locale.ROOT);
            int at =
                    positions.computeIfAbsent(repeats.merge(name, 1, Integer::sum) + ":" + name, key -> columns.size());
            places[at] = column.type().kind() == DataType.Kind.NULL ? -1 : i;
            if (at == columns.size()) {
                columns.add(layouts.isEmpty() ? column : nullable(column));
                origins.add(file);
            } else {
                columns.set(at, merge(columns.get(at), origins.get(at), column, file));
            }
        }
        for (int at = 0; at < columns.size() && !layouts.isEmpty(); at++) {
            columns.set(at, places[at] < 0 ? nullable(columns.get(at)) : columns.get(at));
        }
        return places;
    }

    private static Column nullable(Column column) {
        return new Column(column.name(), column.type(), true, column.metadata());
    }

    private static Column merge(Column known, Path knownFile, Column other, Path otherFile) {
        DataType type = SqlValues.commonAmongFiles(known.type(), other.type());
        if (type == null) {
            // The other columns stay readable, and naming this one explains why it is not.
            type = DataType.unsupported(
                    known.type() + " in " + knownFile + " but " + other.type() + " in " + otherFile);
        }
        boolean reshaped = type.isNested() && !known.type().equals(other.type());
        Map<String, String> metadata =
                !reshaped && known.metadata().equals(other.metadata()) ? known.metadata() : Map.of();
        return new Column(known.name(), type, known.nullable() || other.nullable(), metadata);
    }

    /** Whether all files have the same columns. */
    boolean isUniform() {
        return distinct.size() == 1;
    }

    /** Where a file has a column, or -1 if it has no value of it. */
    int place(int file, int column) {
        return place(layouts.get(file), column);
    }

    private static int place(Layout layout, int column) {
        return column < layout.places.length ? layout.places[column] : -1;
    }

    /** The columns and fields of one file. */
    ScanColumns own(int file) {
        return layouts.get(file).own;
    }

    /** Says how the values of some file may change in becoming a column's type, if they may. */
    @Nullable
    String notice(int column) {
        Column wide = columns.get(column);
        for (Layout layout : distinct.values()) {
            DataType own = place(layout, column) < 0
                    ? wide.type()
                    : layout.own.schema().column(place(layout, column)).type();
            String risk = TypeWidening.risk(own, wide.type());
            if (risk != null) {
                return "Column \"" + wide.name() + "\" is " + own + " in " + layout.file + ", and is read as "
                        + wide.type() + " to match other files: " + risk + ".";
            }
        }
        return null;
    }
}
