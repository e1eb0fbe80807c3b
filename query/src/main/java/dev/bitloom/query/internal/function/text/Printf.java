package dev.bitloom.query.internal.function.text;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;

/** {@code printf}. An instance reads the format of one row. */
final class Printf {
    private static final int MAX_WIDTH = 1_000_000;

    private final Expr[] arguments;
    private final Values[] in;
    private final int row;
    private final String format;
    private int at;
    // The last argument that was taken in turn, or -1 once one has been named by its number.
    private int taken;

    private Printf(Expr[] arguments, Values[] in, int row) {
        this.arguments = arguments;
        this.in = in;
        this.row = row;
        format = ((Bytes) in[0]).string(row);
    }

    static Expr call(FunctionCall call) {
        Expr[] arguments = new Expr[call.takes(1, Integer.MAX_VALUE).count()];
        arguments[0] = call.as(0, DataType.STRING);
        for (int i = 1; i < arguments.length; i++) {
            DataType type = call.type(i);
            arguments[i] = type.isInteger() || type.kind() == DataType.Kind.BOOLEAN
                    ? call.get(i)
                    : Casts.cast(call.get(i), type.isNumeric() ? DataType.DOUBLE : DataType.STRING);
        }
        return call.byRow(
                DataType.STRING,
                Operation.FAILS,
                (in, row, out) -> FunctionCall.put(out, row, new Printf(arguments, in, row).text()),
                arguments);
    }

    private String text() {
        StringBuilder text = new StringBuilder();
        for (int mark = format.indexOf('%'); mark >= 0; mark = format.indexOf('%', at)) {
            text.append(format, at, mark);
            at = mark + 1;
            text.append(accept('%') ? "%" : field());
        }
        return text.append(format, at, format.length()).toString();
    }

    private char peek() {
        return at < format.length() ? format.charAt(at) : 0;
    }

    private boolean accept(char wanted) {
        boolean found = peek() == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private BitloomException failure(String cause) {
        return QueryErrors.conversion("The format '" + QueryErrors.excerpt(format) + "' of printf " + cause + ".");
    }

    private int checked(long number) {
        if (number > MAX_WIDTH || number < -MAX_WIDTH) {
            throw new BitloomException(
                    BitloomException.Kind.LIMIT, "A width or precision of printf is at most " + MAX_WIDTH + ".");
        }
        return (int) number;
    }

    /** The digits that come next, or -1. */
    private int digits() {
        int number = -1;
        while (peek() >= '0' && peek() <= '9') {
            number = checked(10L * Math.max(number, 0) + format.charAt(at++) - '0');
        }
        return number;
    }

    /** The argument with this number, or the next for -1. */
    private int argument(int number) {
        if (number < 0 ? taken < 0 : taken > 0) {
            throw failure("numbers only some of its arguments");
        }
        taken = number < 0 ? taken + 1 : -1;
        int index = number < 0 ? taken : number;
        if (index < 1 || index >= in.length) {
            throw failure("needs an argument " + index + " after it");
        }
        return index;
    }

    private int starred() {
        int index = argument(-1);
        if (!arguments[index].type().isInteger()) {
            throw failure("needs an integer for *");
        }
        Ints number = (Ints) in[index];
        return checked(number.high(row) == number.values[row] >> 63 ? number.values[row] : Long.MAX_VALUE);
    }

    private String field() {
        int start = at;
        int number = digits();
        if (number < 0 || !accept('$')) {
            number = -1;
            at = start;
        }
        start = at;
        while ("-+ #0,_'".indexOf(peek()) >= 0) {
            at++;
        }
        String flags = format.substring(start, at);
        int width = accept('*') ? starred() : Math.max(0, digits());
        int precision = -1;
        if (accept('.')) {
            boolean given = peek() == '*' || (peek() >= '0' && peek() <= '9');
            precision = accept('*') ? starred() : Math.max(0, digits());
            if (given && precision < 0) {
                throw QueryErrors.unsupported("A negative precision of printf");
            }
            flags += given ? "" : ".";
        }
        int bits = accept('h') ? (accept('h') ? 8 : 16) : 0;
        if (bits == 0 && "ljztL".indexOf(peek()) >= 0) {
            // DuckDB cuts a HUGEINT to 64 bits here, which would lose digits.
            at += format.startsWith("ll", at) ? 2 : 1;
        }
        if (at == format.length()) {
            throw failure("ends within a field");
        }
        PrintfField field =
                new PrintfField(width < 0 ? flags + '-' : flags, Math.abs(width), precision, format.charAt(at++));
        return write(field, bits, argument(number));
    }

    private String write(PrintfField field, int bits, int index) {
        DataType type = arguments[index].type();
        String text;
        if (type.kind() == DataType.Kind.BOOLEAN && field.code() == 's') {
            text = field.ofText(FunctionCall.integer(in[index], row) == 0 ? "false" : "true");
        } else if (in[index] instanceof Ints ints) {
            text = field.ofInteger(ints.bigInteger(row), type, bits);
        } else {
            text = type.isFloatingPoint()
                    ? field.ofDouble(FunctionCall.real(in[index], row))
                    : field.ofText(FunctionCall.text(in[index], row));
        }
        if (text == null) {
            throw failure("cannot write this " + type + " as %" + field.code());
        }
        return text;
    }
}
