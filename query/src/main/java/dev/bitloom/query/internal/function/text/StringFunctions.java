package dev.bitloom.query.internal.function.text;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** The functions that measure, cut and join strings. Positions count characters, from one. */
public final class StringFunctions {
    /** The most bytes in a string that a function makes. */
    static final int MAX_BYTES = 1 << 28;

    private static final DataType TEXT = DataType.STRING;
    private static final DataType NUMBER = DataType.INT64;

    private StringFunctions() {}

    public static void define() {
        Functions.define("printf", Printf::call);
        Functions.define(
                "length,len,char_length,character_length",
                call -> call.takes(1).is(0, Kind.LIST)
                        ? Functions.call("array_length", call.arguments())
                        : call.make(NUMBER, 0, StringFunctions::length, call.as(TEXT)));
        Functions.define("strlen", call -> bytes(call, TEXT));
        Functions.define("octet_length", call -> bytes(call, DataType.BINARY));
        Functions.define("lower,lcase", call -> recase(call, false));
        Functions.define("upper,ucase", call -> recase(call, true));
        Functions.define(
                "substring,substr", call -> slice(call.takes(2, 3), StringFunctions::substring, TEXT, NUMBER, NUMBER));
        Functions.define("left,right", call -> side(call.takes(2), call.name().equals("left")));
        Functions.define("trim,ltrim,rtrim", call -> trim(call.takes(1, 2)));
        Functions.define("||", StringFunctions::join);
        Functions.define("concat", call -> concat(call.takes(1, Integer.MAX_VALUE), false));
        Functions.define("concat_ws", call -> concat(call.takes(2, Integer.MAX_VALUE), true));
        Functions.define("lpad,rpad", call -> pad(call.takes(3), call.name().equals("lpad")));
        Functions.define(
                "replace", call -> call.takes(3).byRow(TEXT, 0, StringFunctions::replace, call.as(TEXT, TEXT, TEXT)));
        Functions.define("split_part", call -> slice(call.takes(3), StringFunctions::split, TEXT, TEXT, NUMBER));
        Functions.define(
                "repeat",
                call -> call.takes(2).byRow(TEXT, Operation.FAILS, StringFunctions::repeat, call.as(TEXT, NUMBER)));
        Functions.define("reverse", call -> call.takes(1).byRow(TEXT, 0, StringFunctions::reverse, call.as(TEXT)));
        Functions.define("ascii,unicode,ord", call -> {
            int none = call.name().equals("ascii") ? 0 : -1;
            FunctionKernel.Row first = (in, row, out) -> FunctionCall.put(
                    out,
                    row,
                    FunctionCall.text(in[0], row).codePoints().findFirst().orElse(none));
            return call.takes(1).byRow(DataType.INT32, 0, first, call.as(TEXT));
        });
        Functions.define(
                "chr",
                call -> call.takes(1)
                        .byRow(TEXT, Operation.FAILS, StringFunctions::character, call.as(DataType.INT32)));
    }

    public static Expr constant(String text) {
        Bytes value = new Bytes();
        value.append(text);
        return Expr.constant(TEXT, value, false);
    }

    static void checkLength(double bytes) {
        if (bytes > MAX_BYTES) {
            throw new BitloomException(
                    BitloomException.Kind.LIMIT, "A function would make a string of more than 256 MB.");
        }
    }

    private static Expr bytes(FunctionCall call, DataType type) {
        FunctionKernel kernel = (in, out) -> {
            for (int row = 0; row < out.size; row++) {
                FunctionCall.put(out, row, ((Bytes) in[0]).length(row));
            }
            ((Ints) out).bound(0, Integer.MAX_VALUE);
        };
        return call.takes(1).make(NUMBER, 0, FunctionKernel.reading(0, kernel), call.as(type));
    }

    private static void length(Values[] in, Values out) {
        Bytes text = (Bytes) in[0];
        int end = text.ends[Math.max(0, text.size - 1)];
        boolean ascii = Utf8.inOrder(text) && Utf8.count(text.data, text.starts[0], end) == end - text.starts[0];
        for (int row = 0; row < out.size; row++) {
            FunctionCall.put(out, row, ascii ? text.length(row) : Utf8.count(text, row));
        }
        ((Ints) out).bound(0, Integer.MAX_VALUE);
    }

    private static Expr recase(FunctionCall call, boolean upper) {
        FunctionKernel kernel = (in, out) -> {
            Bytes result = (Bytes) out;
            result.clear();
            result.append(in[0], 0, in[0].size);
            boolean ascii = Utf8.recase(result.data, 0, result.used, upper);
            for (int row = 0; !ascii && row < out.size; row++) {
                if (Utf8.count(result, row) != result.length(row)) {
                    UnicodeCasing.recase(result, row, upper);
                }
            }
        };
        return call.takes(1).make(TEXT, 0, kernel, call.as(TEXT));
    }

