package dev.bitloom.query.internal.function;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.function.text.StringFunctions;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** CASE, and the functions that choose among their arguments. */
public final class Conditionals {
    private Conditionals() {}

    static void define() {
        Functions.define("coalesce", call -> coalesce(call.takes(1, Integer.MAX_VALUE)));
        Functions.define("ifnull", call -> coalesce(call.takes(2)));
        Functions.define("if", call -> choose(call.takes(3).arguments()));
        Functions.define("nullif", call -> {
            Expr equal = Functions.call("=", call.takes(2).arguments());
            return choose(List.of(equal, Expr.nullOf(DataType.NULL), call.get(0)));
        });
        Functions.define("greatest,least", Conditionals::extreme);
        Functions.define(
                "typeof", call -> StringFunctions.constant(call.takes(1).type(0).toString()));
    }

    /** A CASE, from conditions and results in turn and a last result. */
    public static Expr choose(List<Expr> parts) {
        List<Expr> results = new ArrayList<>(List.of(TypeCoercion.operand(parts.getLast())));
        for (int i = 1; i < parts.size(); i += 2) {
            results.add(TypeCoercion.operand(parts.get(i)));
        }
        DataType type = TypeCoercion.common("CASE", results);
        List<Expr> converted = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            converted.add(Casts.cast(parts.get(i), i % 2 == 0 && i + 1 < parts.size() ? DataType.BOOLEAN : type));
        }
        return Expr.choice(converted);
    }

    private static Expr coalesce(FunctionCall call) {
        DataType type = TypeCoercion.common(call.name(), call.arguments());
        List<Expr> parts = new ArrayList<>();
        for (Expr argument : call.arguments()) {
            Expr value = Casts.cast(argument, type);
            parts.add(Comparisons.not(Comparisons.isNull(value)));
            parts.add(value);
        }
        parts.remove(parts.size() - 2);
        return Expr.choice(parts);
    }

    private static Expr extreme(FunctionCall call) {
        DataType type = TypeCoercion.common(
                call.name(), call.takes(1, Integer.MAX_VALUE).arguments());
        int count = call.count();
        int sign = call.name().equals("greatest") ? 1 : -1;
        Expr[] operands = new Expr[2 * count];
        for (int i = 0; i < count; i++) {
            operands[i] = Casts.cast(call.get(i), type);
            operands[count + i] = Comparisons.key(operands[i]);
        }
        int keys = type.kind() == DataType.Kind.INTERVAL ? count : 0;
        FunctionKernel.Row function = (in, row, out) -> {
            int best = 0;
            for (int i = 1; i < count; i++) {
                if (in[best].isNull(row)
                        || (!in[i].isNull(row) && sign * in[keys + i].compare(row, in[keys + best], row) > 0)) {
                    best = i;
                }
            }
            out.set(row, in[best], row);
        };
        FunctionKernel general = FunctionKernel.byRow(function);
        FunctionKernel kernel = (in, out) -> {
            if (keys == 0
                    && Arrays.stream(in)
                            .allMatch(values -> values instanceof Ints ints && !ints.wide && !ints.hasNulls)) {
                extreme(in, sign > 0 ? -1 : 0, (Ints) out);
            } else {
                general.apply(in, out);
            }
        };
        return call.make(type, Operation.SEES_NULLS, kernel, Arrays.copyOf(operands, count + keys));
    }

    /** The least of plain integers or, with their bits flipped, the greatest. */
    private static void extreme(Values[] in, long flip, Ints out) {
        long[] results = out.values;
        System.arraycopy(((Ints) in[0]).values, 0, results, 0, out.size);
        for (int i = 1; i < in.length; i++) {
            long[] values = ((Ints) in[i]).values;
            for (int row = 0; row < out.size; row++) {
                results[row] = Math.min(results[row] ^ flip, values[row] ^ flip) ^ flip;
            }
        }
        out.measure();
    }
}
