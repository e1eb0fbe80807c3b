package dev.bitloom.query.internal.function.cast;

import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.table.DataType;

/** Casts the constants that are {@linkplain Expr#withZoned both a local time and an instant}, also inside nested types. */
public final class ZonedConstants {
    private ZonedConstants() {}

    public static boolean hasZone(DataType type) {
        return type.zone().isPresent() || type.children().stream().anyMatch(ZonedConstants::hasZone);
    }

    /** Each timestamp with a zone in the result is the instant, and all else comes from the local time. */
    static Expr cast(Expr both, DataType to, boolean lenient) {
        Expr instant = Casts.cast(both.zoned(), to, lenient);
        if (!to.isNested() || !instant.isConstant()) {
            return instant;
        }
        Expr local = Casts.cast(Expr.constant(both.type(), both.value(), false), to, lenient);
        if (!local.isConstant()) {
            return local;
        }
        Values merged = Values.of(to);
        merged.append(local.value(), 0, 1);
        Values instants = Values.of(to);
        instants.append(instant.value(), 0, 1);
        takeInstants(to, instants, merged);
        return Expr.constant(to, merged, false);
    }

    private static void takeInstants(DataType type, Values instants, Values out) {
        if (type.zone().isPresent()) {
            out.clear();
            out.append(instants, 0, instants.size);
        }
        for (int i = 0; i < type.children().size(); i++) {
            takeInstants(type.children().get(i), ((Lists) instants).children[i], ((Lists) out).children[i]);
        }
    }
}
