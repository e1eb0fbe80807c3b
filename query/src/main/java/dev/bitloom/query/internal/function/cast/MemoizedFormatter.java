package dev.bitloom.query.internal.function.cast;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.FunctionKernel;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes integers or times as text. What is written as text tends to repeat, so a small table spares most of the work. */
public final class MemoizedFormatter implements FunctionKernel {
    private static final int SLOT_BITS = 12;
    private static final int MAX_KEPT = 100;
    // Lets a short text be copied in whole words.
    private static final int PADDING = 16;

    /** The text of a row that is not null. */
    public interface Format {
        String of(Ints values, int row);
    }

    private final long step;
    private final Format format;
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
        for (int row = 0; row < out.size; row++) {
            if (out.isNull(row)) {
                FunctionKernel.setNull(out, row);
            } else {
                byte[] text = ints.wide ? make(ints, row) : recall(ints, row);
                ((Bytes) out).set(row, text, 0, text.length - PADDING);
            }
        }
    }

    private byte[] recall(Ints ints, int row) {
        long key = step == 1 ? ints.values[row] : Math.floorDiv(ints.values[row], step);
        int slot = (int) (key * 0x9E3779B97F4A7C15L >>> -SLOT_BITS) & keys.length - 1;
        byte[] text = texts[slot];
        if (text == null || keys[slot] != key) {
            text = make(ints, row);
            keys[slot] = key;
            texts[slot] = text.length <= MAX_KEPT ? text : null;
        }
        return text;
    }

    private byte[] make(Ints ints, int row) {
        byte[] text = format.of(ints, row).getBytes(StandardCharsets.UTF_8);
        return Arrays.copyOf(text, text.length + PADDING);
    }
}
