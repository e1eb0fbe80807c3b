package dev.bitloom.query.internal.function.nested;

import dev.bitloom.internal.batch.Lists;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.text.StringFunctions;
import dev.bitloom.query.internal.value.NestedTypes;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import java.util.ArrayList;
import java.util.List;

/** Makes structs and takes them apart. */
public final class StructFunctions {
    /** The call that reads a field. Its second argument is the field's name. */
    public static final String FIELD = "struct_extract";

    private StructFunctions() {}

    public static void define() {
        Functions.define(FIELD, call -> {
            String name = call.takes(2).word(1);
            if (name == null || !call.is(0, Kind.STRUCT)) {
                throw call.mismatch();
            }
            return field(call.get(0), name);
        });
        Functions.define(".", call -> switch (call.get(0).kind()) {
            case STRUCT -> Functions.call(FIELD, call.arguments());
            case MAP -> Functions.call("map_extract_value", call.arguments());
            default ->
                throw QueryErrors.invalid("The type " + call.type(0) + " has no field \"" + call.word(1) + "\".");
        });
        Functions.define("struct_pack", StructFunctions::pack);
    }

    /** A field of a struct, by a name in any case. */
    public static Expr field(Expr struct, String name) {
        DataType type = struct.type();
        int index = type.indexOf(name);
        if (index < 0) {
            throw QueryErrors.notFound(
                    "\"" + QueryErrors.excerpt(name) + "\" is no field of " + QueryErrors.excerpt(type.toString())
                            + ".",
                    name,
                    type.fields().stream().map(Column::name).toList());
        }
        Column field = type.fields().get(index);
        return Expr.call(
                new Operation(FIELD, (in, out) -> ((Lists) in[0]).field(index, out), Operation.MAKES_NULLS),
                field.type(),
                List.of(struct, StringFunctions.constant(field.name())));
    }

    // The parser puts each field's name before its value.
    private static Expr pack(FunctionCall call) {
        List<Column> fields = new ArrayList<>();
        List<Expr> values = new ArrayList<>();
        for (int i = 0; i + 1 < call.count(); i += 2) {
            fields.add(new Column(String.valueOf(call.word(i)), call.type(i + 1)));
            values.add(call.get(i + 1).firm());
        }
        return pack(NestedTypes.checked(() -> DataType.struct(fields)), values);
    }

    static Expr pack(DataType type, List<Expr> values) {
        FunctionKernel kernel = (in, out) -> {
            Lists structs = (Lists) out;
            structs.alignRows();
            for (int i = 0; i < in.length; i++) {
                structs.children[i].append(in[i], 0, out.size);
            }
        };
        return Expr.call(new Operation("struct_pack", kernel, Operation.SEES_NULLS), type, values);
    }
}
