package dev.bitloom.internal.arrow.type;

import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.IntervalUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.jspecify.annotations.Nullable;

/**
 * Arrow's fields as columns, and back. Where several Arrow types share one of ours, the column's metadata says which it
 * was, so that it leaves as it came.
 */
public final class ArrowTypes {
    private static final String PREFIX = "bitloom:";
    private static final String FORM = PREFIX + "arrow";
    private static final String ENTRIES_NAME = PREFIX + "entries-name";
    private static final String EXTENSION = "ARROW:extension:name";
    static final String UUID_EXTENSION = "arrow.uuid";
    private static final String FIXED = "fixed ";

    private ArrowTypes() {}

    public static ArrowType storage(ArrowType type) {
        return type instanceof ArrowType.ExtensionType extension ? extension.storageType() : type;
    }

    /** The column of a field. {@code valuesOf} gives the field of the entries of a dictionary-encoded one. */
    public static Column column(Field field, UnaryOperator<Field> valuesOf) {
        Map<String, String> metadata = new LinkedHashMap<>(field.getMetadata());
        metadata.keySet().removeIf(key -> key.startsWith(PREFIX));
        Field values = field.getDictionary() == null ? field : valuesOf.apply(field);
        boolean nullable = field.isNullable() || field.getDictionary() != null;
        if (values.getType() instanceof ArrowType.RunEndEncoded) {
            Column runs = column(values.getChildren().get(1), valuesOf);
            metadata.putAll(runs.metadata());
            return new Column(name(field), runs.type(), nullable || runs.nullable(), metadata);
        }
        DataType type = typeOf(values, valuesOf, metadata);
        String form = formOf(storage(values.getType()));
        if (form != null && type.kind() != DataType.Kind.UUID) {
            metadata.put(FORM, form);
        }
        return new Column(name(field), type, nullable, metadata);
    }

    private static String name(Field field) {
        return Objects.requireNonNullElse(field.getName(), "");
    }

    private static DataType typeOf(Field field, UnaryOperator<Field> valuesOf, Map<String, String> metadata) {
        String extension = field.getType() instanceof ArrowType.ExtensionType known
                ? known.extensionName()
                : metadata.get(EXTENSION);
        return switch (storage(field.getType())) {
            case ArrowType.Null _ -> DataType.NULL;
            case ArrowType.Bool _ -> DataType.BOOLEAN;
            case ArrowType.Int type -> ForeignValues.integer(type.getBitWidth(), type.getIsSigned());
            case ArrowType.FloatingPoint type ->
                switch (type.getPrecision()) {
                    case HALF -> DataType.FLOAT16;
                    case SINGLE -> DataType.FLOAT;
                    case DOUBLE -> DataType.DOUBLE;
                };
            case ArrowType.Decimal type -> ForeignValues.decimal(type.getPrecision(), type.getScale());
            case ArrowType.Date _ -> DataType.DATE;
            case ArrowType.Time type -> DataType.time(resolution(type.getUnit()));
            case ArrowType.Timestamp type ->
                type.getTimezone() == null || type.getTimezone().isEmpty()
                        ? DataType.timestamp(resolution(type.getUnit()))
                        : DataType.timestamp(resolution(type.getUnit()), type.getTimezone());
            case ArrowType.Duration type -> DataType.duration(resolution(type.getUnit()));
            case ArrowType.Interval _ -> DataType.INTERVAL;
            case ArrowType.Utf8 _, ArrowType.LargeUtf8 _, ArrowType.Utf8View _ -> DataType.STRING;
            case ArrowType.FixedSizeBinary type
            when type.getByteWidth() == 16 && UUID_EXTENSION.equals(extension) -> {
                metadata.keySet().removeIf(key -> key.startsWith("ARROW:extension:"));
                yield DataType.UUID;
            }
            case ArrowType.Binary _, ArrowType.LargeBinary _, ArrowType.BinaryView _, ArrowType.FixedSizeBinary _ ->
                DataType.BINARY;
            case ArrowType.List _,
                    ArrowType.LargeList _,
                    ArrowType.FixedSizeList _,
                    ArrowType.ListView _,
                    ArrowType.LargeListView _ ->
                ForeignValues.list(children(field, DataType.Kind.LIST, valuesOf, metadata)
                        .getFirst()
                        .type());
            case ArrowType.Struct _ -> ForeignValues.struct(children(field, DataType.Kind.STRUCT, valuesOf, metadata));
            case ArrowType.Map _ -> {
                Field entries = field.getChildren().getFirst();
                if (!name(entries).equals("entries")) {
                    metadata.put(ENTRIES_NAME, name(entries));
                }
                List<Column> pair = children(entries, DataType.Kind.MAP, valuesOf, metadata);
                yield ForeignValues.map(pair.get(0).type(), pair.get(1).type());
            }
            case ArrowType other ->
                DataType.unsupported(other.getTypeID().name().toUpperCase(Locale.ROOT));
        };
    }

