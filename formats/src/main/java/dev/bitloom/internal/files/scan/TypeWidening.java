package dev.bitloom.internal.files.scan;

import dev.bitloom.query.internal.seam.SqlValues;
import dev.bitloom.table.DataType;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What it means for the values of one file that their column has a wider type in the table. */
final class TypeWidening {
    private TypeWidening() {}

    /** The type of a nested type's child in a narrower type of its kind, or the null type if that lacks it. */
    private static DataType counterpart(DataType from, DataType to, int child) {
        int index = to.kind() == DataType.Kind.STRUCT
                ? from.indexOf(to.fields().get(child).name())
                : child;
        return index < 0 ? DataType.NULL : from.children().get(index);
    }

    private static int wholeDigits(DataType type) {
        DataType decimal = SqlValues.asDecimal(type);
        return decimal.precision() - decimal.scale();
    }

    /** Whether the values of a type are those of the wider one as they are stored. */
    static boolean keepsBits(DataType from, DataType to) {
        boolean exact =
                from.isInteger() || from.kind() == DataType.Kind.BOOLEAN || from.kind() == DataType.Kind.DECIMAL;
        return from.equals(to)
                || switch (to.kind()) {
                    case FLOAT, DOUBLE -> from.isFloatingPoint();
                    case DECIMAL -> exact && from.scale() == to.scale() && from.kind() != DataType.Kind.INT128;
                    case TIMESTAMP -> from.kind() == to.kind() && from.resolution() == to.resolution();
                    case BINARY -> from.kind() == DataType.Kind.STRING;
                    case LIST -> keepsBits(from.element(), to.element());
                    default -> to.isInteger() && exact;
                };
    }

    /** What may happen to a value on its way to the wider type, or null if it stays what it is. */
    static @Nullable String risk(DataType from, DataType to) {
        if (from.equals(to) || from.kind() == DataType.Kind.NULL) {
            return null;
        }
        return switch (to.kind()) {
            case FLOAT, DOUBLE ->
                from.kind() == DataType.Kind.DECIMAL
                                || (from.isInteger() && wholeDigits(from) > (to.kind() == DataType.Kind.FLOAT ? 7 : 15))
                        ? "numbers may be rounded"
                        : null;
            case DECIMAL -> from.scale() > to.scale() ? "numbers may be rounded" : null;
            case LIST, STRUCT, MAP ->
                IntStream.range(0, to.children().size())
                        .mapToObj(i ->
                                risk(counterpart(from, to, i), to.children().get(i)))
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
            case STRING -> "the values compare and sort as text";
            case BINARY -> "the text is taken as its UTF-8 bytes";
            case TIMESTAMP ->
                from.zone().isPresent() != to.zone().isPresent() ? "times without a zone are taken as UTC" : null;
            default -> from.kind() == DataType.Kind.BOOLEAN ? "true is 1 and false is 0" : null;
        };
    }
}
