package dev.bitloom.query.internal.function;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.FunctionKernel;

/** Tests values for membership in the constants of an IN list. A table of hashes rules out most others in one step. */
final class ConstantSet implements FunctionKernel {
    private static final int SLOTS_PER_VALUE = 64;
    private static final int MAX_SLOT_BITS = 22;

    private final Values sorted;
    private final int shift;
    private final long[] occupied;

    ConstantSet(Values sorted) {
        this.sorted = sorted;
        int bits = Math.min(MAX_SLOT_BITS, Long.SIZE - Long.numberOfLeadingZeros((long) sorted.size * SLOTS_PER_VALUE));
        shift = Long.SIZE - bits;
        occupied = new long[Bitmaps.words(1 << bits)];
        for (int i = 0; i < sorted.size; i++) {
            Bitmaps.set(occupied, slot(word(sorted, i)), true);
        }
    }

    /** A word that equal values share. */
    private static long word(Values values, int row) {
        return values instanceof Ints ints
                ? ints.values[row]
                : values instanceof Bytes text
                        ? text.fingerprint(row)
                        : values instanceof Doubles ? values.fingerprint(row) : 0;
    }

    private int slot(long word) {
        return (int) (word * 0x9E3779B97F4A7C15L >>> shift);
    }

    @Override
    public void apply(Values[] in, Values out) {
        long[] results = ((Ints) out).values;
        for (int row = 0; row < out.size; row++) {
            results[row] =
                    Bitmaps.get(occupied, slot(word(in[0], row))) && !out.isNull(row) && contains(in[0], row) ? 1 : 0;
        }
        ((Ints) out).bound(0, 1);
    }

    private boolean contains(Values values, int row) {
        int low = 0;
        int high = sorted.size - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = values.compare(row, sorted, middle);
            if (order == 0) {
                return true;
            }
            low = order > 0 ? middle + 1 : low;
            high = order < 0 ? middle - 1 : high;
        }
        return false;
    }
}
