package dev.bitloom.internal.arrow.ipc;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.jspecify.annotations.Nullable;

/** Reads the fields of an IPC schema. Arrow's own conversion refuses decimals of 32 and 64 bits, at any depth. */
final class IpcFields {
    private IpcFields() {}

    static Field read(org.apache.arrow.flatbuf.Field field) {
        if (!holdsNarrowDecimal(field)) {
            return Field.convertField(field);
        }
        Decimal narrow = narrowDecimal(field);
        ArrowType type = narrow == null
                ? ArrowType.getTypeForField(field)
                : new ArrowType.Decimal(narrow.precision(), narrow.scale(), narrow.bitWidth());
        Map<String, String> metadata = new LinkedHashMap<>();
        for (int i = 0; i < field.customMetadataLength(); i++) {
            var pair = field.customMetadata(i);
            metadata.put(Objects.requireNonNullElse(pair.key(), ""), Objects.requireNonNullElse(pair.value(), ""));
        }
        List<Field> children = IntStream.range(0, field.childrenLength())
                .mapToObj(i -> read(field.children(i)))
                .toList();
        return new Field(field.name(), new FieldType(field.nullable(), type, encoding(field), metadata), children);
    }

    /** Whether a field has more levels below it than these. */
    static boolean isDeeper(org.apache.arrow.flatbuf.Field field, int levels) {
        return levels < 0
                || IntStream.range(0, field.childrenLength()).anyMatch(i -> isDeeper(field.children(i), levels - 1));
    }

    static boolean hasUnknownType(org.apache.arrow.flatbuf.Field field) {
        return Byte.toUnsignedInt(field.typeType()) >= Type.names.length
                || IntStream.range(0, field.childrenLength()).anyMatch(i -> hasUnknownType(field.children(i)));
    }

    private static boolean holdsNarrowDecimal(org.apache.arrow.flatbuf.Field field) {
        return narrowDecimal(field) != null
                || IntStream.range(0, field.childrenLength()).anyMatch(i -> holdsNarrowDecimal(field.children(i)));
    }

    private static @Nullable Decimal narrowDecimal(org.apache.arrow.flatbuf.Field field) {
        Decimal decimal = field.typeType() == Type.Decimal ? (Decimal) field.type(new Decimal()) : null;
        return decimal != null && (decimal.bitWidth() == 32 || decimal.bitWidth() == 64) ? decimal : null;
    }

    private static @Nullable DictionaryEncoding encoding(org.apache.arrow.flatbuf.Field field) {
        var dictionary = field.dictionary();
        if (dictionary == null) {
            return null;
        }
        var index = dictionary.indexType();
        return new DictionaryEncoding(
                dictionary.id(),
                dictionary.isOrdered(),
                index == null ? null : new ArrowType.Int(index.bitWidth(), index.isSigned()));
    }
}
