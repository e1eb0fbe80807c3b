package dev.bitloom.query.internal.value;

import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import dev.bitloom.table.Resolution;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The type that values of two types are both converted to. Numbers, times and nested types follow one set of rules. The
 * constants are the places where types meet, and every difference between them is a test of {@code this} below.
 */
public enum CommonType {
    /** The results of a CASE, the arguments of a function like coalesce, and the columns of a set operation. */
    RESULT,
    /** The sides of {@code <} and its kin. Decimals keep every digit after the point, and a boolean meets any number. */
    ORDERING,
    /** The sides of {@code =} and IN. As {@link #ORDERING}, but a string is converted to the other side's type. */
    EQUALITY,
    /**
     * A column whose files disagree, as under DuckDB's {@code union_by_name}. Nobody can put a CAST between files, so more
     * pairs are accepted: text takes in most types, and a boolean meets any number. A time zone keeps its name.
     */
    FILES,
    /**
     * The elements of a Java list or map that is bound to a parameter. The values are at hand, and each is converted
     * exactly or refused. So this never fails: it gives the widest type of the first element's family.
     */
    PARAMETER;

    private static final List<DataType> SIGNED =
            List.of(DataType.INT16, DataType.INT32, DataType.INT64, DataType.INT128);

    /** The type that expressions compute in. It differs for the types that can only be stored. */
    public static DataType computable(DataType type) {
        return switch (type.kind()) {
            case FLOAT16 -> DataType.FLOAT;
            case DURATION -> DataType.INTERVAL;
            case TIME -> type.resolution() == Resolution.NANOS ? type : DataType.TIME;
            default -> type;
        };
    }

    /** The narrowest decimal that holds every value of an integer or decimal type. */
    public static DataType asDecimal(DataType type) {
        int digits = switch (type.kind()) {
            case DECIMAL -> type.precision();
            case INT8, UINT8 -> 3;
            case INT16, UINT16 -> 5;
            case INT32, UINT32 -> 10;
            case INT64 -> 19;
            case UINT64 -> 20;
            default -> DataType.MAX_PRECISION;
        };
        return DataType.decimal(digits, type.scale());
    }

    /** Null if the two types cannot be mixed here. */
    public @Nullable DataType of(DataType a, DataType b) {
        if (a.isNested() && a.kind() == b.kind() && (this == PARAMETER || !a.equals(b))) {
            return NestedTypes.common(a, b, this::ofChildren);
        }
        if (this == PARAMETER) {
            return ofElements(a, b);
        }
        if (a.equals(b) || b.kind() == Kind.NULL) {
            return a;
        }
        if (a.kind() == Kind.NULL) {
            return b;
        }
        if (this == FILES && (a.kind() == Kind.UNSUPPORTED || b.kind() == Kind.UNSUPPORTED)) {
            return a.kind() == Kind.UNSUPPORTED ? a : b;
        }
        if (this == EQUALITY && (a.kind() == Kind.STRING || b.kind() == Kind.STRING)) {
            return a.kind() == Kind.STRING ? b : a;
        }
        if (a.isNumeric() && b.isNumeric()) {
            return numbers(a, b);
        }
        DataType type = absorbing(a, b);
        type = type == null ? absorbing(b, a) : type;
        return type == null ? times(a, b) : type;
    }

    private @Nullable DataType ofChildren(DataType a, DataType b) {
        return this == FILES || this == PARAMETER ? of(a, b) : of(computable(a), computable(b));
    }

    private DataType numbers(DataType a, DataType b) {
        if (a.isFloatingPoint() || b.isFloatingPoint()) {
            return a.kind() == Kind.DOUBLE || b.kind() == Kind.DOUBLE ? DataType.DOUBLE : DataType.FLOAT;
        }
        if (a.isInteger() && b.isInteger()) {
            List<DataType> candidates = new ArrayList<>(List.of(a, b));
            candidates.addAll(SIGNED);
            candidates.removeIf(type -> !IntDomain.of(type).contains(IntDomain.of(a))
                    || !IntDomain.of(type).contains(IntDomain.of(b)));
            return candidates.getFirst();
        }
        int whole = Math.max(asDecimal(a).precision() - a.scale(), asDecimal(b).precision() - b.scale());
        int scale = Math.max(a.scale(), b.scale());
        // Where two decimals need more than 38 digits, a comparison must not round, but a value gives up its last
        // digits.
        if ((this == RESULT || this == FILES) && !a.isInteger() && !b.isInteger()) {
            scale = Math.min(scale, DataType.MAX_PRECISION - whole);
        }
        return DataType.decimal(Math.min(DataType.MAX_PRECISION, whole + scale), scale);
    }

    /** The first type, if it takes in values of the second although that is of another family; or else null. */
    private @Nullable DataType absorbing(DataType type, DataType other) {
        Kind kind = other.kind();
        if (kind == Kind.BOOLEAN && type.isNumeric()) {
            return type.isInteger() || this != RESULT ? type : null;
        }
        boolean absorbs = this == FILES
                && switch (type.kind()) {
                    case STRING -> kind != Kind.BINARY && kind != Kind.UUID && !other.isNested();
                    case BINARY -> kind == Kind.STRING;
                    case UUID -> kind == Kind.STRING || kind == Kind.BINARY;
                    case INTERVAL -> kind == Kind.DURATION;
                    default -> false;
                };
        return absorbs ? type : null;
    }

    private @Nullable DataType times(DataType a, DataType b) {
        if (a.kind() == Kind.DATE || b.kind() == Kind.DATE) {
            DataType other = a.kind() == Kind.DATE ? b : a;
            if (other.kind() != Kind.TIMESTAMP) {
                return null;
            }
            // Among files, a date counts as a timestamp in microseconds.
            return this == FILES ? timestamps(DataType.TIMESTAMP, other) : other;
        }
        if (a.kind() != b.kind()) {
            return null;
        }
        return switch (a.kind()) {
            case TIMESTAMP -> timestamps(a, b);
            case TIME -> DataType.time(finer(a, b));
            case DURATION -> this == FILES ? DataType.duration(finer(a, b)) : null;
            default -> null;
        };
    }

    private DataType timestamps(DataType a, DataType b) {
        Resolution finer = finer(a, b);
        Optional<String> zone = a.zone().isPresent() ? a.zone() : b.zone();
        // Among files, nanoseconds have a zone only if both sides do.
        if (zone.isEmpty()
                || (this == FILES
                        && finer == Resolution.NANOS
                        && a.zone().isPresent() != b.zone().isPresent())) {
            return DataType.timestamp(finer);
        }
        return DataType.timestamp(finer, this == FILES ? zone.get() : "UTC");
    }

    private static Resolution finer(DataType a, DataType b) {
        return a.resolution().compareTo(b.resolution()) > 0 ? a.resolution() : b.resolution();
    }

    private static DataType ofElements(DataType a, DataType b) {
        if (a.kind() == Kind.DECIMAL || b.kind() == Kind.DECIMAL) {
            return DataType.decimal(DataType.MAX_PRECISION, Math.max(a.scale(), b.scale()));
        }
        boolean finer = a.kind() == b.kind()
                && (a.kind() == Kind.TIME || a.kind() == Kind.TIMESTAMP)
                && b.resolution() == Resolution.NANOS;
        DataType type = a.kind() == Kind.NULL || finer || (a.isNumeric() && b.kind() == Kind.DOUBLE) ? b : a;
        return type.isInteger() && type.kind() != Kind.INT128 ? DataType.INT64 : type;
    }
}
