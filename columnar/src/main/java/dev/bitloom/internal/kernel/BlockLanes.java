package dev.bitloom.internal.kernel;

import java.util.stream.LongStream;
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

    private static final long[] LANE_BITS =
            LongStream.range(0, 16).map(bit -> 1L << bit).toArray();

    private BlockLanes() {}

    static void filter(long[] values, int count, long low, long high, long[] selection, int firstWord) {
        // Values below the range wrap around, and the sign bit turns the unsigned comparison into a signed one.
        LongVector zero = LongVector.fromArray(LONGS, LanePattern.LONG_ZEROS, 0);
        LongVector bias = zero.add(low + Long.MIN_VALUE);
        LongVector limit = zero.add(high - low + Long.MIN_VALUE);
        for (int at = 0, word = firstWord; at < count; at += 64, word++) {
            long outside = 0;
            for (int lane = 0; lane < 64; lane += LANES) {
                LongVector distance =
                        LongVector.fromArray(LONGS, values, at + lane).sub(bias);
                outside |= distance.compare(VectorOperators.GT, limit).toLong() << lane;
            }
            selection[word] &= ~outside;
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

    static long sum(long[] values, int count, long[] selection, int firstWord) {
        LongVector early = LongVector.fromArray(LONGS, LANE_BITS, 0);
        LongVector late = LongVector.fromArray(LONGS, LANE_BITS, LANES);
        LongVector zero = LongVector.zero(LONGS);
        LongVector sum = LongVector.zero(LONGS);
        for (int at = 0; at < count; at += 2 * LANES) {
            LongVector bits = LongVector.broadcast(LONGS, selection[firstWord + (at >>> 6)] >>> at);
            LongVector first = zero.blend(
                    LongVector.fromArray(LONGS, values, at), bits.and(early).eq(early));
            LongVector second = zero.blend(
                    LongVector.fromArray(LONGS, values, at + LANES),
                    bits.and(late).eq(late));
            sum = sum.add(first.add(second));
        }
        return sum.reduceLanes(VectorOperators.ADD);
    }

    /** Widens a signed range, the least value and then the greatest, to take in the selected values. */
    static void minMax(long[] values, int count, long[] selection, int firstWord, long[] range) {
        LongVector laneBits = LongVector.fromArray(LONGS, LANE_BITS, 0);
        LongVector min = LongVector.broadcast(LONGS, range[0]);
        LongVector max = LongVector.broadcast(LONGS, range[1]);
        for (int at = 0; at < count; at += LANES) {
            LongVector value = LongVector.fromArray(LONGS, values, at);
            VectorMask<Long> chosen =
                    laneBits.and(selection[firstWord + (at >>> 6)] >>> at).eq(laneBits);
            min = min.blend(value, min.compare(VectorOperators.GT, value).and(chosen));
            max = max.blend(value, value.compare(VectorOperators.GT, max).and(chosen));
        }
        long least = min.reduceLanes(VectorOperators.MIN);
        long greatest = max.reduceLanes(VectorOperators.MAX);
        range[0] = least;
        range[1] = greatest;
    }

    static void select(long[] values, int count, long[] selection, long otherwise, long[] out) {
        LongVector early = LongVector.fromArray(LONGS, LANE_BITS, 0);
        LongVector late = LongVector.fromArray(LONGS, LANE_BITS, LANES);
        LongVector other =
                LongVector.fromArray(LONGS, LanePattern.LONG_ZEROS, 0).add(otherwise);
        for (int at = 0; at < count; at += 2 * LANES) {
            LongVector bits = LongVector.broadcast(LONGS, selection[at >>> 6] >>> at);
            other.blend(LongVector.fromArray(LONGS, values, at), bits.and(early).eq(early))
                    .intoArray(out, at);
            other.blend(
                            LongVector.fromArray(LONGS, values, at + LANES),
                            bits.and(late).eq(late))
                    .intoArray(out, at + LANES);
        }
    }

    /** The count is a whole number of vectors. */
    static void sumByGroup(long[] values, long[] ids, int count, long[] groups, int first, long[] out) {
        LongVector zero = LongVector.fromArray(LONGS, LanePattern.LONG_ZEROS, 0);
        LongVector groupA = zero.add(groups[first]);
        LongVector groupB = zero.add(groups[first + 1]);
        LongVector groupC = zero.add(groups[first + 2]);
        LongVector groupD = zero.add(groups[first + 3]);
        LongVector a = zero;
        LongVector b = zero;
        LongVector c = zero;
        LongVector d = zero;
        for (int at = 0; at < count; at += LANES) {
            LongVector value = LongVector.fromArray(LONGS, values, at);
            LongVector id = LongVector.fromArray(LONGS, ids, at);
            a = a.add(zero.blend(value, id.eq(groupA)));
            b = b.add(zero.blend(value, id.eq(groupB)));
            c = c.add(zero.blend(value, id.eq(groupC)));
            d = d.add(zero.blend(value, id.eq(groupD)));
        }
        // All are reduced before any is stored, so that no vector is alive at a bounds check.
        long sumA = a.reduceLanes(VectorOperators.ADD);
        long sumB = b.reduceLanes(VectorOperators.ADD);
        long sumC = c.reduceLanes(VectorOperators.ADD);
        long sumD = d.reduceLanes(VectorOperators.ADD);
        out[first] = sumA;
        out[first + 1] = sumB;
        out[first + 2] = sumC;
        out[first + 3] = sumD;
    }

    /** Compares the whole needle only where its first, middle and last bytes match. */
    static int indexOf(byte[] text, int from, int to, byte[] needle) {
        int limit = to - needle.length + 1;
        for (int at = candidate(text, from, limit, needle); at < limit; at = candidate(text, at + 1, limit, needle)) {
            if (needle.length <= 3 || ScalarKernels.matches(text, at, needle)) {
                return at;
            }
        }
        return -1;
    }

    private static int candidate(byte[] text, int from, int limit, byte[] needle) {
        int last = needle.length - 1;
        int middle = last >>> 1;
        ByteVector firstByte = ByteVector.broadcast(BYTES, needle[0]);
        ByteVector middleByte = ByteVector.broadcast(BYTES, needle[middle]);
        ByteVector lastByte = ByteVector.broadcast(BYTES, needle[last]);
        for (int at = from; at < limit; at += BYTES.length()) {
            long found = ByteVector.fromArray(BYTES, text, at)
                    .lanewise(VectorOperators.XOR, firstByte)
                    .or(ByteVector.fromArray(BYTES, text, at + middle).lanewise(VectorOperators.XOR, middleByte))
                    .or(ByteVector.fromArray(BYTES, text, at + last).lanewise(VectorOperators.XOR, lastByte))
                    .eq((byte) 0)
                    .toLong();
            if (found != 0) {
                return at + Long.numberOfTrailingZeros(found);
            }
        }
        return limit;
    }
}
