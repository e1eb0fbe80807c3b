package dev.bitloom.internal.arrow.type;

import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.Base64;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;

/**
 * The Arrow schema for the footer of a Parquet file that Bitloom writes. Readers decode the pages by it, so it gives the
 * types as they are stored, and not as they came from Arrow.
 */
public final class ParquetArrowSchema {
    private static final int INTERVAL_BYTES = 12;

    private ParquetArrowSchema() {}

    /** The value for {@link EmbeddedSchema#KEY}, given which columns have a null. It needs none of Arrow's JVM flags. */
    public static String encode(Schema schema, BitSet withNulls) {
        List<Field> fields = new ArrayList<>();
        for (int i = 0; i < schema.size(); i++) {
            Field field = ArrowTypes.field(schema.column(i));
            fields.add(stored(field, field.isNullable(), withNulls.get(i)));
        }
        return Base64.getEncoder()
                .encodeToString(
                        new org.apache.arrow.vector.types.pojo.Schema(fields, schema.metadata()).serializeAsMessage());
    }

    private static Field stored(Field field, boolean optional, boolean mayHaveNulls) {
        boolean uuid = field.getMetadata().containsValue(ArrowTypes.UUID_EXTENSION);
        ArrowType type = uuid ? field.getType() : stored(field.getType(), mayHaveNulls);
        List<Field> children = new ArrayList<>();
        for (Field child : field.getChildren()) {
            children.add(type instanceof ArrowType.Map ? entries(child) : stored(child, true, true));
        }
        Map<String, String> metadata = new LinkedHashMap<>(field.getMetadata());
        // An extension type is defined on one storage type.
        if (!type.equals(field.getType()) || !types(children).equals(types(field.getChildren()))) {
            metadata.keySet().removeIf(key -> key.startsWith("ARROW:extension:"));
        }
        return new Field(
                field.getName(),
                new FieldType(optional || type instanceof ArrowType.Null, type, null, metadata),
                children);
    }

    // Within a column, only the entries and the keys of a map are written as required.
    private static Field entries(Field entries) {
        List<Field> pair = entries.getChildren();
        return new Field(
                entries.getName(),
                entries.getFieldType(),
                List.of(stored(pair.get(0), false, true), stored(pair.get(1), true, true)));
    }

    private static List<Object> types(List<Field> fields) {
        return fields.stream()
                .<Object>map(field -> List.of(field.getType(), types(field.getChildren())))
                .toList();
    }

    private static ArrowType stored(ArrowType type, boolean mayHaveNulls) {
        return switch (type) {
            case ArrowType.Interval _ -> new ArrowType.FixedSizeBinary(INTERVAL_BYTES);
            case ArrowType.FixedSizeBinary _, ArrowType.BinaryView _ -> new ArrowType.Binary();
            case ArrowType.Utf8View _ -> new ArrowType.Utf8();
            case ArrowType.ListView _ -> new ArrowType.List();
            case ArrowType.LargeListView _ -> new ArrowType.LargeList();
            // A null list has no entries in Parquet, and pyarrow then finds it too short.
            case ArrowType.FixedSizeList _ when mayHaveNulls -> new ArrowType.List();
            case ArrowType.Date _ -> new ArrowType.Date(DateUnit.DAY);
            case ArrowType.Decimal decimal -> new ArrowType.Decimal(decimal.getPrecision(), decimal.getScale(), 128);
            case ArrowType.Time time
            when time.getUnit() == TimeUnit.SECOND -> new ArrowType.Time(TimeUnit.MILLISECOND, 32);
            case ArrowType.Timestamp time
            when time.getUnit() == TimeUnit.SECOND -> new ArrowType.Timestamp(TimeUnit.MILLISECOND, time.getTimezone());
            default -> type;
        };
    }
}
