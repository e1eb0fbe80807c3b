package dev.bitloom.vec;

import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A read-only range of another vector. */
final class Slice extends AbstractLongVec {
    interface Slicer<V> {
        V slice(long from, long to);
    }

    private final LongVec source;
    private final long start;
    private final long size;

    Slice(LongVec source, long start, long size) {
        this.source = source;
        this.start = start;
        this.size = size;
    }

    static <V> Stream<V> chunks(long size, long length, Slicer<V> slicer) {
        return LongStream.range(0, Math.ceilDiv(size, positive(length)))
                .map(chunk -> chunk * length)
                .mapToObj(from -> slicer.slice(from, from + Math.min(length, size - from)));
    }

    static <V> Stream<V> windows(long size, long length, Slicer<V> slicer) {
        return LongStream.rangeClosed(0, size - positive(length)).mapToObj(from -> slicer.slice(from, from + length));
    }

    private static long positive(long length) {
        if (length < 1) {
            throw new IllegalArgumentException("A chunk or window holds at least one value, not " + length);
        }
        return length;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public long get(long index) {
        return source.get(start + Objects.checkIndex(index, size));
    }

    @Override
    public void decode(long from, long[] out, int offset, int count) {
        source.decode(start + Objects.checkFromIndexSize(from, count, size), out, offset, count);
    }

    @Override
    public LongVec slice(long from, long to) {
        return new Slice(source, start + Objects.checkFromToIndex(from, to, size), to - from);
    }

    /** A slice keeps all of its source alive. */
    @Override
    public long sizeInBytes() {
        return source.sizeInBytes();
    }
}
