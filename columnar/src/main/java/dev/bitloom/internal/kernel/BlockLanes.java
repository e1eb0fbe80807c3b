package dev.bitloom.internal.kernel;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Vector loops over decoded blocks. */
final class BlockLanes {
    private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final int LANES = LONGS.length();

    private BlockLanes() {}

    static void filter(long[] values, int count, long low, long high, long[] selection, int firstWord) {
        // Values below the range wrap around, and the sign bit turns the unsigned comparison into a signed one.
        LongVector bias = LongVector.broadcast(LONGS, low + Long.MIN_VALUE);
        LongVector limit = LongVector.broadcast(LONGS, high - low + Long.MIN_VALUE);
        for (int at = 0, word = firstWord; at < count; at += 64, word++) {
            long kept = 0;
            for (int lane = 0; lane < 64; lane += LANES) {
                LongVector distance =
                        LongVector.fromArray(LONGS, values, at + lane).sub(bias);
                kept |= distance.compare(VectorOperators.LE, limit).toLong() << lane;
            }
            selection[word] &= kept;
        }
    }

    static void compress(long[] values, int count, long[] selection, int firstWord) {
        int kept = 0;
        for (int at = 0; at < count; at += LANES) {
            long bits = selection[firstWord + (at >>> 6)] >>> at & (1 << LANES) - 1;
            LongVector.fromArray(LONGS, values, at)
                    .compress(VectorMask.fromLong(LONGS, bits))
                    .intoArray(values, kept);
            kept += Long.bitCount(bits);
        }
    }

    static long sum(long[] values, int count, long[] selection) {
        LongVector even = LongVector.zero(LONGS);
        LongVector odd = LongVector.zero(LONGS);
        for (int at = 0; at < count; at += 2 * LANES) {
            long bits = selection[at >>> 6] >>> at;
            even = even.add(LongVector.fromArray(LONGS, values, at), VectorMask.fromLong(LONGS, bits));
            odd = odd.add(LongVector.fromArray(LONGS, values, at + LANES), VectorMask.fromLong(LONGS, bits >>> LANES));
        }
        return even.add(odd).reduceLanes(VectorOperators.ADD);
    }

    /** Compares the whole needle only where its first, middle and last bytes match. */
    static int indexOf(byte[] text, int from, int to, byte[] needle) {
        int last = needle.length - 1;
        int middle = last >>> 1;
        for (int at = from; at < to - last; at += BYTES.length()) {
            long candidates =
                    ByteVector.fromArray(BYTES, text, at).eq(needle[0]).toLong()
                            & ByteVector.fromArray(BYTES, text, at + middle)
                                    .eq(needle[middle])
                                    .toLong()
                            & ByteVector.fromArray(BYTES, text, at + last)
                                    .eq(needle[last])
                                    .toLong();
            for (; candidates != 0; candidates &= candidates - 1) {
                int start = at + Long.numberOfTrailingZeros(candidates);
                if (start < to - last && ScalarKernels.matches(text, start, needle)) {
                    return start;
                }
            }
        }
        return -1;
    }
}
