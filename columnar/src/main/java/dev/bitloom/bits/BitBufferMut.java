package dev.bitloom.bits;

import dev.bitloom.internal.bits.BitStore;
import dev.bitloom.internal.bits.Words;
import java.util.Objects;

/** A {@link BitSpan} that owns its words and can grow. Nothing to close. Threads may share it for reading only. */
public final class BitBufferMut extends BitSpan {
    public BitBufferMut() {
        this(BitStore.allocate(0), 0);
    }

    private BitBufferMut(BitStore store, long length) {
        super(store, 0, length);
    }

    public static BitBufferMut filled(long length, boolean value) {
        BitBufferMut buffer = new BitBufferMut();
        buffer.append(value, length);
        return buffer;
    }

    public static BitBufferMut copyOf(DenseBitVec source) {
        return new BitBufferMut(source.store.copyOf(source.start, source.length()), source.length());
    }

    /** How many bits fit before the buffer moves to new memory. */
    public long capacity() {
        return store.capacity();
    }

    /** Makes room for {@code additional} more bits. */
    public void reserve(long additional) {
        store.reserve(Math.addExact(length, Words.checkSize(additional)));
    }

    public void append(boolean value) {
        appendBits(value ? 1 : 0, 1);
    }

    public void append(boolean value, long count) {
        reserve(count);
        store.fill(length, count, value);
        length += count;
    }

    /** Appends an unsigned number as {@code width} bits, least significant first. */
    public void appendBits(long value, int width) {
        Words.checkFits(value, Words.checkWidth(width));
        reserve(width);
        store.set(length, width, value);
        length += width;
    }

    /** Appends a copy of some bits; this also rejoins what {@link #splitOff} took. */
    public void append(DenseBitVec source) {
        long count = source.length();
        reserve(count);
        store.copy(length, source.store, source.start, count);
        length += count;
    }

    /** Keeps at most the first {@code newLength} bits, and all of the capacity. */
    public void truncate(long newLength) {
        length = Math.min(length, Words.checkSize(newLength));
    }

    /** Removes the bits from {@code index} on and returns them. */
    public BitBufferMut splitOff(long index) {
        BitBufferMut tail = copyOf(slice(Objects.checkFromToIndex(index, length, length), length));
        length = index;
        return tail;
    }

    /** Hands the bits to an immutable buffer without a copy, leaving this one empty and its slices invalid. */
    public BitBuffer freeze() {
        BitBuffer frozen = new BitBuffer(store.detach(), 0, length);
        length = 0;
        return frozen;
    }
}
