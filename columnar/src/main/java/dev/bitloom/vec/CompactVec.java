package dev.bitloom.vec;

import dev.bitloom.internal.bits.Words;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import java.util.Objects;

/**
 * A growable vector of unsigned values in 1 to 8 bytes each, which widens itself when a larger value arrives. A
 * negative value takes all 8. Nothing to close. Threads may share it for reading only.
 */
public final class CompactVec extends AbstractLongVec {
    private FixedVec values;

    public CompactVec() {
        this(FixedVec.unsigned(Byte.SIZE));
    }

    private CompactVec(FixedVec values) {
        this.values = values;
    }

    public static CompactVec of(long... values) {
        CompactVec vec = new CompactVec();
        vec.addAll(values, 0, values.length);
        return vec;
    }

    /** A read-only view of what {@link #writeTo} wrote, in constant time. */
    public static CompactVec read(BinaryReader in) {
        FixedVec values = FixedVec.read(in);
        if (values.isSigned() || values.width() == 0 || values.width() % Byte.SIZE != 0) {
            throw in.corrupt("a vector does not hold unsigned values of whole bytes");
        }
        return new CompactVec(values);
    }

    public void writeTo(BinaryWriter out) {
        values.writeTo(out);
    }

    /** The bits that each value takes now: a multiple of 8. */
    public int width() {
        return values.width();
    }

    @Override
    public long size() {
        return values.size();
    }

    @Override
    public long sizeInBytes() {
        return values.sizeInBytes();
    }

    @Override
    public long get(long index) {
        return values.get(index);
    }

    @Override
    public void decode(long from, long[] out, int offset, int count) {
        values.decode(from, out, offset, count);
    }

    public void set(long index, long value) {
        Objects.checkIndex(index, size());
        widenFor(value).set(index, value);
    }

    public void add(long value) {
        widenFor(value).add(value);
    }

    public void addAll(long[] source, int offset, int count) {
        Objects.checkFromIndexSize(offset, count, source.length);
        long all = 0;
        for (int i = offset; i < offset + count; i++) {
            all |= source[i];
        }
        widenFor(all).addAll(source, offset, count);
    }

    public void insert(long index, long value) {
        Objects.checkFromToIndex(index, size(), size());
        widenFor(value).insert(index, value);
    }

    public long remove(long index) {
        return values.remove(index);
    }

    public long removeLast() {
        return values.removeLast();
    }

    /** Removes every value, and keeps the width and the memory. */
    public void clear() {
        values.clear();
    }

    /** Narrows to the least width that the present values need, and frees spare capacity. */
    public void trimToSize() {
        values.checkOwner();
        values = values.withWidth(widthFor(stream().reduce(0, (a, b) -> a | b)));
    }

    /** A copy that can change. */
    public CompactVec copy() {
        return new CompactVec(values.copy());
    }

    /** A copy packed at any width that holds the values. */
    public FixedVec toFixedVec(int width) {
        return values.withWidth(width);
    }

    private FixedVec widenFor(long value) {
        if (!values.fits(value)) {
            values.checkOwner();
            values = values.withWidth(widthFor(value));
        }
        return values;
    }

    private static int widthFor(long value) {
        return (Words.width(value | 1) + 7) & -8;
    }
}
