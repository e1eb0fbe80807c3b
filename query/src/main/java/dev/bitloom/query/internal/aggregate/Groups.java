package dev.bitloom.query.internal.aggregate;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.query.internal.expr.Frame;

/** The group of each row of a block. When few groups occur, it also has a selection for each of them. */
public final class Groups {
    private static final int MAX_FEW = Kernels.BEST.maskedSumLimit();
    private static final int MAX_TRIED = MAX_FEW == 1 ? 1 : 2 * MAX_FEW;

    int rows;
    long[] ids = {};

    /** How many selections there are, or 0 if rows must be taken one by one. */
    int few;

    final int[] fewIds = new int[MAX_FEW];
    final int[] counts = new int[MAX_FEW];
    private final long[][] selections = new long[MAX_FEW + 1][];

    /** Takes groups that lie within the given bounds. */
    void assign(long[] groups, int count, long lowest, long highest) {
        rows = count;
        ids = groups;
        few = 0;
        if (highest - lowest >= MAX_TRIED || (count < 128 && lowest != highest)) {
            return;
        }
        int left = count;
        for (long id = lowest; id <= highest && left > 0; id++) {
            if (few == MAX_FEW) {
                few = 0;
                return;
            }
            long[] selection = selection(few);
            Bitmaps.fill(selection, count);
            if (lowest != highest) {
                Kernels.BEST.filter(groups, count, id, id, selection, 0);
            }
            int found = Bitmaps.count(selection, count);
            if (found > 0) {
                fewIds[few] = (int) id;
                counts[few++] = found;
                left -= found;
            }
        }
    }

    private long[] selection(int index) {
        if (selections[index] == null) {
            selections[index] = new long[Bitmaps.words(Frame.BLOCK) + 1];
        }
        return selections[index];
    }

    /** The rows of one of the few groups in which a column is not null. Valid until the next call. */
    long[] selection(int index, Values values) {
        if (!values.hasNulls) {
            return selections[index];
        }
        long[] valid = selection(MAX_FEW);
        for (int i = 0; i < Bitmaps.words(rows); i++) {
            valid[i] = selections[index][i] & values.validity[i];
        }
        return valid;
    }
}
