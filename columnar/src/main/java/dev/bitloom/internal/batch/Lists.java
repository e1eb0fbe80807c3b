package dev.bitloom.internal.batch;

import java.util.Arrays;

/** Lists of integers. Each is a range of {@link #elements}, and that of a null list is valid too. */
public final class Lists extends Values {
    public final Ints elements = new Ints();
    public int[] starts = {};
    public int[] ends = {};

    public Lists() {
        clear();
    }

    public int length(int row) {
        return ends[row] - starts[row];
    }

    /** Adds a list made of the elements from {@code firstElement} to the last one appended. */
    public void appendList(int firstElement) {
        int row = addRow();
        starts[row] = firstElement;
        ends[row] = elements.size;
    }

    @Override
    public int compare(int row, Values other, int otherRow) {
        Lists that = (Lists) other;
        int shared = Math.min(length(row), that.length(otherRow));
        for (int i = 0; i < shared; i++) {
            int left = starts[row] + i;
            int right = that.starts[otherRow] + i;
            boolean leftNull = elements.isNull(left);
            boolean rightNull = that.elements.isNull(right);
            int order = leftNull || rightNull
                    ? Boolean.compare(leftNull, rightNull)
                    : elements.compare(left, that.elements, right);
            if (order != 0) {
                return order;
            }
        }
        return Integer.compare(length(row), that.length(otherRow));
    }

    @Override
    public long fingerprint(int row) {
        long hash = length(row);
        for (int i = starts[row]; i < ends[row]; i++) {
            hash = Long.rotateLeft(hash * 0x9E3779B97F4A7C15L, 29)
                    + (elements.isNull(i) ? -1 : elements.fingerprint(i));
        }
        return hash;
    }

    @Override
    public Lists emptyLike() {
        return new Lists();
    }

    @Override
    public long sizeInBytes() {
        return elements.sizeInBytes() + 8L * (starts.length + (long) validity.length);
    }

    @Override
    void copyOne(int row, Values source, int sourceRow) {
        Lists lists = (Lists) source;
        starts[row] = elements.size;
        elements.append(lists.elements, lists.starts[sourceRow], lists.length(sourceRow));
        ends[row] = elements.size;
    }

    @Override
    void blank(int row) {
        starts[row] = elements.size;
        ends[row] = elements.size;
    }

    @Override
    void forget() {
        elements.clear();
    }

    @Override
    void resize(int slots) {
        starts = Arrays.copyOf(starts, slots);
        ends = Arrays.copyOf(ends, slots);
    }
}
