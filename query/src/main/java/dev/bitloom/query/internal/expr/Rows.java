package dev.bitloom.query.internal.expr;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.kernel.Kernels;

/** Movements of rows between columns that avoid work which the general ones in {@code Values} cannot. */
public final class Rows {
    private Rows() {}

    /** As {@code Values.gather}, but strings are borrowed, so the source must stay as it is. */
    public static void pick(Values source, int[] rows, int count, Values out) {
        if (!(source instanceof Bytes from && out instanceof Bytes to)) {
            out.gather(source, rows, count);
            return;
        }
        to.reset(count);
        to.borrow(from);
        for (int i = 0; i < count; i++) {
            to.starts[i] = from.starts[rows[i]];
            to.ends[i] = from.ends[rows[i]];
        }
        to.hasNulls = from.hasNulls && Bitmaps.gather(from.validity, rows, 0, count, to.validity, 0);
    }

    /** Replaces the content of {@code out} with the dictionary entries, borrowed, that some codes stand for. */
    public static void lookUp(Bytes entries, Ints codes, Bytes out) {
        out.reset(codes.size);
        out.borrow(entries);
        for (int i = 0; i < codes.size; i++) {
            boolean absent = codes.isNull(i);
            out.starts[i] = absent ? 0 : entries.starts[(int) codes.values[i]];
            out.ends[i] = absent ? 0 : entries.ends[(int) codes.values[i]];
        }
        out.addNullsOf(codes);
    }

    /** Sets the bits of the rows in which a boolean column is true, and clears the rest of their words. */
    public static void truth(Values condition, long[] bits) {
        Bitmaps.fill(bits, condition.size);
        Kernels.BEST.filter(((Ints) condition).values, condition.size, 1, 1, bits, 0);
        if (condition.hasNulls) {
            Bitmaps.and(bits, condition.validity, Bitmaps.words(condition.size));
        }
    }
}
