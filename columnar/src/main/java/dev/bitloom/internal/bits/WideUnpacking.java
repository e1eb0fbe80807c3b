package dev.bitloom.internal.bits;

import dev.bitloom.internal.kernel.KernelChoice;
import dev.bitloom.internal.kernel.UnpackLanes;

/** Hands long runs of packed values to the SIMD kernel, once this process has decoded enough to pay for compiling it. */
final class WideUnpacking {
    private static final int MIN_COUNT = 64;

    // Races lose a few counts, which only moves the switch a little.
    private static long scalarValuesLeft = 1L << 27;
    private static boolean enabled;

    private WideUnpacking() {}

    static boolean suits(int width, int count) {
        if (width == 0 || count < MIN_COUNT) {
            return false;
        }
        if (scalarValuesLeft >= 0 && (scalarValuesLeft -= count) < 0) {
            enabled = KernelChoice.simd() && UnpackLanes.suitsProcessor();
        }
        return enabled;
    }

    /** Unpacks as many of the first values as suit the kernel, and returns how many that is. */
    static int unpack(BitStore store, long start, int width, int[] out, int offset, int count) {
        int head = valuesBeforeByte(start, width);
        if (head < 0) {
            return 0;
        }
        Packing.unpack(store, start, width, out, offset, head);
        long at = (start + head * width) >>> 3;
        return head + UnpackLanes.unpack(store.segment(), at, width, out, offset + head, count - head);
    }

    /** How many values come before one that starts on a byte; -1 if none does. */
    private static int valuesBeforeByte(long start, int width) {
        for (int head = 0; head < Byte.SIZE; head++) {
            if ((start + head * width & 7) == 0) {
                return head;
            }
        }
        return -1;
    }
}
