package dev.bitloom.internal.driver.result;

import dev.bitloom.table.DataType;
import java.sql.Struct;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A struct as JDBC sees it. */
public record StructValue(DataType type, Map<?, ?> fields) implements Struct {
    /** A value as JDBC gives it inside an array, a struct or a map. */
    static @Nullable Object of(DataType type, @Nullable Object value) {
        if (value instanceof Map<?, ?> map && type.kind() == DataType.Kind.MAP) {
            Map<@Nullable Object, @Nullable Object> converted = new LinkedHashMap<>();
            map.forEach((key, entry) -> converted.put(
                    of(type.children().get(0), key), of(type.children().get(1), entry)));
            return converted;
        }
        return switch (value) {
            case List<?> list -> new ArrayValue(type.element(), list, true);
            case Map<?, ?> struct -> new StructValue(type, struct);
            case LocalDateTime time -> Timestamp.valueOf(time);
            case null, default -> value;
        };
    }

    @Override
    public String getSQLTypeName() {
        return type.toString();
    }

    @Override
    public Object[] getAttributes() {
        return type.fields().stream()
                .map(field -> of(field.type(), fields.get(field.name())))
                .toArray();
    }

    @Override
    public Object[] getAttributes(Map<String, Class<?>> map) {
        return getAttributes();
    }

    @Override
    public String toString() {
        return fields.toString();
    }
}
