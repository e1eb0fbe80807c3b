package dev.bitloom.internal.files.scan;

import dev.bitloom.query.internal.seam.SqlValues;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one type of a column whose files disagree, as under DuckDB's {@code union_by_name}. */
final class TypeWidening {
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

    private TypeWidening() {}

    /** Null where the values of one are no values of the other, as with a date and a number. */
    static @Nullable DataType common(DataType left, DataType right) {
        if (left.equals(right)
                || left.kind() == DataType.Kind.UNSUPPORTED
                || right.kind() == DataType.Kind.UNSUPPORTED) {
            return right.kind() == DataType.Kind.UNSUPPORTED && left.kind() != right.kind() ? right : left;
        }
        DataType type = widen(left, right);
        return type == null ? widen(right, left) : type;
    }

    // Each pair is handled in one order.
    private static @Nullable DataType widen(DataType from, DataType to) {
        if (from.kind() == DataType.Kind.NULL || (from.kind() == DataType.Kind.BOOLEAN && to.isNumeric())) {
            return to;
        }
        if (from.isInteger() && to.isInteger()) {
            // Signed types are at even positions, and the next of them holds an unsigned type.
            int wider = Math.max(INTEGERS.indexOf(from), INTEGERS.indexOf(to));
            return INTEGERS.get(Math.min(
                    INTEGERS.size() - 1, wider + (wider & 1 & (INTEGERS.indexOf(from) ^ INTEGERS.indexOf(to)))));
        }
        if (to.isFloatingPoint() && from.isNumeric()) {
            return FLOATS.get(Math.max(from.isFloatingPoint() ? FLOATS.indexOf(from) : 1, FLOATS.indexOf(to)));
        }
        return switch (to.kind()) {
            case DECIMAL -> from.isInteger() || from.kind() == to.kind() ? decimal(from, to) : null;
            case STRING ->
                switch (from.kind()) {
                    case BINARY, UUID, LIST, STRUCT, MAP -> null;
                    default -> to;
                };
            case BINARY, UUID ->
                from.kind() == DataType.Kind.STRING
                                || (from.kind() == DataType.Kind.BINARY && to.kind() == DataType.Kind.UUID)
                        ? to
                        : null;
            case TIMESTAMP ->
                from.kind() == DataType.Kind.DATE || from.kind() == to.kind() ? timestamp(from, to) : null;
            case TIME, DURATION ->
                from.kind() == to.kind() && from.resolution().compareTo(to.resolution()) < 0 ? to : null;
            case INTERVAL -> from.kind() == DataType.Kind.DURATION ? to : null;
            case LIST, STRUCT, MAP ->
                from.kind() == to.kind() ? SqlValues.commonNested(from, to, TypeWidening::common) : null;
            default -> null;
        };
    }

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

    private static DataType decimal(DataType from, DataType to) {
        int whole = Math.max(wholeDigits(from), wholeDigits(to));
        int scale = from.isInteger()
                ? to.scale()
                : Math.min(Math.max(from.scale(), to.scale()), DataType.MAX_PRECISION - whole);
        return DataType.decimal(Math.min(DataType.MAX_PRECISION, whole + scale), scale);
    }

    private static DataType timestamp(DataType from, DataType to) {
        Resolution own = from.kind() == DataType.Kind.DATE ? Resolution.MICROS : from.resolution();
        Resolution finer = own.compareTo(to.resolution()) > 0 ? own : to.resolution();
        boolean both = from.zone().isPresent() && to.zone().isPresent();
        Optional<String> zone = finer == Resolution.NANOS && !both
                ? Optional.empty()
                : from.zone().or(to::zone);
        return zone.map(name -> DataType.timestamp(finer, name)).orElseGet(() -> DataType.timestamp(finer));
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
