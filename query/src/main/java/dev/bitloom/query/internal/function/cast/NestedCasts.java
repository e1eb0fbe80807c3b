package dev.bitloom.query.internal.function.cast;

import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.nested.EntryKernel;
import dev.bitloom.query.internal.function.nested.MapFunctions;
import dev.bitloom.query.internal.function.nested.StructFunctions;
import dev.bitloom.query.internal.function.text.StringFunctions;
import dev.bitloom.query.internal.value.NestedTypes;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/** Conversions that reach into lists, structs and maps. */
public final class NestedCasts {
    private NestedCasts() {}

    /** A cast between two nested types of one kind. Fields are matched by name, and those without a match are null. */
    static Operation cast(DataType from, DataType to, boolean lenient) {
        List<Expr> children = new ArrayList<>();
        List<Expr> sources = EntryKernel.columnsOf(from);
        boolean matched = false;
        for (DataType type : to.children()) {
            int index = to.kind() == DataType.Kind.STRUCT
                    ? from.indexOf(to.fields().get(children.size()).name())
                    : children.size();
            matched |= index >= 0;
            children.add(index < 0 ? Expr.nullOf(type) : Casts.cast(sources.get(index), type, lenient));
        }
        if (!matched) {
            throw QueryErrors.invalid(from + " cannot be cast to " + to + ", since they share no field.");
        }
        boolean newKeys =
                to.kind() == DataType.Kind.MAP && !children.getFirst().bare().isColumn();
        FunctionKernel kernel = newKeys ? checkingKeys(new EntryKernel(children), lenient) : new EntryKernel(children);
        boolean fails = (newKeys && !lenient) || children.stream().anyMatch(Expr::fails);
        return new Operation(
                lenient ? "try_cast" : "cast",
                kernel,
                (lenient ? Operation.MAKES_NULLS : 0) | (fails ? Operation.FAILS : 0));
    }

    /** A map from the names of a struct's fields to their values. */
    static Expr structToMap(Expr struct, DataType to, boolean lenient) {
        List<Expr> keys = new ArrayList<>();
        List<Expr> values = new ArrayList<>();
        for (Column field : struct.type().fields()) {
            keys.add(Casts.cast(
                    StringFunctions.constant(field.name()), to.children().get(0), lenient));
            values.add(Casts.cast(
                    StructFunctions.field(struct, field.name()), to.children().get(1), lenient));
        }
        if (lenient && (keys.stream().anyMatch(Expr::isNull) || new HashSet<>(keys).size() < keys.size())) {
            return Expr.nullOf(to);
        }
        Expr map = Functions.call("map", Functions.call("list_value", keys), Functions.call("list_value", values));
        return Expr.choice(List.of(Comparisons.isNull(struct), Expr.nullOf(to), Casts.cast(map, to)));
    }

    private static FunctionKernel checkingKeys(FunctionKernel kernel, boolean lenient) {
        return new FunctionKernel() {
            @Override
            public void apply(Values[] in, Values out) {
                kernel.apply(in, out);
                MapFunctions.checkKeys((Lists) out, lenient);
            }

            @Override
            public FunctionKernel forThread() {
                return checkingKeys(kernel.forThread(), lenient);
            }
        };
    }

    /** {@link Comparisons#key} of a nested value. */
    public static Expr key(Expr nested) {
        List<Expr> children = EntryKernel.columnsOf(nested.type());
        List<Expr> keys = children.stream().map(Comparisons::key).toList();
        return keys.equals(children)
                ? nested
                : Expr.call(
                        new Operation("length_of", new EntryKernel(keys), 0),
                        NestedTypes.withChildren(
                                nested.type(), keys.stream().map(Expr::type).toList()),
                        List.of(nested));
    }
}
