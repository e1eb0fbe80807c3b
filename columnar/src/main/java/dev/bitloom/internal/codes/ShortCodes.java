package dev.bitloom.internal.codes;

import dev.bitloom.codes.Codec;
import dev.bitloom.internal.bits.BitStore;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Decodes codes that are mostly a few bits long. A look-up gives up to six values as bytes, and two stretches of
 * the stream advance together, because each look-up has to wait for the one before it.
 */
public final class ShortCodes {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int INDEX = CodeTable.SIZE - 1;
    private static final int STEPS = 5;
    // Set above the bits of a window, so that its place tells how many have been shifted out.
    private static final long MARK = 1L << STEPS * CodeTable.BITS;
    // A stretch may run this far past its last value.
    private static final int OVERRUN = 64;

    private final CodeStream codes;
    private final Codec codec;
    private final BitStore store;
    private final long start;
    private final long end;
    private byte[] buffer = {};
    // Pairs of an index and a value, for the codes that the table does not hold.
    private long[] large = new long[32];
    private int largeCount;

    ShortCodes(CodeStream codes, BitStore store, long start, long end) {
        this.codes = codes;
        this.codec = codes.codec();
        this.store = store;
        this.start = start;
        this.end = end;
    }

    /** Decodes {@code count} values from a position, given also the position of the one numbered {@code half}. */
    public void decode(long first, long second, int half, int count, long[] out, int offset) {
        if (buffer.length < count + 2 * OVERRUN) {
            buffer = new byte[count + 2 * OVERRUN];
        }
        byte[] bytes = buffer;
        largeCount = 0;
        toBytes(start + codes.checked(first), start + codes.checked(second), half, count + OVERRUN, bytes);
        widen(bytes, 0, out, offset, half);
        widen(bytes, half + OVERRUN, out, offset + half, count - half);
        for (int i = 0; i < largeCount; i += 2) {
            out[offset + (int) large[i]] = large[i + 1];
        }
        codes.restoreSigns(out, offset, count);
    }

    private void toBytes(long first, long second, int firstEnd, int secondEnd, byte[] bytes) {
        long[] entries = CodeTable.several(codec);
        long atA = first;
        long atB = second;
        int a = 0;
        int b = firstEnd + OVERRUN;
        while (a < firstEnd || b < secondEnd) {
            if ((atA >= end && a < firstEnd) || (atB >= end && b < secondEnd)) {
                throw CodeParser.damaged();
            }
            // A stretch that has finished goes on writing into its overrun, which needs no second loop.
            a = Math.min(a, firstEnd);
            b = Math.min(b, secondEnd);
            long windowA = store.peek(Math.min(atA, end - 1)) & MARK - 1 | MARK;
            long windowB = store.peek(Math.min(atB, end - 1)) & MARK - 1 | MARK;
            long entryA = 0;
            long entryB = 0;
            for (int step = 0; step < STEPS; step++) {
                entryA = entries[(int) windowA & INDEX];
                entryB = entries[(int) windowB & INDEX];
                windowA >>>= entryA;
                windowB >>>= entryB;
                WORDS.set(bytes, a, entryA >>> 8);
                WORDS.set(bytes, b, entryB >>> 8);
                a += (int) (entryA >>> 56);
                b += (int) (entryB >>> 56);
            }
            atA += Long.numberOfLeadingZeros(windowA) - Long.numberOfLeadingZeros(MARK);
            atB += Long.numberOfLeadingZeros(windowB) - Long.numberOfLeadingZeros(MARK);
            if (entryA == 0 && a < firstEnd) {
                atA = takeLarge(atA, a++);
            }
            if (entryB == 0 && b < secondEnd) {
                atB = takeLarge(atB, b++ - OVERRUN);
            }
        }
    }

    private long takeLarge(long at, int index) {
        if (largeCount == large.length) {
            large = Arrays.copyOf(large, 2 * largeCount);
        }
        long value = CodeParser.parse(codec, store, at, end);
        large[largeCount++] = index;
        large[largeCount++] = value;
        return at + codec.length(value);
    }

    private static void widen(byte[] bytes, int from, long[] out, int offset, int count) {
        for (int i = 0; i < count; i++) {
            out[offset + i] = bytes[from + i];
        }
    }
}
