package dev.bitloom.query.internal.function.time;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.util.ArrayList;
import java.util.List;

/** {@code strptime} and {@code try_strptime}. */
final class TimeParsing {
    private TimeParsing() {}

    static Expr call(FunctionCall call) {
        Expr text = call.takes(2).as(0, DataType.STRING);
        List<TimePattern> patterns = patterns(call);
        boolean zoned = patterns.stream().anyMatch(pattern -> pattern.has("zZ"));
        boolean nanos = patterns.stream().anyMatch(pattern -> pattern.has("n"));
        if (zoned && nanos) {
            throw QueryErrors.unsupported(call.name() + " with both %n and a zone");
        }
        DataType type = zoned ? TypeCoercion.ZONED : nanos ? DataType.timestamp(Resolution.NANOS) : DataType.TIMESTAMP;
        boolean lenient = call.name().startsWith("try");
        TimePattern[] inTurn = patterns.toArray(new TimePattern[0]);
        FunctionKernel.Row function = (in, row, out) -> {
            Bytes texts = (Bytes) in[0];
            String cause = null;
            for (TimePattern pattern : inTurn) {
                TimePattern.Reading reading = pattern.read(texts.data, texts.starts[row], texts.ends[row], nanos);
                cause = reading.failure;
                if (cause == null) {
                    FunctionCall.put(out, row, reading.ticks);
                    return;
                }
            }
            if (!lenient) {
                throw QueryErrors.conversion(
                        "'" + QueryErrors.excerpt(texts.string(row)) + "' does not match the format '"
                                + QueryErrors.excerpt(patterns.getLast().toString()) + "': " + cause
                                + ". try_strptime gives null instead.");
            }
            FunctionKernel.setNull(out, row);
        };
        return call.byRow(type, Operation.FAILS | (lenient ? Operation.MAKES_NULLS : 0), function, text, call.get(1));
    }

    /** None for a null. */
    private static List<TimePattern> patterns(FunctionCall call) {
        if (!call.is(1, DataType.Kind.LIST)) {
            String format = call.word(1);
            return format == null ? List.of() : List.of(new TimePattern(format));
        }
        Lists lists = (Lists) call.constant(1, call.type(1));
        if (!(lists.elements instanceof Bytes formats)
                || formats.nullCount() > 0
                || (lists.length(0) == 0 && !lists.isNull(0))) {
            throw call.mismatch();
        }
        List<TimePattern> patterns = new ArrayList<>();
        for (int i = lists.starts[0]; i < lists.ends[0]; i++) {
            patterns.add(new TimePattern(formats.string(i)));
        }
        return patterns;
    }
}
