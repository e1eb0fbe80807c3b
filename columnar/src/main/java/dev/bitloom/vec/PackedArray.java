package dev.bitloom.vec;

import dev.bitloom.internal.bits.Words;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import java.util.Objects;
import java.util.function.LongBinaryOperator;

/**
 * A fixed number of unsigned integers of 1 to 64 bits in 64-bit cells, lowest bits first. No value straddles two cells;
 * the bits left over in each are unused. A value that does not fit is an {@link IllegalArgumentException}.
 *
 * <p>Nothing to close. Threads may share it for reading only.
 */
public final class PackedArray extends AbstractLongVec {
    private final long size;
    private FixedVec cells;
    private int width;
    private int perCell;

    /** {@code size} zeros. */
    public PackedArray(long size, int width) {
        this(size, width, FixedVec.zeros(cellsFor(size, width), Long.SIZE, false));
    }

    private PackedArray(long size, int width, FixedVec cells) {
        this.size = size;
        this.width = width;
        this.perCell = Long.SIZE / width;
        this.cells = cells;
    }

    public static PackedArray filled(long size, int width, long value) {
        PackedArray array = new PackedArray(size, width);
        array.fill(value);
        return array;
    }

    /** A copy of exactly {@link #cellsFor} cells. Their unused bits are ignored. */
    public static PackedArray fromCells(long size, int width, long[] cells) {
        if (cells.length != cellsFor(size, width)) {
            throw new IllegalArgumentException(size + " values of " + width + " bits take " + cellsFor(size, width)
                    + " cells, not " + cells.length);
        }
        return new PackedArray(size, width, FixedVec.pack(cells, 0, cells.length, 0, Long.SIZE));
    }

    /** A read-only view of what {@link #writeTo} wrote, in constant time. */
    public static PackedArray read(BinaryReader in) {
        int width = in.readCount(Long.SIZE);
        long size = in.readLength(in.remaining() << 3);
        FixedVec cells = FixedVec.read(in);
        if (width == 0 || cells.width() != Long.SIZE || cells.isSigned() || cells.size() != cellsFor(size, width)) {
            throw in.corrupt("the cells of a packed array do not match its size and width");
        }
        return new PackedArray(size, width, cells);
    }

    public void writeTo(BinaryWriter out) {
        cells.writeTo(out.writeVarLong(width).writeVarLong(size));
    }

    /** How many cells an array of this shape has. */
    public static long cellsFor(long size, int width) {
        if (width < 1 || width > Long.SIZE) {
            throw new IllegalArgumentException("The width of a packed array is 1 to 64 bits, not " + width);
        }
        return Math.ceilDiv(Words.checkSize(size), Long.SIZE / width);
    }

    /** The least width that holds an unsigned value: 1 for zero. */
    public static int widthFor(long value) {
        return Words.width(value | 1);
    }

    public int width() {
        return width;
    }

    /** The greatest value that fits, as an unsigned number. */
    public long maxValue() {
        return Words.mask(width);
    }

    public int valuesPerCell() {
        return perCell;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public long sizeInBytes() {
        return cells.sizeInBytes();
    }

    @Override
    public long get(long index) {
        return cells.get(Objects.checkIndex(index, size) / perCell) >>> index % perCell * width & maxValue();
    }

    /** Sets a value and returns the one that was there. */
    public long set(long index, long value) {
        long old = get(index);
        long cell = index / perCell;
        cells.set(cell, cells.get(cell) ^ (old ^ Words.checkFits(value, width)) << index % perCell * width);
        return old;
    }

    /** As {@link #set}, but first widens the array if the value needs it. */
    public long setWidening(long index, long value) {
        Objects.checkIndex(index, size);
        if (widthFor(value) > width) {
            resize(widthFor(value));
        }
        return set(index, value);
    }

    public void fill(long value) {
        Words.checkFits(value, width);
        long cell = 0;
        for (int i = 0; i < perCell; i++) {
            cell |= value << i * width;
        }
        cells.fill(cell);
        if (size % perCell != 0) {
            cells.set(size / perCell, cell & Words.mask((int) (size % perCell) * width));
        }
    }

    /** Replaces each value by a function of its index and itself, in order, and stops at one that does not fit. */
    public void replaceAll(LongBinaryOperator function) {
        for (long i = 0; i < size; i++) {
            set(i, function.applyAsLong(i, get(i)));
        }
    }

    /** Changes the width and keeps the values. */
    public void resize(int newWidth) {
        resize(newWidth, (index, value) -> value);
    }

    /** Changes the width and replaces the values in one pass. If a result does not fit, nothing changes. */
    public void resize(int newWidth, LongBinaryOperator function) {
        cells.checkOwner();
        PackedArray resized = new PackedArray(size, newWidth);
        resized.replaceAll((index, zero) -> function.applyAsLong(index, get(index)));
        cells = resized.cells;
        width = newWidth;
        perCell = resized.perCell;
    }

    /** The raw cells as 64-bit values: a view that writes through, valid until the width changes. */
    public FixedVec cells() {
        return cells.slice(0, cells.size());
    }

    /** A copy that can change. */
    public PackedArray copy() {
        return new PackedArray(size, width, cells.copy());
    }
}
