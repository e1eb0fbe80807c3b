package dev.bitloom.internal.source;

import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The columns of several files, matched by name, in the order in which they first appear. */
final class SchemaUnion {
    private static final List<DataType> INTEGERS = List.of(
            DataType.INT8,
            DataType.UINT8,
            DataType.INT16,
            DataType.UINT16,
            DataType.INT32,
            DataType.UINT32,
            DataType.INT64,
            DataType.UINT64,
            DataType.INT128);
    private static final List<DataType> FLOATS = List.of(DataType.FLOAT16, DataType.FLOAT, DataType.DOUBLE);

    final List<Column> columns = new ArrayList<>();

    private final Map<String, Integer> positions = new HashMap<>();
    private final List<Path> origins = new ArrayList<>();
    private int files;

    /** Adds a file's columns, and returns where each of them is in the union. */
    int[] add(Path file, Schema schema) {
        int[] places = new int[schema.size()];
        BitSet present = new BitSet();
        Map<String, Integer> repeats = new HashMap<>();
        for (int i = 0; i < places.length; i++) {
            Column column = schema.column(i);
            // Case is ignored, and the second column of a name matches the second of another file.
            String name = column.name().toLowerCase(Locale.ROOT);
            places[i] =
                    positions.computeIfAbsent(repeats.merge(name, 1, Integer::sum) + ":" + name, key -> columns.size());
            present.set(places[i]);
            if (places[i] == columns.size()) {
                columns.add(files == 0 ? column : nullable(column));
                origins.add(file);
            } else {
                columns.set(places[i], merge(columns.get(places[i]), origins.get(places[i]), column, file));
            }
        }
        for (int i = present.nextClearBit(0); i < columns.size(); i = present.nextClearBit(i + 1)) {
            columns.set(i, nullable(columns.get(i)));
        }
        files++;
        return places;
    }

    private static Column nullable(Column column) {
        return new Column(column.name(), column.type(), true, column.metadata());
    }

    private static Column merge(Column known, Path knownFile, Column other, Path otherFile) {
        DataType type = common(known.type(), other.type());
        if (type == null) {
            // The other columns stay readable, and naming this one explains why it is not.
            type = DataType.unsupported(
                    known.type() + " in " + knownFile + " but " + other.type() + " in " + otherFile);
        }
        Map<String, String> metadata = known.metadata().equals(other.metadata()) ? known.metadata() : Map.of();
        return new Column(known.name(), type, known.nullable() || other.nullable(), metadata);
    }

    // A type that holds the values of both as they are stored, or null.
    private static @Nullable DataType common(DataType left, DataType right) {
        if (left.equals(right) || right.kind() == DataType.Kind.NULL || left.kind() == DataType.Kind.UNSUPPORTED) {
            return left;
        }
        if (left.kind() == DataType.Kind.NULL) {
            return right;
        }
        if (left.isFloatingPoint() && right.isFloatingPoint()) {
            return FLOATS.get(Math.max(FLOATS.indexOf(left), FLOATS.indexOf(right)));
        }
        if (left.isInteger() && right.isInteger()) {
            // Signed types are at even positions, and the next of them holds an unsigned type.
            int wider = Math.max(INTEGERS.indexOf(left), INTEGERS.indexOf(right));
            return INTEGERS.get(wider + (wider & 1 & (INTEGERS.indexOf(left) ^ INTEGERS.indexOf(right))));
        }
        if (left.kind() == DataType.Kind.DECIMAL && right.kind() == left.kind() && left.scale() == right.scale()) {
            return left.precision() >= right.precision() ? left : right;
        }
        boolean instants = left.zone().isPresent() && right.zone().isPresent();
        return instants && left.resolution() == right.resolution() ? left : null;
    }
}
