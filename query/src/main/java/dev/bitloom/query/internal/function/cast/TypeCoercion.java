package dev.bitloom.query.internal.function.cast;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.value.CommonType;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import dev.bitloom.table.Resolution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** DuckDB's implicit casts. It adds to {@link CommonType} the rules for literals, which adapt to the other side. */
public final class TypeCoercion {
    /** The type of an instant, shown and taken apart in UTC. */
    public static final DataType ZONED = DataType.timestamp(Resolution.MICROS, "UTC");

    private TypeCoercion() {}

    /** Brings the types that can be stored but not computed with to those that can. */
    public static Expr operand(Expr expr) {
        DataType type = CommonType.computable(expr.type());
        return type.equals(expr.type()) ? expr : Casts.cast(expr, type);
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
        return common(construct, parts, CommonType.RESULT);
    }

    /** The type of a column of a set operation. Text takes in any other type, and a type that all parts share is kept. */
    public static DataType united(String construct, List<DataType> types) {
        List<DataType> distinct = types.stream().distinct().toList();
        if (distinct.size() == 1) {
            return distinct.getFirst();
        }
        return distinct.contains(DataType.STRING)
                ? DataType.STRING
                : common(
                        construct,
                        distinct.stream()
                                .map(type -> Expr.column(0, CommonType.computable(type)))
                                .toList());
    }

    /**
     * The type in which values are compared. Decimals keep every digit after the point, and for a test of equality a
     * string column takes the other type.
     */
    public static DataType compared(List<Expr> parts, boolean equality) {
        return common("A comparison", parts, equality ? CommonType.EQUALITY : CommonType.ORDERING);
    }

    private static DataType common(String construct, List<Expr> parts, CommonType rule) {
        Expr sofar = parts.getFirst();
        for (Expr part : parts.subList(1, parts.size())) {
            if (sofar.flexible() && part.flexible() && sofar.kind() == Kind.STRING && part.kind() == Kind.STRING) {
                continue;
            }
            DataType type = pair(sofar, part, rule);
            if (type == null) {
                boolean castable = Casts.mayHelp(sofar.type(), part.type()) || Casts.mayHelp(part.type(), sofar.type());
                throw QueryErrors.invalid(construct + " cannot mix " + sofar.type() + " and " + part.type() + "."
                        + (castable ? " A CAST may help." : ""));
            }
            sofar = Expr.column(0, type);
        }
        return sofar.type();
    }

    private static @Nullable DataType pair(Expr left, Expr right, CommonType rule) {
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
        return rule.of(a, b);
    }
}
