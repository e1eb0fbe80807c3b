package dev.bitloom.query.internal.expr;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.TextMatcher;
import org.jspecify.annotations.Nullable;

/**
 * A block of rows whose columns are computed when first asked for. One thread uses it, and reuses it for block after
 * block; what it hands out is valid until then and must not be changed.
 */
public abstract class EvaluationFrame {
    /** The most rows in a block: few enough for a handful of columns to stay in the nearest cache. */
    public static final int BLOCK = 1024;

    private int rows;
    private long stamp;

    /** Starts the next block. */
    protected final void begin(int count) {
        rows = count;
        stamp++;
    }

    public final int rows() {
        return rows;
    }

    /** Differs from block to block, and is never zero. */
    public final long stamp() {
        return stamp;
    }

    public abstract Values column(int index);

    /** A column of strings of which only the lengths and so many {@linkplain Bytes#reach leading bytes} will be read. */
    public Values head(int index, int reach) {
        return column(index);
    }

    /** Fills {@code out}, which comes reset, with the verdict on each string, if that is quicker than reading them. */
    public boolean match(int index, TextMatcher matcher, Ints out) {
        return false;
    }

    /** Some rows of a column, in ascending order, which may cost less than all of them. */
    public void gather(int index, int[] positions, int count, Values out) {
        out.pick(column(index), positions, count);
    }

    /** The dictionary of a string column in this block, if it has one. */
    public @Nullable Dictionary dictionary(int index) {
        return null;
    }

    /** Each row's position in the dictionary of this block, or of the column's facts. */
    public Ints codes(int index) {
        throw new IllegalStateException("Column " + index + " has no dictionary");
    }
}
