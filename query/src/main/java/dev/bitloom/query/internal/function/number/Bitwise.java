package dev.bitloom.query.internal.function.number;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.math.BigInteger;
import java.util.List;

/** The operators on the bits of integers. */
final class Bitwise {
    private Bitwise() {}

    static void define() {
        Functions.define("&,|,xor,<<,>>", Bitwise::operator);
        Functions.define("~", call -> {
            DataType type = TypeCoercion.integers(
                    new FunctionCall("~", List.of(call.takes(1).get(0), call.get(0))));
            Ints ones = new Ints();
            ones.set(
                    ones.addRow(),
                    IntDomain.of(type).min().add(IntDomain.of(type).max()));
            return Functions.call("xor", call.as(0, type), Expr.constant(type, ones, false));
        });
    }

    private static Expr operator(FunctionCall call) {
        DataType type = TypeCoercion.integers(call.takes(2));
        char operator = call.name().charAt(0);
        FunctionKernel general = FunctionKernel.byRow((in, row, out) -> {
            Ints a = (Ints) in[0];
            Ints b = (Ints) in[1];
            if (operator == '<' || operator == '>') {
                ((Ints) out).set(row, shift(type, operator, a.bigInteger(row), b.bigInteger(row)));
            } else {
                ((Ints) out)
                        .set(
                                row,
                                bits(operator, a.high(row), b.high(row)),
                                bits(operator, a.values[row], b.values[row]));
            }
        });
        IntDomain domain = IntDomain.of(type);
        FunctionKernel kernel = (in, out) -> {
            Ints a = (Ints) in[0];
            Ints b = (Ints) in[1];
            if (a.wide || b.wide || ((operator == '<' || operator == '>') && !shiftsPlainly(operator, a, b, domain))) {
                general.apply(in, out);
            } else {
                apply(operator, a.values, b.values, ((Ints) out).values, out.size);
                ((Ints) out).measure();
            }
        };
        return call.make(type, operator == '<' ? Operation.FAILS : 0, kernel, call.as(type, type));
    }

    /** Whether the bounds show that no shift goes beyond the type or a long. */
    private static boolean shiftsPlainly(char operator, Ints values, Ints by, IntDomain domain) {
        int bits = Long.SIZE - Long.numberOfLeadingZeros(domain.highest());
        return by.min >= 0
                && by.max < bits
                && (operator == '>' || (values.min >= 0 && values.max <= domain.highest() >> by.max));
    }

    private static void apply(char operator, long[] a, long[] b, long[] out, int count) {
        switch (operator) {
            case '<' -> {
                for (int i = 0; i < count; i++) {
                    out[i] = a[i] << b[i];
                }
            }
            case '>' -> {
                for (int i = 0; i < count; i++) {
                    out[i] = a[i] >> b[i];
                }
            }
            default -> {
                for (int i = 0; i < count; i++) {
                    out[i] = bits(operator, a[i], b[i]);
                }
            }
        }
    }

    private static long bits(char operator, long a, long b) {
        return operator == '&' ? a & b : operator == '|' ? a | b : a ^ b;
    }

    private static BigInteger shift(DataType type, char operator, BigInteger value, BigInteger by) {
        IntDomain domain = IntDomain.of(type);
        int width = domain.max().subtract(domain.min()).bitLength();
        int places =
                by.min(BigInteger.valueOf(width)).max(BigInteger.valueOf(-1)).intValue();
        if (operator == '>') {
            return places < 0 || places == width ? BigInteger.ZERO : value.shiftRight(places);
        }
        if (places < 0 || value.signum() < 0 || !domain.contains(value.shiftLeft(places))) {
            throw QueryErrors.overflow(value + " << " + by, type);
        }
        return value.shiftLeft(places);
    }
}
