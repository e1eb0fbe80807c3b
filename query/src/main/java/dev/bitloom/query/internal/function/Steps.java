package dev.bitloom.query.internal.function;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Kernel;
import java.util.function.LongUnaryOperator;

/**
 * A function of which step of the clock or calendar a value falls in. Neighbouring rows mostly share a step, and
 * there are few steps in all, so the last one and a small table spare nearly all of the work.
 */
final class Steps implements Kernel {
    private static final int SLOTS = 4096;

    private final long length;
    private final LongUnaryOperator function;
    private long[] table = {};

    /** The function takes the number of whole steps since zero, and does not fail. */
    Steps(long length, LongUnaryOperator function) {
        this.length = length;
        this.function = function;
    }

    @Override
    public Kernel forThread() {
        return new Steps(length, function);
    }

    @Override
    public void apply(Values[] in, Values out) {
        long[] values = ((Ints) in[0]).values;
        Ints results = (Ints) out;
        if (table.length == 0 && out.size > 64) {
            // Pairs of a step and its result. A slot starts with a step that cannot be its own.
            table = new long[2 * SLOTS];
            table[0] = 1;
        }
        long lowest = Long.MAX_VALUE;
        long highest = Long.MIN_VALUE;
        for (int row = 0; row < out.size; ) {
            long step = length == 1 ? values[row] : Math.floorDiv(values[row], length);
            long result = resultOf(step);
            lowest = Math.min(lowest, result);
            highest = Math.max(highest, result);
            long first = step * length;
            long last = first + length - 1;
            do {
                results.values[row++] = result;
            } while (row < out.size && (values[row] >= first & values[row] <= last));
        }
        results.bound(Math.min(lowest, highest), highest);
    }

    private long resultOf(long step) {
        if (table.length == 0) {
            return function.applyAsLong(step);
        }
        int slot = 2 * ((int) step & SLOTS - 1);
        if (table[slot] != step) {
            table[slot + 1] = function.applyAsLong(step);
            table[slot] = step;
        }
        return table[slot + 1];
    }
}
