package dev.bitloom.query.internal.function.cast;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.NestedTypes;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import dev.bitloom.table.Resolution;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** DuckDB's rules for bringing values of different types together. */
public final class TypeCoercion {
    /** The type of an instant, shown and taken apart in UTC. */
    public static final DataType ZONED = DataType.timestamp(Resolution.MICROS, "UTC");

    private static final List<DataType> SIGNED =
            List.of(DataType.INT16, DataType.INT32, DataType.INT64, DataType.INT128);

    private TypeCoercion() {}

    /** Brings the types that can be stored but not computed with to those that can. */
    public static Expr operand(Expr expr) {
        return switch (expr.kind()) {
            case FLOAT16 -> Casts.cast(expr, DataType.FLOAT);
            case DURATION -> Casts.cast(expr, DataType.INTERVAL);
            case TIME -> expr.type().resolution() == Resolution.NANOS ? expr : Casts.cast(expr, DataType.TIME);
            default -> expr;
        };
    }

    /** Whether an expression takes any type: NULL, or a string written in the query. */
    public static boolean open(Expr expr) {
        return expr.kind() == Kind.NULL || (expr.flexible() && expr.kind() == Kind.STRING);
    }

    /** Whether a function that wants the type accepts the expression without a CAST. */
    public static boolean converts(Expr expr, DataType to) {
        DataType from = expr.type();
        if (from.equals(to) || open(expr)) {
            return true;
        }
        return switch (to.kind()) {
            case DOUBLE -> from.isNumeric();
            case FLOAT, DECIMAL -> from.isInteger() || from.kind() == Kind.DECIMAL;
            case TIMESTAMP -> from.kind() == Kind.DATE || from.kind() == Kind.TIMESTAMP;
            default ->
                to.isInteger()
                        && from.isInteger()
                        && (fits(expr, to) || IntDomain.of(to).contains(IntDomain.of(from)));
        };
    }

    private static boolean fits(Expr literal, DataType type) {
        return literal.flexible()
                && literal.type().isInteger()
                && type.isInteger()
                && IntDomain.of(type).contains((Ints) literal.value(), 0);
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

    /** The type in which an operator works on two integers. */
    public static DataType integers(FunctionCall call) {
        Expr left = call.get(0);
        Expr right = call.get(1);
        if (open(left) && open(right)) {
            if (left.kind() != Kind.NULL || right.kind() != Kind.NULL) {
                throw call.mismatch();
            }
            return DataType.INT64;
        }
        if (left.flexible() != right.flexible()
                && left.type().isInteger()
                && right.type().isInteger()) {
            Expr literal = left.flexible() ? left : right;
            DataType other = (left.flexible() ? right : left).type();
            if (fits(literal, other)) {
                return other;
            }
        }
        for (DataType type : List.of(left.type(), right.type(), DataType.INT64, DataType.INT128)) {
            if (type.isInteger() && converts(widening(left), type) && converts(widening(right), type)) {
                return type;
            }
        }
        throw call.mismatch();
    }

    private static Expr widening(Expr expr) {
        return open(expr) ? expr : expr.firm();
    }

    /** The type that the results of a CASE, or the arguments of a function like coalesce, are all cast to. */
    public static DataType common(String construct, List<Expr> parts) {
        return common(construct, parts, false, false);
    }

    /**
     * The type in which values are compared. Decimals keep every digit after the point, and for a test of equality a
     * string column takes the other type.
     */
    public static DataType compared(List<Expr> parts, boolean equality) {
        return common("A comparison", parts, true, equality);
    }

    private static DataType common(String construct, List<Expr> parts, boolean comparison, boolean equality) {
        Expr sofar = parts.getFirst();
        for (Expr part : parts.subList(1, parts.size())) {
            if (sofar.flexible() && part.flexible() && sofar.kind() == Kind.STRING && part.kind() == Kind.STRING) {
                continue;
            }
            DataType type = pair(sofar, part, comparison, equality);
            if (type == null) {
                boolean castable = Casts.mayHelp(sofar.type(), part.type()) || Casts.mayHelp(part.type(), sofar.type());
                throw QueryErrors.invalid(construct + " cannot mix " + sofar.type() + " and " + part.type() + "."
                        + (castable ? " A CAST may help." : ""));
            }
            sofar = Expr.column(0, type);
        }
        return sofar.type();
    }

    private static @Nullable DataType pair(Expr left, Expr right, boolean comparison, boolean equality) {
        DataType a = left.type();
        DataType b = right.type();
        if (a.equals(b) || b.kind() == Kind.NULL) {
            return a;
        }
        if (open(left) || (!right.flexible() && fits(left, b))) {
            return b;
        }
        if (open(right) || (!left.flexible() && fits(right, a))) {
            return a;
        }
        if (equality && (a.kind() == Kind.STRING || b.kind() == Kind.STRING)) {
            return a.kind() == Kind.STRING ? b : a;
        }
        if (a.isNumeric() && b.isNumeric()) {
            return numbers(a, b, comparison);
        }
        if (a.kind() == Kind.BOOLEAN || b.kind() == Kind.BOOLEAN) {
            DataType other = a.kind() == Kind.BOOLEAN ? b : a;
            return other.isInteger() || (comparison && other.isNumeric()) ? other : null;
        }
        if (a.isNested() && a.kind() == b.kind()) {
            return NestedTypes.common(
                    a, b, (x, y) -> pair(operand(Expr.column(0, x)), operand(Expr.column(0, y)), comparison, equality));
        }
        return times(a, b);
    }

    private static DataType numbers(DataType a, DataType b, boolean comparison) {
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
        if (!comparison && !a.isInteger() && !b.isInteger()) {
            scale = Math.min(scale, DataType.MAX_PRECISION - whole);
        }
        return DataType.decimal(Math.min(DataType.MAX_PRECISION, whole + scale), scale);
    }

    private static @Nullable DataType times(DataType a, DataType b) {
        if (a.kind() == Kind.DATE || b.kind() == Kind.DATE) {
            DataType other = a.kind() == Kind.DATE ? b : a;
            return other.kind() == Kind.TIMESTAMP ? other : null;
        }
        if (a.kind() != b.kind() || (a.kind() != Kind.TIMESTAMP && a.kind() != Kind.TIME)) {
            return null;
        }
        Resolution finer = a.resolution().compareTo(b.resolution()) > 0 ? a.resolution() : b.resolution();
        if (a.kind() == Kind.TIME) {
            return DataType.time(finer);
        }
        return a.zone().isPresent() || b.zone().isPresent()
                ? DataType.timestamp(finer, "UTC")
                : DataType.timestamp(finer);
    }
}
