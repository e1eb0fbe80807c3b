package dev.bitloom.internal.kernel;

/**
 * How to move packed values of one width into vector lanes. A vector is loaded at the byte where its first value starts;
 * each lane then takes the word in which its value ends, shifted left, and the word before, shifted right, which leaves
 * the value in the top bits of the lane above some meaningless ones.
 *
 * <p>Eight values are whole bytes, so with eight lanes or more every vector has the same pattern. With four, every other
 * vector of an odd width starts in the middle of a byte, and needs a second one.
 */
final class LanePattern {
    static final int HIGH_WORD = 0;
    static final int LOW_WORD = 1;
    static final int HIGH_SHIFT = 2;
    static final int LOW_SHIFT = 3;

    /** The vectors in one pattern. */
    static final int PARTS = 4;

    /**
     * A kernel makes a vector of equal lanes by adding to these. The JIT takes a broadcast to be free and repeats it at
     * every use, which can cost a third of a loop's time; a sum stays in its register.
     */
    static final int[] ZEROS = new int[16];

    static final long[] LONG_ZEROS = new long[8];

    private LanePattern() {}

    /** The pattern for a start on a byte, then that for a start four bits in. */
    static int[] of(int laneBits, int lanes, int width) {
        int[] pattern = new int[2 * PARTS * lanes];
        for (int phase = 0; phase < 2; phase++) {
            for (int lane = 0; lane < lanes; lane++) {
                int end = 4 * phase + (lane + 1) * width;
                int word = (end - 1) / laneBits;
                int taken = end - word * laneBits;
                // A shift by the whole lane is no shift in Java, so a value that ends its word takes that word twice.
                boolean whole = taken == laneBits;
                int at = phase * PARTS * lanes + lane;
                pattern[at + HIGH_WORD * lanes] = word;
                pattern[at + LOW_WORD * lanes] = whole ? word : Math.max(0, word - 1);
                pattern[at + HIGH_SHIFT * lanes] = laneBits - taken;
                pattern[at + LOW_SHIFT * lanes] = whole ? 0 : taken;
            }
        }
        return pattern;
    }
}