    /** A function whose result is part of its first argument, and so needs no copy. */
    static Expr slice(FunctionCall call, FunctionKernel.Row function, DataType... types) {
        FunctionKernel rows = FunctionKernel.byRow(function);
        FunctionKernel kernel = (in, out) -> {
            ((Bytes) out).borrow((Bytes) in[0]);
            rows.apply(in, out);
        };
        return call.make(TEXT, 0, kernel, call.as(types));
    }

    /** Keeps the characters from one position up to another, both counted from zero. */
    static void keep(Values in, int row, long from, long to, Values out) {
        Bytes text = (Bytes) in;
        int start = Utf8.skip(text.data, text.starts[row], text.ends[row], from);
        ((Bytes) out).starts[row] = start;
        ((Bytes) out).ends[row] = Utf8.skip(text.data, start, text.ends[row], to - Math.max(0, from));
    }

    static long position(Values values, int row) {
        return Math.clamp(FunctionCall.integer(values, row), -(1L << 40), 1L << 40);
    }

    private static void substring(Values[] in, int row, Values out) {
        long offset = position(in[1], row);
        long length = in.length > 2 ? position(in[2], row) : 1L << 42;
        long start = offset >= 0 ? offset - 1 : Utf8.count((Bytes) in[0], row) + offset;
        keep(in[0], row, Math.min(start, start + length), Math.max(start, start + length), out);
    }

    private static Expr side(FunctionCall call, boolean left) {
        FunctionKernel.Row function = (in, row, out) -> {
            long count = position(in[1], row);
            long total = left && count >= 0 ? 0 : Utf8.count((Bytes) in[0], row);
            if (left) {
                keep(in[0], row, 0, count >= 0 ? count : total + count, out);
            } else {
                keep(in[0], row, count >= 0 ? total - count : -count, total, out);
            }
        };
        return slice(call, function, TEXT, NUMBER);
    }

    private static Expr trim(FunctionCall call) {
        boolean front = !call.name().equals("rtrim");
        boolean back = !call.name().equals("ltrim");
        FunctionKernel.Row function = (in, row, out) -> {
            Bytes text = (Bytes) in[0];
            int from = text.starts[row];
            int to = text.ends[row];
            if (front && in.length == 1) {
                from = Utf8.skipSpaces(text.data, from, to);
            }
            for (int next; front && from < to && isCut(in, row, from, next = Utf8.skip(text.data, from, to, 1)); ) {
                from = next;
            }
            for (int last; back && from < to && isCut(in, row, last = Utf8.last(text.data, from, to), to); ) {
                to = last;
            }
            ((Bytes) out).starts[row] = from;
            ((Bytes) out).ends[row] = to;
        };
        return slice(call, function, TEXT, TEXT);
    }

    /** Whether a character of the first argument is among those of the second or, without one, a space. */
    private static boolean isCut(Values[] in, int row, int from, int to) {
        byte[] data = ((Bytes) in[0]).data;
        if (in.length > 1) {
            Bytes unwanted = (Bytes) in[1];
            return Utf8.find(unwanted.data, unwanted.starts[row], unwanted.ends[row], data, from, to)
                    < unwanted.ends[row];
        }
        return to - from == 1
                ? data[from] == ' '
                : Character.getType(new String(data, from, to - from, StandardCharsets.UTF_8).codePointAt(0))
                        == Character.SPACE_SEPARATOR;
    }

    private static Expr[] texts(FunctionCall call, DataType type) {
        Expr[] operands = new Expr[call.count()];
        for (int i = 0; i < operands.length; i++) {
            if (call.is(i, Kind.LIST)) {
                throw QueryErrors.unsupported(call.name() + " on a list");
            }
            operands[i] = Casts.cast(call.get(i), type);
        }
        return operands;
    }

    private static Expr join(FunctionCall call) {
        DataType type = call.takes(2).is(0, Kind.BINARY) && call.is(1, Kind.BINARY) ? DataType.BINARY : TEXT;
        return call.make(type, Operation.CHAINS, (in, out) -> concat(in, (Bytes) out, false), texts(call, type));
    }

    private static Expr concat(FunctionCall call, boolean separated) {
        return call.make(
                TEXT, Operation.SEES_NULLS, (in, out) -> concat(in, (Bytes) out, separated), texts(call, TEXT));
    }

    private static void concat(Values[] in, Bytes out, boolean separated) {
        Bytes[] parts = Arrays.copyOf(in, in.length, Bytes[].class);
        for (int row = 0; row < out.size; row++) {
            concat(parts, row, out, separated);
        }
    }

