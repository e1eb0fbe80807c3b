package dev.bitloom.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The columns of a table or result, in order, with the metadata of the whole. Names may repeat. Immutable. */
public record Schema(List<Column> columns, Map<String, String> metadata) {
    public Schema {
        columns = List.copyOf(columns);
        metadata = metadata.isEmpty()
                ? Collections.emptyMap()
                : Collections.unmodifiableMap(new LinkedHashMap<>(metadata));
    }

    public Schema(List<Column> columns) {
        this(columns, Map.of());
    }

    public static Schema of(Column... columns) {
        return new Schema(List.of(columns));
    }

    public int size() {
        return columns.size();
    }

    /** The column at a position that counts from 0. */
    public Column column(int index) {
        return columns.get(index);
    }

    /** The position of the first column with exactly this name, else of the first that differs only in case, else -1. */
    public int indexOf(String name) {
        int found = -1;
        for (int i = 0; i < columns.size(); i++) {
            String candidate = columns.get(i).name();
            if (candidate.equals(name)) {
                return i;
            }
            if (found < 0 && candidate.equalsIgnoreCase(name)) {
                found = i;
            }
        }
        return found;
    }

    /** The columns at these positions, with the same metadata. */
    public Schema select(int... indexes) {
        List<Column> chosen = new ArrayList<>(indexes.length);
        for (int index : indexes) {
            chosen.add(columns.get(index));
        }
        return new Schema(chosen, metadata);
    }
}
