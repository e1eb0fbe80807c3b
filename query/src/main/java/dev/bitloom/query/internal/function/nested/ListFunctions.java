package dev.bitloom.query.internal.function.nested;

import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.value.NestedTypes;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import java.util.Arrays;
import java.util.List;

/** The functions of lists. */
public final class ListFunctions {
    /** Fills a row of the result from the position of the entry that was found, or -1. */
    interface Finding {
        void put(Lists searched, int entry, Values out, int row);
    }

    private ListFunctions() {}

    public static void define() {
        Functions.define(
                "array_length",
                call -> call.takes(1)
                        .byRow(
                                DataType.INT64,
                                0,
                                (in, row, out) -> FunctionCall.put(out, row, ((Lists) in[0]).length(row)),
                                list(call, 0)));
        Functions.define(
                "list_contains,list_has,array_contains,array_has",
                call -> search(
                        call,
                        list(call.takes(2), 0),
                        DataType.BOOLEAN,
                        (_, entry, out, row) -> FunctionCall.put(out, row, entry >= 0)));
        Functions.define("list_extract,list_element,array_extract", call -> extract(call.takes(2)));
        Functions.define("list_slice,array_slice", call -> slice(call.takes(3)));
        Functions.define("list_value,list_pack", ListFunctions::build);
        Functions.define("unnest", call -> {
            Expr list = list(call.takes(1), 0);
            return call.make(
                    list.type().element(),
                    Operation.SPREADS | Operation.SEES_NULLS | Operation.FAILS,
                    (_, _) -> {
                        throw QueryErrors.invalid(
                                "unnest can stand only in the select list, GROUP BY and ORDER BY, outside aggregates. Use a subquery.");
                    },
                    list);
        });
    }

    static Expr list(FunctionCall call, int index) {
        return call.is(index, Kind.LIST) ? call.get(index) : call.as(index, DataType.list(DataType.NULL));
    }

    /** Makes a row of a list a copy of some values. */
    static void setRange(Lists out, int row, Values source, int from, int count) {
        out.starts[row] = out.elements.size;
        out.elements.append(source, from, count);
        out.ends[row] = out.elements.size;
    }

    /** Looks for a call's second argument among the elements of a list, or the keys of a map. */
    static Expr search(FunctionCall call, Expr nested, DataType result, Finding finding) {
        List<Expr> children = EntryKernel.columnsOf(nested.type());
        DataType type = TypeCoercion.common(
                call.takes(2).name(), List.of(TypeCoercion.operand(children.getFirst()), call.get(1)));
        Expr key = Comparisons.key(Casts.cast(children.getFirst(), type));
        Expr keys = key.bare().isColumn()
                ? nested
                : Expr.call(
                        new Operation(
                                "keys_as_" + type, new EntryKernel(List.of(key)), key.fails() ? Operation.FAILS : 0),
                        DataType.list(key.type()),
                        List.of(nested));
        FunctionKernel.Row function = (in, row, out) -> {
            Lists searched = (Lists) in[0];
            Lists compared = (Lists) in[1];
            int at = compared.starts[row];
            while (at < compared.ends[row]
                    && (compared.elements.isNull(at) || compared.elements.compare(at, in[2], row) != 0)) {
                at++;
            }
            finding.put(
                    searched,
                    at == compared.ends[row] ? -1 : searched.starts[row] + at - compared.starts[row],
                    out,
                    row);
        };
        return call.byRow(
                result, Operation.MAKES_NULLS, function, nested, keys, Comparisons.key(Casts.cast(call.get(1), type)));
    }

    private static Expr extract(FunctionCall call) {
        return switch (call.get(0).kind()) {
            case STRING -> Functions.call("substring", call.get(0), call.get(1), Expr.of(DataType.INT64, 1));
            case STRUCT -> Functions.call(StructFunctions.FIELD, call.arguments());
            case MAP -> Functions.call("map_extract_value", call.arguments());
            default ->
                call.byRow(
                        list(call, 0).type().element(),
                        Operation.MAKES_NULLS,
                        ListFunctions::element,
                        list(call, 0),
                        call.as(1, DataType.INT64));
        };
    }

    private static void element(Values[] in, int row, Values out) {
        Lists lists = (Lists) in[0];
        long index = FunctionCall.integer(in[1], row);
        index += index < 0 ? lists.length(row) : -1;
        if (index < 0 || index >= lists.length(row)) {
            FunctionKernel.setNull(out, row);
        } else {
            out.set(row, lists.elements, lists.starts[row] + (int) index);
        }
    }

    private static Expr slice(FunctionCall call) {
        if (call.is(0, Kind.STRING)) {
            throw QueryErrors.unsupported("A slice of a string (use substring)");
        }
        FunctionKernel.Row function = (in, row, out) -> {
            Lists lists = (Lists) in[0];
            int length = lists.length(row);
            long first = FunctionCall.integer(in[1], row);
            long last = FunctionCall.integer(in[2], row);
            int from = Math.clamp(first < 0 ? first + length : first - 1, 0, length);
            int to = Math.clamp(last < 0 ? last + length + 1 : last, from, length);
            setRange((Lists) out, row, lists.elements, lists.starts[row] + from, to - from);
        };
        return call.byRow(
                list(call, 0).type(),
                0,
                function,
                list(call, 0),
                call.as(1, DataType.INT64),
                call.as(2, DataType.INT64));
    }

    private static Expr build(FunctionCall call) {
        DataType element = call.count() == 0 ? DataType.NULL : TypeCoercion.common("A list", call.arguments());
        Expr[] elements = new Expr[call.count()];
        Arrays.setAll(elements, i -> Casts.cast(call.get(i), element));
        FunctionKernel.Row function = (in, row, out) -> {
            Lists lists = (Lists) out;
            lists.starts[row] = lists.elements.size;
            for (Values value : in) {
                lists.elements.append(value, row, 1);
            }
            lists.ends[row] = lists.elements.size;
        };
        return call.byRow(NestedTypes.checked(() -> DataType.list(element)), Operation.SEES_NULLS, function, elements);
    }
}
