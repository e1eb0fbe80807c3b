package dev.bitloom.query.internal.function;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A call whose arguments are typed and whose function is being chosen. */
public record FunctionCall(String name, List<Expr> arguments) {
    public FunctionCall {
        List<Expr> operands = new ArrayList<>(arguments.size());
        boolean zoned = false;
        for (Expr argument : arguments) {
            // The fields of a struct do not meet each other.
            zoned |= argument.type().zone().isPresent() && !name.equals("struct_pack");
        }
        for (Expr argument : arguments) {
            operands.add(TypeCoercion.operand(zoned ? argument.zoned() : argument));
        }
        arguments = operands;
    }

    public int count() {
        return arguments.size();
    }

    public FunctionCall takes(int count) {
        return takes(count, count);
    }

    public FunctionCall takes(int least, int most) {
        if (count() < least || count() > most) {
            throw mismatch(false);
        }
        return this;
    }

    public Expr get(int index) {
        return arguments.get(index);
    }

    public DataType type(int index) {
        return get(index).type();
    }

    public boolean is(int index, DataType.Kind kind) {
        return get(index).kind() == kind;
    }

    /** An argument as a type that it converts to by itself. */
    public Expr as(int index, DataType type) {
        if (!TypeCoercion.converts(get(index), type)) {
            throw mismatch(Casts.mayHelp(type(index), type));
        }
        return Casts.cast(get(index), type);
    }

    /** All arguments as the given types, of which the last may go unused. */
    public Expr[] as(DataType... types) {
        Expr[] converted = new Expr[takes(0, types.length).count()];
        Arrays.setAll(converted, i -> as(i, types[i]));
        return converted;
    }

    /** The value of an argument that must be known before any row is read. */
    public Values constant(int index, DataType type) {
        Expr value = as(index, type);
        if (!value.isConstant()) {
            throw QueryErrors.unsupported(name + " with an argument " + (index + 1) + " that is not a valid constant");
        }
        return value.value();
    }

    /** A constant string, or null. */
    public @Nullable String word(int index) {
        Bytes value = (Bytes) constant(index, DataType.STRING);
        return value.isNull(0) ? null : value.string(0);
    }

    public Expr make(DataType type, int traits, FunctionKernel kernel, Expr... operands) {
        return Expr.call(new Operation(name, kernel, traits), type, List.of(operands));
    }

    public Expr byRow(DataType type, int traits, FunctionKernel.Row function, Expr... operands) {
        return make(type, traits, FunctionKernel.byRow(function), operands);
    }

    /** The error for types that the function does not take. Text can be cast to any of those that it does. */
    public BitloomException mismatch() {
        return mismatch(arguments.stream().noneMatch(argument -> argument.type().isNested())
                && arguments.stream()
                        .anyMatch(argument -> argument.kind() == DataType.Kind.STRING && !argument.flexible()));
    }

    private BitloomException mismatch(boolean castable) {
        StringJoiner types = new StringJoiner(", ", "(", ")");
        for (Expr argument : arguments.subList(0, Math.min(count(), 10))) {
            types.add(argument.type().toString());
        }
        return QueryErrors.invalid((Character.isLetter(name.charAt(0)) ? "The function " : "The operator ") + name
                + " does not take " + types + (castable ? ". A CAST may help." : ". This form is not supported."));
    }

    public static long integer(Values values, int row) {
        return ((Ints) values).values[row];
    }

    public static double real(Values values, int row) {
        return ((Doubles) values).values[row];
    }

    public static String text(Values values, int row) {
        return ((Bytes) values).string(row);
    }

    public static void put(Values out, int row, long value) {
        ((Ints) out).values[row] = value;
    }

    public static void put(Values out, int row, boolean value) {
        put(out, row, value ? 1 : 0);
    }

    public static void put(Values out, int row, String value) {
        ((Bytes) out).set(row, value);
    }

    public static void putReal(Values out, int row, double value) {
        ((Doubles) out).values[row] = value;
    }
}
