package dev.bitloom.query.internal.function.nested;

import dev.bitloom.internal.batch.Lists;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.value.NestedTypes;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import java.util.List;

/** The functions of maps. */
public final class MapFunctions {
    private MapFunctions() {}

    public static void define() {
        Functions.define("map", MapFunctions::build);
        Functions.define("map_keys", call -> entries(call, children(call).get(0)));
        Functions.define("map_values", call -> entries(call, children(call).get(1)));
        Functions.define("map_entries", call -> {
            List<Expr> pair = children(call);
            return entries(
                    call,
                    StructFunctions.pack(
                            DataType.struct(
                                    new Column("key", pair.get(0).type()),
                                    new Column("value", pair.get(1).type())),
                            pair));
        });
        Functions.define(
                "cardinality",
                call -> call.takes(1)
                        .byRow(
                                DataType.UINT64,
                                0,
                                (in, row, out) -> FunctionCall.put(out, row, ((Lists) in[0]).length(row)),
                                map(call)));
        Functions.define(
                "map_contains",
                call -> ListFunctions.search(
                        call,
                        map(call),
                        DataType.BOOLEAN,
                        (_, entry, out, row) -> FunctionCall.put(out, row, entry >= 0)));
        Functions.define(
                "map_extract_value",
                call -> ListFunctions.search(
                        call, map(call), map(call).type().children().get(1), (maps, entry, out, row) -> {
                            if (entry < 0) {
                                FunctionKernel.setNull(out, row);
                            } else {
                                out.set(row, maps.children[1], entry);
                            }
                        }));
        Functions.define(
                "map_extract,element_at",
                call -> ListFunctions.search(
                        call,
                        map(call),
                        DataType.list(map(call).type().children().get(1)),
                        (maps, entry, out, row) -> ListFunctions.setRange(
                                (Lists) out, row, maps.children[1], Math.max(0, entry), entry < 0 ? 0 : 1)));
    }

    private static Expr map(FunctionCall call) {
        return call.takes(1, 2).is(0, Kind.MAP) ? call.get(0) : call.as(0, DataType.map(DataType.NULL, DataType.NULL));
    }

    private static List<Expr> children(FunctionCall call) {
        return EntryKernel.columnsOf(map(call.takes(1)).type());
    }

    private static Expr entries(FunctionCall call, Expr element) {
        return call.make(DataType.list(element.type()), 0, new EntryKernel(List.of(element)), map(call));
    }

    private static Expr build(FunctionCall call) {
        if (call.count() == 0) {
            return Functions.call("map", Functions.call("list_value"), Functions.call("list_value"));
        }
        Expr keys = ListFunctions.list(call.takes(2), 0);
        Expr values = ListFunctions.list(call, 1);
        FunctionKernel.Row pairs = (in, row, out) -> {
            Lists maps = (Lists) out;
            int length = ((Lists) in[0]).length(row);
            if (length != ((Lists) in[1]).length(row)) {
                throw QueryErrors.conversion("A map needs as many values as keys.");
            }
            maps.children[1].append(((Lists) in[1]).elements, ((Lists) in[1]).starts[row], length);
            ListFunctions.setRange(maps, row, ((Lists) in[0]).elements, ((Lists) in[0]).starts[row], length);
        };
        return call.make(
                DataType.map(keys.type().element(), values.type().element()),
                Operation.FAILS,
                (in, out) -> {
                    FunctionKernel.byRow(pairs).apply(in, out);
                    checkKeys((Lists) out, false);
                },
                keys,
                values);
    }

    /** Refuses a map with a null key or with one key twice, or if lenient makes it null. */
    public static void checkKeys(Lists maps, boolean lenient) {
        for (int row = 0; row < maps.size; row++) {
            if (!maps.isNull(row) && !NestedTypes.hasProperKeys(maps.elements, maps.starts[row], maps.ends[row])) {
                if (!lenient) {
                    throw QueryErrors.conversion("The keys of a map must differ, and cannot be null.");
                }
                FunctionKernel.setNull(maps, row);
            }
        }
    }
}