    private static void concat(Bytes[] in, int row, Bytes out, boolean separated) {
        if (out.isNull(row) || (separated && in[0].isNull(row))) {
            FunctionKernel.setNull(out, row);
            return;
        }
        int start = out.used;
        boolean any = false;
        for (int i = separated ? 1 : 0; i < in.length; i++) {
            if (!in[i].isNull(row)) {
                if (separated && any) {
                    add(in[0], row, out);
                }
                add(in[i], row, out);
                any = true;
            }
        }
        checkLength(out.used - start);
        out.starts[row] = start;
        out.ends[row] = out.used;
    }

    private static void add(Bytes part, int row, Bytes out) {
        out.set(row, part.data, part.starts[row], part.length(row));
    }

    private static Expr pad(FunctionCall call, boolean left) {
        FunctionKernel.Row function = (in, row, out) -> {
            Bytes text = (Bytes) in[0];
            Bytes filling = (Bytes) in[2];
            Bytes result = (Bytes) out;
            int wanted = (int) Math.max(0, FunctionCall.integer(in[1], row));
            int missing = Math.max(0, wanted - Utf8.count(text, row));
            if (missing > 0 && filling.length(row) == 0) {
                throw QueryErrors.conversion(call.name() + " cannot pad with an empty string.");
            }
            checkLength(wanted);
            int start = result.used;
            addCharacters(left ? filling : text, row, left ? missing : wanted - missing, result);
            addCharacters(left ? text : filling, row, left ? wanted - missing : missing, result);
            result.starts[row] = start;
            result.ends[row] = result.used;
        };
        return call.byRow(TEXT, Operation.FAILS, function, call.as(TEXT, DataType.INT32, TEXT));
    }

    /** Adds so many characters of a string, starting over at its end. */
    private static void addCharacters(Bytes text, int row, int count, Bytes out) {
        int each = Utf8.count(text, row);
        for (int left = count; left > 0; left -= each) {
            int start = text.starts[row];
            out.set(row, text.data, start, Utf8.skip(text.data, start, text.ends[row], left) - start);
        }
    }

    private static void replace(Values[] in, int row, Values out) {
        Bytes text = (Bytes) in[0];
        Bytes old = (Bytes) in[1];
        Bytes result = (Bytes) out;
        int start = result.used;
        int at = text.starts[row];
        int end = text.ends[row];
        for (int found;
                old.length(row) > 0 && (found = Utf8.find(text.data, at, end, old, row)) < end;
                at = found + old.length(row)) {
            result.set(row, text.data, at, found - at);
            add((Bytes) in[2], row, result);
            checkLength(result.used - start);
        }
        result.set(row, text.data, at, end - at);
        result.starts[row] = start;
    }

    private static void split(Values[] in, int row, Values out) {
        Bytes text = (Bytes) in[0];
        Bytes separator = (Bytes) in[1];
        int step = separator.length(row);
        int start = text.starts[row];
        int end = text.ends[row];
        long index = position(in[2], row);
        if (index < 0) {
            index += step == 0 ? Utf8.count(text, row) + 1 : 2;
            for (int at = start; step > 0 && (at = Utf8.find(text.data, at, end, separator, row)) < end; at += step) {
                index++;
            }
        }
        if (step == 0 || index <= 0) {
            keep(text, row, Math.max(0, index - 1), Math.max(0, index), out);
            return;
        }
        for (; index > 1 && start < end; index--) {
            start = Math.min(end, Utf8.find(text.data, start, end, separator, row) + step);
        }
        ((Bytes) out).starts[row] = start;
        ((Bytes) out).ends[row] = Utf8.find(text.data, start, end, separator, row);
    }

    /** Keeps a letter and its accents together. */
    private static void reverse(Values[] in, int row, Values out) {
        String text = FunctionCall.text(in[0], row);
        StringBuilder reversed = new StringBuilder();
        if (text.length() == ((Bytes) in[0]).length(row)) {
            reversed.append(text).reverse();
        } else {
            List.of(text.split("\\b{g}")).reversed().forEach(reversed::append);
        }
        FunctionCall.put(out, row, reversed.toString());
    }

    private static void repeat(Values[] in, int row, Values out) {
        long times = Math.max(0, FunctionCall.integer(in[1], row));
        checkLength((double) times * ((Bytes) in[0]).length(row));
        FunctionCall.put(out, row, FunctionCall.text(in[0], row).repeat((int) Math.min(times, MAX_BYTES)));
    }

    private static void character(Values[] in, int row, Values out) {
        int point = (int) FunctionCall.integer(in[0], row);
        if (!Character.isValidCodePoint(point) || Character.getType(point) == Character.SURROGATE) {
            throw QueryErrors.conversion(point + " is not a Unicode character.");
        }
        FunctionCall.put(out, row, Character.toString(point));
    }
}
