package dev.bitloom.bits;

import dev.bitloom.internal.bits.BitStore;
import dev.bitloom.internal.bits.Words;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.function.LongBinaryOperator;

/**
 * A writable view of bits, at any bit offset in words or a segment. Bits outside it never change. The memory stays the
 * caller's; nothing to close. Threads may share it for reading only.
 */
public sealed class BitSpan extends DenseBitVec permits BitBufferMut {
    long length;

    BitSpan(BitStore store, long start, long length) {
        super(store, start);
        this.length = length;
    }

    public static BitSpan wrap(long[] words, long bitOffset, long length) {
        return new BitSpan(checked(words, bitOffset, length), bitOffset, length);
    }

    /** No padding or alignment is needed. */
    public static BitSpan wrap(MemorySegment segment, long bitOffset, long length) {
        return new BitSpan(checked(segment, bitOffset, length), bitOffset, length);
    }

    @Override
    public final long length() {
        return length;
    }

    /** A writable view of the bits from {@code from} up to, but not including, {@code to}. */
    public final BitSpan slice(long from, long to) {
        return new BitSpan(store, start + Objects.checkFromToIndex(from, to, length), to - from);
    }

    public final void set(long index) {
        set(index, true);
    }

    public final void clear(long index) {
        set(index, false);
    }

    public final void set(long index, boolean value) {
        store.set(start + Objects.checkIndex(index, length), 1, value ? 1 : 0);
    }

    public final void flip(long index) {
        set(index, !get(index));
    }

    /** Sets a bit and returns what it was. */
    public final boolean replace(long index, boolean value) {
        boolean old = get(index);
        set(index, value);
        return old;
    }

    /** Stores an unsigned number in the {@code width} bits from {@code index} on. */
    public final void setBits(long index, int width, long value) {
        Objects.checkFromIndexSize(index, Words.checkWidth(width), length);
        store.set(start + index, width, Words.checkFits(value, width));
    }

    public final void fill(boolean value) {
        store.fill(start, length, value);
    }

    /** Overwrites the bits from {@code index} on with all of {@code source}, which may overlap them. */
    public final void copyFrom(long index, DenseBitVec source) {
        Objects.checkFromIndexSize(index, source.length(), length);
        store.copy(start + index, source.store, source.start, source.length());
    }

    /** Works in place; as in the other operations, the lengths must agree and the two may overlap. */
    public final void and(DenseBitVec other) {
        combine(other, (a, b) -> a & b);
    }

    public final void or(DenseBitVec other) {
        combine(other, (a, b) -> a | b);
    }

    public final void xor(DenseBitVec other) {
        combine(other, (a, b) -> a ^ b);
    }

    public final void andNot(DenseBitVec other) {
        combine(other, (a, b) -> a & ~b);
    }

    public final void not() {
        combine(this, (a, b) -> ~a);
    }

    private void combine(DenseBitVec other, LongBinaryOperator operator) {
        if (other.length() != length) {
            throw new IllegalArgumentException("Cannot combine " + length + " bits with " + other.length());
        }
        DenseBitVec source = other != this && store.overlaps(other.store) ? BitBufferMut.copyOf(other) : other;
        for (long done = 0; done < length; ) {
            long at = start + done;
            int take = (int) Math.min(64 - (at & 63), length - done);
            long result = operator.applyAsLong(store.word(at), source.store.word(source.start + done));
            store.set(at, take, result & Words.mask(take));
            done += take;
        }
    }
}
