package dev.bitloom.vec;

import dev.bitloom.internal.bits.Words;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Read access to a sequence of integers, however it is stored.
 *
 * <p>Two of this package's vectors are equal when they hold the same values in the same order. None needs closing; one
 * that lies in a segment is usable while the segment is. Threads may share a vector that nobody changes.
 */
public interface LongVec extends Iterable<Long> {
    long size();

    long get(long index);

    /** The bytes of the content and its index, without spare capacity or object headers. */
    long sizeInBytes();

    default boolean isEmpty() {
        return size() == 0;
    }

    /** Copies the {@code count} values from index {@code from} on to {@code out}, without allocating. */
    default void decode(long from, long[] out, int offset, int count) {
        Objects.checkFromIndexSize(from, count, size());
        Objects.checkFromIndexSize(offset, count, out.length);
        for (int i = 0; i < count; i++) {
            out[offset + i] = get(from + i);
        }
    }

    /**
     * Sets {@code out[offset + i]} to the value at {@code indexes[from + i]} for each {@code i} below {@code count},
     * without allocating. Any order works; ascending order is fastest.
     */
    default void gather(int[] indexes, int from, long[] out, int offset, int count) {
        Objects.checkFromIndexSize(from, count, indexes.length);
        Objects.checkFromIndexSize(offset, count, out.length);
        for (int i = 0; i < count; i++) {
            out[offset + i] = get(indexes[from + i]);
        }
    }

    /** The values at some indexes, in the order asked. */
    default long[] getAll(long... indexes) {
        return LongStream.of(indexes).map(this::get).toArray();
    }

    default long[] toArray() {
        long[] values = new long[Words.arrayLength(size())];
        decode(0, values, 0, values.length);
        return values;
    }

    /** A view of the indexes from {@code from} up to, but not including, {@code to}. */
    default LongVec slice(long from, long to) {
        Objects.checkFromToIndex(from, to, size());
        return new Slice(this, from, to - from);
    }

    /** Consecutive slices of {@code length} values; the last may be shorter. */
    default Stream<? extends LongVec> chunks(long length) {
        return Slice.chunks(size(), length, this::slice);
    }

    /** Every slice of {@code length} values, from the first to the last. */
    default Stream<? extends LongVec> windows(long length) {
        return Slice.windows(size(), length, this::slice);
    }

    @Override
    default PrimitiveIterator.OfLong iterator() {
        return Spliterators.iterator(spliterator());
    }

    default PrimitiveIterator.OfLong reverseIterator() {
        return new ReverseIterator(this);
    }

    /** Decodes in blocks, and splits in halves by index. */
    @Override
    default Spliterator.OfLong spliterator() {
        return new BlockSpliterator(this, 0, size());
    }

    default LongStream stream() {
        return StreamSupport.longStream(spliterator(), false);
    }

    /** The first index whose value fails the test, in a vector where all values that pass come first. */
    default long partitionPoint(LongPredicate test) {
        long low = 0;
        long high = size();
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (test.test(get(middle))) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** In a vector sorted as signed longs, the first index of {@code key}, or {@code -(insertion point) - 1}. */
    default long binarySearch(long key) {
        long index = partitionPoint(value -> value < key);
        return index < size() && get(index) == key ? index : -index - 1;
    }
}
