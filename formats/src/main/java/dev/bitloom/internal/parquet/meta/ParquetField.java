package dev.bitloom.internal.parquet.meta;

import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.internal.hardwood.metadata.LogicalType;
import dev.bitloom.internal.hardwood.metadata.PhysicalType;
import dev.bitloom.internal.hardwood.metadata.SchemaElement;
import dev.bitloom.internal.hardwood.schema.ColumnSchema;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A column, or any node within one.
 *
 * @param values null unless it is a leaf
 * @param calendar null unless its dates or times are in Spark's old one
 * @param validLevel the definition level from which on it is not null
 */
public record ParquetField(
        Column column,
        @Nullable ColumnSchema values,
        StatisticsTrust trust,
        @Nullable LegacyCalendar calendar,
        int validLevel,
        List<ParquetField> children) {
    static ParquetField of(ColumnSchema leaf, SchemaElement element, ParquetFooter footer, boolean binaryAsString) {
        DataType type = typeOf(leaf, element);
        if (binaryAsString && type.equals(DataType.BINARY) && leaf.logicalType() == null) {
            type = DataType.STRING;
        }
        int level = leaf.maxDefinitionLevel();
        return new ParquetField(
                new Column(leaf.name(), type, level > 0, Map.of()),
                leaf,
                StatisticsTrust.of(type, leaf, footer),
                calendarOf(type, leaf, element, footer),
                level,
                List.of());
    }

    /** The leaves at or below it, in the order of the file. */
    public List<ParquetField> leaves() {
        return values != null
                ? List.of(this)
                : children.stream().flatMap(child -> child.leaves().stream()).toList();
    }

    /** Picks the column chunk of this field's first leaf from all the chunks of a row group. */
    public ColumnChunk chunk(List<ColumnChunk> group) {
        return values == null ? children.getFirst().chunk(group) : group.get(values.columnIndex());
    }

    // Spark never shifts a timestamp that is marked as having no zone.
    private static @Nullable LegacyCalendar calendarOf(
            DataType type, ColumnSchema leaf, SchemaElement element, ParquetFooter footer) {
        boolean local = element.logicalType() instanceof LogicalType.TimestampType time && !time.isAdjustedToUTC();
        return local ? null : LegacyCalendar.of(type, leaf.type() == PhysicalType.INT96, footer.metadata);
    }

    public ColumnSchema leaf() {
        return Objects.requireNonNull(values);
    }

    /** The type of its values. */
    public DataType valueType() {
        return column.type();
    }

    /** Whether the leaf holds decimals of too many digits, which are read as doubles, as DuckDB reads them. */
    public boolean isRoundedDecimal() {
        return valueType().kind() == DataType.Kind.DOUBLE && leaf().logicalType() instanceof LogicalType.DecimalType;
    }

    /** The bytes of a value, or 0 if they vary. A boolean takes one in statistics. */
    public int width() {
        return switch (leaf().type()) {
            case BOOLEAN -> 1;
            case INT32, FLOAT -> 4;
            case INT64, DOUBLE -> 8;
            case INT96 -> 12;
            case BYTE_ARRAY -> 0;
            case FIXED_LEN_BYTE_ARRAY -> Math.max(1, Objects.requireNonNullElse(leaf().typeLength(), 0));
        };
    }

    private static DataType typeOf(ColumnSchema leaf, SchemaElement element) {
        PhysicalType physical = leaf.type();
        boolean integer = physical == PhysicalType.INT32 || physical == PhysicalType.INT64;
        boolean bytes = physical == PhysicalType.BYTE_ARRAY || physical == PhysicalType.FIXED_LEN_BYTE_ARRAY;
        int length =
                physical == PhysicalType.FIXED_LEN_BYTE_ARRAY ? Objects.requireNonNullElse(element.typeLength(), 0) : 0;
        return switch (leaf.logicalType()) {
            // pyarrow gives no type to the elements of lists that are all empty, and stores them as INT32.
            case LogicalType.NullType _ ->
                leaf.maxRepetitionLevel() > 0 && physical == PhysicalType.INT32 ? DataType.INT32 : DataType.NULL;
            case LogicalType.IntType type when integer -> ForeignValues.integer(type.bitWidth(), type.isSigned());
            case LogicalType.DecimalType type
            when bytes && type.precision() > DataType.MAX_PRECISION -> DataType.DOUBLE;
            case LogicalType.DecimalType type
            when integer || bytes -> ForeignValues.decimal(type.precision(), type.scale());
            case LogicalType.DateType _ when integer -> DataType.DATE;
            case LogicalType.TimeType type when integer -> DataType.time(resolution(type.unit()));
            // The older annotation cannot say whether it means UTC, and is read without a zone.
            case LogicalType.TimestampType type
            when integer ->
                type.isAdjustedToUTC() && element.logicalType() != null
                        ? DataType.timestamp(resolution(type.unit()), "UTC")
                        : DataType.timestamp(resolution(type.unit()));
            case LogicalType.StringType _, LogicalType.EnumType _, LogicalType.JsonType _ when bytes -> DataType.STRING;
            case LogicalType.UuidType _ when length == 16 -> DataType.UUID;
            case LogicalType.Float16Type _ when length == 2 -> DataType.FLOAT16;
            case LogicalType.IntervalType _ when length == 12 -> DataType.INTERVAL;
            case null, default -> typeOf(physical);
        };
    }

    private static DataType typeOf(PhysicalType physical) {
        return switch (physical) {
            case BOOLEAN -> DataType.BOOLEAN;
            case INT32 -> DataType.INT32;
            case INT64 -> DataType.INT64;
            case INT96 -> DataType.TIMESTAMP;
            case FLOAT -> DataType.FLOAT;
            case DOUBLE -> DataType.DOUBLE;
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> DataType.BINARY;
        };
    }

    private static Resolution resolution(LogicalType.TimeUnit unit) {
        return switch (unit) {
            case MILLIS -> Resolution.MILLIS;
            case MICROS -> Resolution.MICROS;
            case NANOS -> Resolution.NANOS;
        };
    }
}