    /** The children of a field. Whatever Bitloom's types cannot express about them is kept in the column's metadata. */
    private static List<Column> children(
            Field field, DataType.Kind kind, UnaryOperator<Field> valuesOf, Map<String, String> metadata) {
        List<Column> children = new ArrayList<>();
        for (Field stored : field.getChildren()) {
            Column child = column(stored, valuesOf);
            String prefix = prefix(kind, children.size());
            if (kind != DataType.Kind.STRUCT && !child.name().equals(usualName(kind, children.size()))) {
                metadata.put(prefix + "-name", child.name());
            }
            if (!child.nullable() && !isKey(kind, children.size())) {
                metadata.put(prefix + "-required", "true");
            }
            child.metadata().forEach((key, value) -> metadata.put(prefix + ":" + key, value));
            children.add(child);
        }
        return children;
    }

    private static String prefix(DataType.Kind kind, int child) {
        return PREFIX + (kind == DataType.Kind.LIST ? "element" : "field" + child);
    }

    private static String usualName(DataType.Kind kind, int child) {
        return kind == DataType.Kind.LIST ? "item" : child == 0 ? "key" : "value";
    }

    private static boolean isKey(DataType.Kind kind, int child) {
        return kind == DataType.Kind.MAP && child == 0;
    }

    private static Field child(Column column, int index) {
        DataType.Kind kind = column.type().kind();
        String prefix = prefix(kind, index);
        Map<String, String> metadata = new LinkedHashMap<>();
        column.metadata().forEach((key, value) -> {
            if (key.startsWith(prefix + ":")) {
                metadata.put(key.substring(prefix.length() + 1), value);
            }
        });
        String name = kind == DataType.Kind.STRUCT
                ? column.type().fields().get(index).name()
                : column.metadata().getOrDefault(prefix + "-name", usualName(kind, index));
        boolean required = isKey(kind, index) || column.metadata().containsKey(prefix + "-required");
        return field(new Column(name, column.type().children().get(index), !required, metadata));
    }

    private static @Nullable String formOf(ArrowType arrow) {
        return switch (arrow) {
            case ArrowType.LargeUtf8 _, ArrowType.LargeBinary _, ArrowType.LargeList _ -> "large";
            case ArrowType.Utf8View _, ArrowType.BinaryView _, ArrowType.ListView _ -> "view";
            case ArrowType.LargeListView _ -> "large view";
            case ArrowType.Map type when type.getKeysSorted() -> "sorted";
            case ArrowType.FixedSizeBinary type -> FIXED + type.getByteWidth();
            case ArrowType.FixedSizeList type -> FIXED + type.getListSize();
            case ArrowType.Date type when type.getUnit() != DateUnit.DAY -> "large";
            case ArrowType.Decimal type when type.getBitWidth() == 256 -> "large";
            case ArrowType.Interval type
            when type.getUnit() != IntervalUnit.MONTH_DAY_NANO -> type.getUnit().name();
            default -> null;
        };
    }

    // Both enums run from seconds to nanoseconds.
    private static Resolution resolution(org.apache.arrow.vector.types.TimeUnit unit) {
        return Resolution.values()[unit.ordinal()];
    }

    private static org.apache.arrow.vector.types.TimeUnit unit(DataType type) {
        return org.apache.arrow.vector.types.TimeUnit.values()[type.resolution().ordinal()];
    }

