package dev.bitloom.internal.parquet.meta;

import dev.bitloom.internal.hardwood.metadata.PhysicalType;
import dev.bitloom.internal.hardwood.schema.ColumnSchema;
import dev.bitloom.table.DataType;

/**
 * Which of a writer's claims about a leaf are known to be right. A writer that is not named here is not believed.
 *
 * @param exact whether bounds that are marked as values of the column are so
 * @param nulls whether its counts of nulls are right
 * @param indexes whether its page indexes and Bloom filters may be read
 */
public record StatisticsTrust(Bounds bounds, boolean exact, boolean nulls, boolean indexes) {
    static final StatisticsTrust NONE = new StatisticsTrust(Bounds.NONE, false, false, false);

    private static final int UNSTATED = -1;
    private static final int TYPE_ORDER = 1;
    private static final int TOTAL_ORDER_OF_FLOATS = 2;

    /** Which of a column's bounds are in the order of its values. */
    enum Bounds {
        NONE,
        /** Only the {@code min_value} and {@code max_value} fields, which follow the order of the column's type. */
        TYPED,
        /**
         * Also the deprecated {@code min} and {@code max} fields, because this type is ordered by signed comparison.
         */
        ALL
    }

    /** The old bounds were found by signed comparison, whatever the type. */
    public boolean hasBounds(boolean old) {
        return bounds == Bounds.ALL || (bounds == Bounds.TYPED && !old);
    }

    static StatisticsTrust of(DataType type, ColumnSchema leaf, ParquetFooter footer) {
        Bounds bounds = ordered(type, leaf, footer);
        WriterVersion writer = footer.writer;
        boolean nested = leaf.fieldPath().elements().size() > 1;
        return switch (writer.name()) {
            // Spark's writer, and Bitloom's own.
            case "parquet-mr", "hardwood" -> new StatisticsTrust(bounds, true, true, true);
            // Up to 1.5.2 an ENUM has the bounds of all its labels. Early versions miss the nulls of a field's struct.
            case "DuckDB" ->
                new StatisticsTrust(
                        bounds,
                        type.kind() != DataType.Kind.STRING || writer.isAtLeast(1, 5, 3),
                        !nested || writer.isAtLeast(1, 3, 0),
                        true);
            case "parquet-cpp", "parquet-cpp-arrow" -> ofArrow(type, leaf, footer, bounds, nested);
            // Polars states no version. It merges the bounds of pages correctly only for signed integers, and it
            // miscounts nulls.
            case "Polars" ->
                bounds == Bounds.ALL && !type.isFloatingPoint() && leaf.type() != PhysicalType.BOOLEAN
                        ? new StatisticsTrust(bounds, false, false, false)
                        : NONE;
            default -> NONE;
        };
    }

    private static StatisticsTrust ofArrow(
            DataType type, ColumnSchema leaf, ParquetFooter footer, Bounds bounds, boolean nested) {
        WriterVersion writer = footer.writer;
        // This writer has separate code for columns that were Arrow dictionaries, and their statistics have been wrong
        // in many ways. If the footer does not say which columns those were, any text column is suspect. Recent
        // versions are wrong only inside structs.
        boolean suspect = leaf.type() == PhysicalType.BYTE_ARRAY && (nested || !writer.isAtLeast(13, 0, 0));
        if (footer.wasArrowDictionary(leaf.columnIndex()).orElse(suspect)) {
            return NONE;
        }
        // Before this writer took Arrow's name and version numbers, it compared decimals as unsigned bytes, and at
        // first mishandled NaN.
        boolean misordered = (type.kind() == DataType.Kind.DECIMAL && hasBytes(leaf) && !writer.isAtLeast(4, 0, 0))
                || (type.isFloatingPoint() && !writer.isAtLeast(1, 4, 0));
        return new StatisticsTrust(misordered ? Bounds.NONE : bounds, true, !nested || writer.isAtLeast(6, 0, 0), true);
    }

    private static boolean hasBytes(ColumnSchema leaf) {
        return leaf.type() == PhysicalType.BYTE_ARRAY || leaf.type() == PhysicalType.FIXED_LEN_BYTE_ARRAY;
    }

    /** The bounds that the format itself puts in the order of the values. */
    private static Bounds ordered(DataType type, ColumnSchema leaf, ParquetFooter footer) {
        int order = leaf.columnIndex() < footer.orders.size() ? footer.orders.get(leaf.columnIndex()) : UNSTATED;
        boolean known = order == TYPE_ORDER || (order == TOTAL_ORDER_OF_FLOATS && type.isFloatingPoint());
        Bounds typed = known ? Bounds.TYPED : Bounds.NONE;
        Bounds signed = known || order == UNSTATED ? Bounds.ALL : Bounds.NONE;
        return switch (type.kind()) {
            case NULL, INTERVAL, UNSUPPORTED -> Bounds.NONE;
            // An annotation that Bitloom reads as plain bytes, such as a geometry, has no order.
            case BINARY -> leaf.logicalType() == null ? typed : Bounds.NONE;
            case UINT8, UINT16, UINT32, UINT64 -> typed;
            default -> leaf.type() == PhysicalType.INT96 ? Bounds.NONE : hasBytes(leaf) ? typed : signed;
        };
    }
}
