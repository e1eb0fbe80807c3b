package dev.bitloom.internal.driver.parameter;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.driver.base.SqlErrors;
import dev.bitloom.internal.driver.result.ArrayValue;
import dev.bitloom.internal.driver.result.StructValue;
import dev.bitloom.internal.table.TypedParameter;
import dev.bitloom.internal.table.ZonedParameter;
import dev.bitloom.query.internal.seam.SqlValues;
import dev.bitloom.table.DataType;
import java.sql.Array;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Struct;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes arrays and structs for a caller, and turns them, lists and maps into the values of parameters. */
public final class NestedParameters {
    private NestedParameters() {}

    public static Array array(String elementType, @Nullable Object[] elements) throws SQLException {
        return new ArrayValue(type(elementType), Arrays.asList(elements.clone()), false);
    }

    public static Struct struct(String typeName, @Nullable Object[] attributes) throws SQLException {
        DataType type = type(typeName);
        if (type.kind() != DataType.Kind.STRUCT) {
            throw new SQLDataException(type + " is no type of the form STRUCT(name type, ...).", "22018");
        }
        return new StructValue(type, fields(type, Arrays.asList(attributes)));
    }

    private static DataType type(String name) throws SQLException {
        try {
            return SqlValues.type(name);
        } catch (BitloomException unknown) {
            throw SqlErrors.of(unknown);
        }
    }

    static boolean isNested(Object value) {
        return value instanceof Array
                || value instanceof Struct
                || value instanceof Collection
                || value instanceof Map
                || (value.getClass().isArray() && !(value instanceof byte[]));
    }

    /** A nested value, in which a {@code Timestamp} is both a local time and an instant, as it is by itself. */
    static Object of(Object nested) throws SQLException {
        Reading local = new Reading(false);
        Object value = Objects.requireNonNull(local.of(nested));
        return local.ambiguous
                ? new ZonedParameter(value, Objects.requireNonNull(new Reading(true).of(nested)))
                : value;
    }

    /** One of the two ways to read the timestamps of a value whose type is not given. */
    private static final class Reading {
        private final boolean instants;
        private boolean ambiguous;

        Reading(boolean instants) {
            this.instants = instants;
        }

        @Nullable
        Object of(@Nullable Object value) throws SQLException {
            if (value == null || !isNested(value)) {
                Object single = ParameterValues.of(value, null);
                ambiguous |= single instanceof ZonedParameter;
                return single instanceof ZonedParameter both ? (instants ? both.instant() : both.local()) : single;
            }
            if (value instanceof Struct struct) {
                DataType type = struct instanceof StructValue own ? own.type() : type(struct.getSQLTypeName());
                return new TypedParameter(type, Objects.requireNonNull(as(type, struct)));
            }
            if (value instanceof ArrayValue(DataType element, List<?> values, boolean exact)
                    && (exact || element.isNested() || element.zone().isPresent())) {
                DataType type = DataType.list(element);
                return new TypedParameter(type, Objects.requireNonNull(as(type, values)));
            }
            if (value instanceof Map<?, ?> map) {
                Map<@Nullable Object, @Nullable Object> converted = new LinkedHashMap<>();
                for (Map.Entry<?, ?> entry : map.entrySet()) {
                    converted.put(of(entry.getKey()), of(entry.getValue()));
                }
                return converted;
            }
            List<@Nullable Object> converted = new ArrayList<>();
            for (Object element : elements(value)) {
                converted.add(of(element));
            }
            return converted;
        }
    }

    /** A value in the classes that a table takes for a type. What does not suit the type fails when it is bound. */
    private static @Nullable Object as(DataType type, @Nullable Object value) throws SQLException {
        if (value == null || !isNested(value) || !type.isNested()) {
            Object single = ParameterValues.of(value, null);
            return single instanceof ZonedParameter both
                    ? (type.zone().isPresent() ? both.instant() : both.local())
                    : single;
        }
        if (type.kind() == DataType.Kind.STRUCT) {
            return value instanceof StructValue own ? own.fields() : fields(type, value);
        }
        if (value instanceof Map<?, ?> map) {
            Map<@Nullable Object, @Nullable Object> converted = new LinkedHashMap<>();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                converted.put(
                        as(type.children().getFirst(), entry.getKey()),
                        as(type.children().getLast(), entry.getValue()));
            }
            return converted;
        }
        List<@Nullable Object> converted = new ArrayList<>();
        for (Object element : elements(value)) {
            converted.add(as(type.children().getFirst(), element));
        }
        return converted;
    }

    private static Map<String, @Nullable Object> fields(DataType type, Object struct) throws SQLException {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        if (struct instanceof Map<?, ?> named) {
            for (Map.Entry<?, ?> entry : named.entrySet()) {
                String name = String.valueOf(entry.getKey());
                int index = type.indexOf(name);
                fields.put(
                        name, index < 0 ? entry.getValue() : as(type.children().get(index), entry.getValue()));
            }
            return fields;
        }
        List<?> values = elements(struct);
        if (values.size() != type.fields().size()) {
            throw new SQLDataException(values.size() + " values are given for " + type + ".", "22018");
        }
        for (int i = 0; i < values.size(); i++) {
            fields.put(type.fields().get(i).name(), as(type.children().get(i), values.get(i)));
        }
        return fields;
    }

    private static List<?> elements(Object value) throws SQLException {
        return switch (value) {
            case ArrayValue own -> own.values();
            case Array array -> elements(array.getArray());
            case Struct struct -> elements(struct.getAttributes());
            case Collection<?> collection -> new ArrayList<>(collection);
            default ->
                IntStream.range(0, java.lang.reflect.Array.getLength(value))
                        .mapToObj(i -> java.lang.reflect.Array.get(value, i))
                        .toList();
        };
    }
}
