package dev.bitloom.query.internal.function.time;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.FunctionKernel;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;

/**
 * A function of which step of the clock or calendar a value falls in. Neighbouring rows often share a step, and there
 * are few steps in all, so a test of whole stretches and a small table spare nearly all of the work.
 */
public final class CalendarStepKernel implements FunctionKernel {
    private static final int SLOTS = 4096;
    private static final int STRETCH = 128;

    private final long length;
    private final long reciprocal;
    private final LongUnaryOperator function;
    // Pairs of a step and its result.
    private long[] table = {};
    private long lowest;
    private long highest;

    /** The function takes the number of whole steps since zero, and does not fail. */
    public CalendarStepKernel(long length, LongUnaryOperator function) {
        this.length = length;
        this.reciprocal = Long.divideUnsigned(-1, length);
        this.function = function;
    }

    @Override
    public FunctionKernel forThread() {
        return new CalendarStepKernel(length, function);
    }

    @Override
    public void apply(Values[] in, Values out) {
        long[] values = ((Ints) in[0]).values;
        Ints results = (Ints) out;
        if (table.length == 0 || (table.length < 2 * SLOTS && out.size > STRETCH)) {
            table = new long[out.size > STRETCH ? 2 * SLOTS : 4];
            // A slot starts with a step that cannot be its own.
            table[0] = 1;
        }
        lowest = Long.MAX_VALUE;
        highest = Long.MIN_VALUE;
        for (int from = 0; from < out.size; from += STRETCH) {
            int to = Math.min(out.size, from + STRETCH);
            long step = stepOf(values[from]);
            if (step == stepOf(values[to - 1]) && within(values, from, to, step * length)) {
                Arrays.fill(results.values, from, to, resultOf(step));
                note(results.values[from], results.values[from]);
            } else {
                byRow(values, from, to, results.values);
            }
        }
        results.bound(Math.min(lowest, highest), highest);
    }

    private void note(long least, long greatest) {
        lowest = Math.min(lowest, least);
        highest = Math.max(highest, greatest);
    }

    private boolean within(long[] values, int from, int to, long first) {
        long last = first + length - 1;
        long outside = 0;
        for (int row = from; row < to; row++) {
            outside |= values[row] - first | last - values[row];
        }
        return outside >= 0 && first <= last;
    }

    private void byRow(long[] values, int from, int to, long[] results) {
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int row = from; row < to; row++) {
            long result = resultOf(length == 1 ? values[row] : stepOf(values[row]));
            results[row] = result;
            least = Math.min(least, result);
            greatest = Math.max(greatest, result);
        }
        note(least, greatest);
    }

    /** Floored division by multiplying. The estimate is at most one too low. */
    private long stepOf(long value) {
        long sign = value >> 63;
        long magnitude = value ^ sign;
        long estimate = Math.unsignedMultiplyHigh(magnitude, reciprocal);
        return estimate + (length - 1 - (magnitude - estimate * length) >>> 63) ^ sign;
    }

    private long resultOf(long step) {
        int slot = 2 * (int) step & table.length - 1;
        if (table[slot] != step) {
            table[slot + 1] = function.applyAsLong(step);
            table[slot] = step;
        }
        return table[slot + 1];
    }
}