    public static org.apache.arrow.vector.types.pojo.Schema schema(Schema schema) {
        return new org.apache.arrow.vector.types.pojo.Schema(
                schema.columns().stream().map(ArrowTypes::field).toList(), schema.metadata());
    }

    static Field field(Column column) {
        Map<String, String> metadata = new LinkedHashMap<>(column.metadata());
        metadata.keySet().removeIf(key -> key.startsWith(PREFIX));
        List<Field> children = IntStream.range(0, column.type().children().size())
                .mapToObj(i -> child(column, i))
                .toList();
        if (column.type().kind() == DataType.Kind.MAP) {
            children = List.of(new Field(
                    column.metadata().getOrDefault(ENTRIES_NAME, "entries"),
                    FieldType.notNullable(ArrowType.Struct.INSTANCE),
                    children));
        } else if (column.type().kind() == DataType.Kind.UUID) {
            metadata.put(EXTENSION, UUID_EXTENSION);
            metadata.put("ARROW:extension:metadata", "");
        }
        ArrowType type = arrowType(column.type(), column.metadata().getOrDefault(FORM, ""));
        return new Field(column.name(), new FieldType(column.nullable(), type, null, metadata), children);
    }

    private static ArrowType arrowType(DataType type, String form) {
        boolean large = form.startsWith("large");
        boolean view = form.endsWith("view");
        int fixed = form.matches(FIXED + "\\d{1,9}") ? Integer.parseInt(form.substring(FIXED.length())) : -1;
        return switch (type.kind()) {
            case NULL, UNSUPPORTED -> ArrowType.Null.INSTANCE;
            case BOOLEAN -> ArrowType.Bool.INSTANCE;
            case INT8, UINT8 -> new ArrowType.Int(8, type.kind() == DataType.Kind.INT8);
            case INT16, UINT16 -> new ArrowType.Int(16, type.kind() == DataType.Kind.INT16);
            case INT32, UINT32 -> new ArrowType.Int(32, type.kind() == DataType.Kind.INT32);
            case INT64, UINT64 -> new ArrowType.Int(64, type.kind() == DataType.Kind.INT64);
            case INT128 -> new ArrowType.Decimal(DataType.MAX_PRECISION, 0, 128);
            case FLOAT16 -> new ArrowType.FloatingPoint(FloatingPointPrecision.HALF);
            case FLOAT -> new ArrowType.FloatingPoint(FloatingPointPrecision.SINGLE);
            case DOUBLE -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
            case DECIMAL -> new ArrowType.Decimal(type.precision(), type.scale(), large ? 256 : 128);
            case DATE -> new ArrowType.Date(large ? DateUnit.MILLISECOND : DateUnit.DAY);
            case TIME -> new ArrowType.Time(unit(type), type.resolution().perSecond() <= 1000 ? 32 : 64);
            case TIMESTAMP -> new ArrowType.Timestamp(unit(type), type.zone().orElse(null));
            case DURATION -> new ArrowType.Duration(unit(type));
            case INTERVAL ->
                new ArrowType.Interval(Stream.of(IntervalUnit.values())
                        .filter(unit -> unit.name().equals(form))
                        .findFirst()
                        .orElse(IntervalUnit.MONTH_DAY_NANO));
            case STRING -> large ? new ArrowType.LargeUtf8() : view ? new ArrowType.Utf8View() : new ArrowType.Utf8();
            case BINARY ->
                fixed >= 0
                        ? new ArrowType.FixedSizeBinary(fixed)
                        : large
                                ? new ArrowType.LargeBinary()
                                : view ? new ArrowType.BinaryView() : new ArrowType.Binary();
            case UUID -> new ArrowType.FixedSizeBinary(16);
            case LIST -> fixed >= 0 ? new ArrowType.FixedSizeList(fixed) : listType(large, view);
            case STRUCT -> ArrowType.Struct.INSTANCE;
            case MAP -> new ArrowType.Map(form.equals("sorted"));
        };
    }

    private static ArrowType listType(boolean large, boolean view) {
        if (view) {
            return large ? new ArrowType.LargeListView() : new ArrowType.ListView();
        }
        return large ? new ArrowType.LargeList() : new ArrowType.List();
    }
}
