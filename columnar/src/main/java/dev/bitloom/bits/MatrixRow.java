package dev.bitloom.bits;

import dev.bitloom.internal.bits.Words;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.vec.FixedVec;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A row of a {@link SparseBitMatrix}: a sorted list of columns while it is short, then a chunked set. */
final class MatrixRow implements BitVec {
    private static final int MIN_LIST = 8;
    /** Bounds the cost of an insertion, which moves the later columns. */
    private static final int MAX_LIST = 1024;

    private final int columns;
    private FixedVec list;
    private boolean listInSegment;
    private @Nullable ChunkedBitSet dense;

    MatrixRow(int columns) {
        this.columns = columns;
        this.list = FixedVec.unsigned(Words.width(columns));
    }

    static MatrixRow read(BinaryReader in, int columns) {
        MatrixRow row = new MatrixRow(columns);
        if (in.readBoolean()) {
            row.dense = ChunkedBitSet.read(in);
            if (row.dense.length() != columns) {
                throw in.corrupt("a row has " + row.dense.length() + " columns, but its matrix has " + columns);
            }
            return row;
        }
        FixedVec list = FixedVec.read(in);
        boolean valid = list.width() == row.list.width() && !list.isSigned();
        for (long i = 0; valid && i < list.size(); i++) {
            valid = list.get(i) < (i + 1 < list.size() ? list.get(i + 1) : columns);
        }
        if (!valid) {
            throw in.corrupt("the columns of a row do not ascend within its matrix");
        }
        row.list = list;
        row.listInSegment = true;
        return row;
    }

    void writeTo(BinaryWriter out) {
        out.writeBoolean(dense != null);
        if (dense != null) {
            dense.writeTo(out);
        } else {
            list.writeTo(out);
        }
    }

    boolean set(long column, boolean value) {
        if (dense != null) {
            return dense.set(column, value);
        }
        long found = list.binarySearch(Objects.checkIndex(column, columns));
        if (found >= 0 == value) {
            return false;
        }
        if (value && list.size() >= listLimit()) {
            return dense().set(column);
        }
        if (listInSegment) {
            list = list.copy();
            listInSegment = false;
        }
        if (value) {
            list.insert(-found - 1, column);
        } else {
            list.remove(found);
        }
        return true;
    }

    boolean union(BitVec other) {
        BitVec source = other instanceof MatrixRow row && row.dense != null ? row.dense : other;
        if (source.countOnes() > listLimit()) {
            return dense().union(source);
        }
        boolean changed = false;
        for (long column : source.ones().toArray()) {
            changed |= set(column, true);
        }
        return changed;
    }

    private int listLimit() {
        return Math.clamp(columns / Integer.SIZE, MIN_LIST, MAX_LIST);
    }

    private ChunkedBitSet dense() {
        if (dense == null) {
            dense = ChunkedBitSet.copyOf(this);
            list = FixedVec.unsigned(0);
        }
        return dense;
    }

    @Override
    public long length() {
        return columns;
    }

    @Override
    public boolean get(long index) {
        return dense != null ? dense.get(index) : list.binarySearch(Objects.checkIndex(index, columns)) >= 0;
    }

    @Override
    public long countOnes() {
        return dense != null ? dense.countOnes() : list.size();
    }

    @Override
    public long nextSetBit(long from) {
        if (dense != null) {
            return dense.nextSetBit(from);
        }
        long found = list.binarySearch(OnesSpliterator.checkFrom(from));
        return found >= 0 ? from : ~found < list.size() ? list.get(~found) : -1;
    }

    @Override
    public long sizeInBytes() {
        return dense != null ? dense.sizeInBytes() : list.sizeInBytes();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof MatrixRow that) || columns != that.columns) {
            return false;
        }
        return dense == null && that.dense == null ? list.equals(that.list) : asSet().equals(that.asSet());
    }

    private ChunkedBitSet asSet() {
        return dense != null ? dense : ChunkedBitSet.copyOf(this);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(31 * countOnes() + nextSetBit(0));
    }

    @Override
    public String toString() {
        return OnesSpliterator.describe(this);
    }
}
