package dev.bitloom.query.internal.function.cast;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.FunctionKernel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes integers or times as text. What is written as text tends to repeat, so a small table spares most of the work. */
public final class MemoizedFormatter implements FunctionKernel {
    private static final int SLOT_BITS = 12;
    private static final int MAX_KEPT = 100;
    // Lets a short text be copied in whole words.
    private static final int PADDING = 16;

    // After a block in which most values were new, so many are written without the table.
    private static final int PAUSED_BLOCKS = 32;

    /** Appends the text of a row that is not null to a buffer. */
    public interface Format {
        void write(Ints values, int row, Bytes out);
    }

    private final long step;
    private final Format format;
    private int paused;
    private int misses;
    private long seen;
    private long[] keys = {};
    private byte[] @Nullable [] texts = {};

    /** Values that lie in the same multiple of {@code step} have the same text. */
    public MemoizedFormatter(long step, Format format) {
        this.step = step;
        this.format = format;
    }

    @Override
    public FunctionKernel forThread() {
        return new MemoizedFormatter(step, format);
    }

    @Override
    public void apply(Values[] in, Values out) {
        Ints ints = (Ints) in[0];
        int slots = out.size > 64 ? 1 << SLOT_BITS : 1;
        if (keys.length < slots) {
            keys = new long[slots];
            texts = new byte[slots][];
        }
        Bytes text = (Bytes) out;
        misses = 0;
        for (int row = 0; row < out.size; row++) {
            if (out.isNull(row)) {
                FunctionKernel.setNull(out, row);
            } else if (ints.wide || paused > 0) {
                write(ints, row, text);
            } else {
                recall(ints, row, text);
            }
        }
        seen += paused > 0 ? 0 : out.size;
        // The table takes some blocks to fill.
        paused = seen >= 2L << SLOT_BITS && misses > out.size / 2 ? PAUSED_BLOCKS : Math.max(0, paused - 1);
    }

    private void write(Ints ints, int row, Bytes out) {
        out.starts[row] = out.used;
        format.write(ints, row, out);
        out.ends[row] = out.used;
    }

    private void recall(Ints ints, int row, Bytes out) {
        long key = step == 1 ? ints.values[row] : Math.floorDiv(ints.values[row], step);
        int slot = (int) (key * 0x9E3779B97F4A7C15L >>> -SLOT_BITS) & keys.length - 1;
        byte[] text = texts[slot];
        if (text != null && keys[slot] == key) {
            out.set(row, text, 0, text.length - PADDING);
            return;
        }
        write(ints, row, out);
        misses++;
        keys[slot] = key;
        texts[slot] = out.length(row) <= MAX_KEPT
                ? Arrays.copyOfRange(out.data, out.starts[row], out.ends[row] + PADDING)
                : null;
    }
}
