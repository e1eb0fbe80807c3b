package dev.bitloom.table;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The description of one column. Immutable. Metadata keys that start with {@code bitloom:} are reserved: they record
 * the form that the column had in Arrow, so that it can leave as it came.
 */
public record Column(String name, DataType type, boolean nullable, Map<String, String> metadata) {
    public Column {
        Objects.requireNonNull(name);
        Objects.requireNonNull(type);
        metadata = metadata.isEmpty()
                ? Collections.emptyMap()
                : Collections.unmodifiableMap(new LinkedHashMap<>(metadata));
    }

    /** A nullable column without metadata. */
    public Column(String name, DataType type) {
        this(name, type, true, Map.of());
    }
}
