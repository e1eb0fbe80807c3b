package dev.bitloom.query.internal.function.text;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import java.util.function.BiFunction;
import java.util.function.Function;

/** LIKE, and the functions that look for one string in another. */
public final class MatchFunctions {
    private static final byte[] EMPTY = {};

    private MatchFunctions() {}

    public static void define() {
        Functions.define("~~,~~*", call -> like(call.takes(2)));
        Functions.define(
                "!~~,!~~*",
                call -> Comparisons.not(like(
                        new FunctionCall(call.name().substring(1), call.takes(2).arguments()))));
        Functions.define("like_escape,ilike_escape", call -> like(call.takes(3)));
        Functions.define("starts_with,prefix", call -> literal(call, text -> LikePattern.of(text, EMPTY)));
        Functions.define("ends_with,suffix", call -> literal(call, text -> LikePattern.of(EMPTY, text)));
        Functions.define(
                "contains",
                call -> call.takes(2).is(0, Kind.LIST)
                        ? Functions.call("list_contains", call.arguments())
                        : literal(call, text -> LikePattern.of(EMPTY, text, EMPTY)));
        Functions.define(
                "position,strpos,instr",
                call -> call.takes(2)
                        .byRow(DataType.INT64, 0, MatchFunctions::position, call.as(DataType.STRING, DataType.STRING)));
    }

    private static void position(Values[] in, int row, Values out) {
        Bytes text = (Bytes) in[0];
        byte[] needle = ((Bytes) in[1]).bytes(row);
        int start = text.starts[row];
        int found = needle.length == 0 ? start : Kernels.BEST.indexOf(text.data, start, text.ends[row], needle);
        FunctionCall.put(out, row, found < 0 ? 0 : 1 + Utf8.count(text.data, start, found));
    }

    private static Expr literal(FunctionCall call, Function<byte[], LikePattern> pattern) {
        Expr[] operands = call.takes(2).as(DataType.STRING, DataType.STRING);
        return match(call, operands, 0, (in, row) -> pattern.apply(((Bytes) in[1]).bytes(row)));
    }

    private static Expr like(FunctionCall call) {
        Expr[] operands = call.as(DataType.STRING, DataType.STRING, DataType.STRING);
        boolean anyCase = call.name().equals("~~*") || call.name().equals("ilike_escape");
        for (int i = 0; anyCase && i < 2; i++) {
            operands[i] = Functions.call("lower", operands[i]);
        }
        FunctionCall named = new FunctionCall("like", call.arguments());
        return match(named, operands, operands.length > 2 ? Operation.FAILS : 0, (in, row) -> {
            byte[] escape = in.length > 2 ? ((Bytes) in[2]).bytes(row) : EMPTY;
            if (escape.length > 1) {
                throw QueryErrors.conversion("The ESCAPE of LIKE must be one ASCII character, or empty.");
            }
            return LikePattern.parse(((Bytes) in[1]).bytes(row), escape.length == 0 ? -1 : escape[0] & 0xFF);
        });
    }

    private static Expr match(
            FunctionCall call, Expr[] operands, int traits, BiFunction<Values[], Integer, LikePattern> pattern) {
        Values[] constants = new Values[operands.length];
        for (int i = 1; i < operands.length; i++) {
            if (!operands[i].isConstant() || operands[i].isNull()) {
                FunctionKernel.Row function = (in, row, out) ->
                        FunctionCall.put(out, row, pattern.apply(in, row).matches((Bytes) in[0], row));
                return call.byRow(DataType.BOOLEAN, traits, function, operands);
            }
            constants[i] = operands[i].value();
        }
        return call.make(DataType.BOOLEAN, 0, pattern.apply(constants, 0), operands);
    }
}
