package dev.bitloom.bits;

import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;

/**
 * Read access to a sequence of bits, however it is stored.
 *
 * <p>None needs closing; one that lies in a segment is usable while the segment is. Threads may share one that nobody
 * changes.
 */
public interface BitVec {
    /** The number of bits, set or not. */
    long length();

    boolean get(long index);

    long countOnes();

    /** The first set bit at or after {@code from}, or -1. {@code from} may be past the end, but not negative. */
    long nextSetBit(long from);

    /** The bytes of the content and its index, without spare capacity or object headers. */
    long sizeInBytes();

    default long countZeros() {
        return length() - countOnes();
    }

    default boolean any() {
        return nextSetBit(0) >= 0;
    }

    /** Whether no bit is clear, which holds when there are no bits. */
    default boolean all() {
        return countZeros() == 0;
    }

    /** The indexes of the set bits in ascending order. A parallel stream splits by range. */
    default LongStream ones() {
        return StreamSupport.longStream(new OnesSpliterator(this, 0, length()), false);
    }

    default PrimitiveIterator.OfLong onesIterator() {
        return ones().iterator();
    }
}
