package dev.bitloom.table;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How one column of a table is stored. Immutable.
 *
 * @param encodings each encoding with the number of chunks that use it, commonest first; the text is meant for people
 *     and may change between releases
 * @param sizeInBytes the column's chunks and dictionaries
 * @param arrowSizeInBytes what the buffers of one plain Arrow vector of these values would take
 */
public record ColumnStorage(
        Column column,
        Map<String, Integer> encodings,
        long rowCount,
        long nullCount,
        long sizeInBytes,
        long arrowSizeInBytes) {
    public ColumnStorage {
        encodings = Collections.unmodifiableMap(new LinkedHashMap<>(encodings));
    }

    /** The stored bits for each row, or 0 without rows. */
    public double bitsPerValue() {
        return rowCount == 0 ? 0 : 8.0 * sizeInBytes / rowCount;
    }
}
