package dev.bitloom.internal.batch;

import java.util.Arrays;

/**
 * Every nested type, as lists of entries. A row is a range of the {@link #children}, which have one size. A list has one
 * child, and a map its keys and its values. A struct has a child for each field, and exactly one entry unless it is null.
 * The range of a null is valid too.
 */
public final class Lists extends Values {
    /** They are this column's own, unless it has {@linkplain #pick borrowed} them. */
    public Values[] children;

    /** The first child. */
    public Values elements;

    private final Values[] own;

    public int[] starts = {};
    public int[] ends = {};

    /** Takes over some empty columns. */
    public Lists(Values... children) {
        this.children = children;
        own = children;
        elements = children[0];
        clear();
    }

    public int length(int row) {
        return ends[row] - starts[row];
    }

    @Override
    public void pick(Values source, int[] rows, int count) {
        Lists lender = (Lists) source;
        reset(count);
        children = lender.children;
        elements = lender.elements;
        for (int i = 0; i < count; i++) {
            starts[i] = lender.starts[rows[i]];
            ends[i] = lender.ends[rows[i]];
        }
        hasNulls = lender.hasNulls && Bitmaps.gather(lender.validity, rows, 0, count, validity, 0);
    }

    /** Adds a row made of the entries from {@code firstElement} to the last one appended. */
    public void appendList(int firstElement) {
        int row = addRow();
        starts[row] = firstElement;
        ends[row] = elements.size;
    }

    /** Gives each row the entry at its own position, as the rows of a struct with whole columns for children have. */
    public void alignRows() {
        for (int row = 0; row < size; row++) {
            starts[row] = row;
            ends[row] = row + 1;
        }
    }

    /** Gives each row as many entries as it has in another column, end to end. A null gets none. */
    public void shapeLike(Lists other) {
        for (int row = 0, at = 0; row < size; row++) {
            starts[row] = at;
            at += other.isNull(row) ? 0 : other.length(row);
            ends[row] = at;
        }
    }

    /** Where the entries of the rows that are not null are, in order, followed by {@link #SLACK} unused slots. */
    public int[] positions() {
        long total = 0;
        for (int row = 0; row < size; row++) {
            total += length(row) & validMask(row);
        }
        if (total > MAX_ARRAY) {
            throw tooLarge();
        }
        int[] positions = new int[(int) total + SLACK];
        for (int row = 0, at = 0; row < size; row++) {
            for (int i = starts[row]; i < ends[row] && !isNull(row); i++) {
                positions[at++] = i;
            }
        }
        return positions;
    }

    /** A copy of the children with just the entries at the {@link #positions}. */
    public Values[] flatten() {
        int[] positions = positions();
        Values[] flat = emptyLike().children;
        for (int i = 0; i < flat.length; i++) {
            flat[i].gather(children[i], positions, positions.length - SLACK);
        }
        return flat;
    }

    /** Replaces a column's content with one field of these structs, which is null where they are. */
    public Values field(int index, Values out) {
        out.clear();
        if (!hasNulls) {
            out.append(children[index], starts, 0, size);
            return out;
        }
        for (int row = 0; row < size; row++) {
            if (isNull(row)) {
                out.appendNull();
            } else {
                out.set(out.addRow(), children[index], starts[row]);
            }
        }
        return out;
    }

    /** About the memory that a copy of some rows takes beyond a word each, for a column of any class. */
    public static long contentBytes(Values column, int from, int count) {
        long bytes = 0;
        if (column instanceof Bytes strings) {
            bytes = strings.textBytes(from, count);
        } else if (column instanceof Lists lists) {
            for (int row = from, end; row < from + count; row = end) {
                end = lists.endOfStretch(row, from + count);
                int entries = lists.ends[end - 1] - lists.starts[row];
                for (Values child : lists.children) {
                    bytes += 8L * entries + contentBytes(child, lists.starts[row], entries);
                }
            }
        }
        return bytes;
    }

    /** The row after those from {@code row} on whose entries lie end to end. */
    private int endOfStretch(int row, int limit) {
        int end = row + 1;
        while (end < limit && starts[end] == ends[end - 1]) {
            end++;
        }
        return end;
    }

    @Override
    public int compare(int row, Values other, int otherRow) {
        Lists that = (Lists) other;
        int shared = Math.min(length(row), that.length(otherRow));
        for (int i = 0; i < shared; i++) {
            int left = starts[row] + i;
            int right = that.starts[otherRow] + i;
            for (int child = 0; child < children.length; child++) {
                boolean leftNull = children[child].isNull(left);
                boolean rightNull = that.children[child].isNull(right);
                int order = leftNull || rightNull
                        ? Boolean.compare(leftNull, rightNull)
                        : children[child].compare(left, that.children[child], right);
                if (order != 0) {
                    return order;
                }
            }
        }
        return Integer.compare(length(row), that.length(otherRow));
    }

    @Override
    public long fingerprint(int row) {
        long hash = length(row);
        for (int i = starts[row]; i < ends[row]; i++) {
            for (Values child : children) {
                hash = Long.rotateLeft(hash * 0x9E3779B97F4A7C15L, 29) + (child.isNull(i) ? -1 : child.fingerprint(i));
            }
        }
        return hash;
    }

    @Override
    public Lists emptyLike() {
        Values[] empty = new Values[children.length];
        for (int i = 0; i < empty.length; i++) {
            empty[i] = children[i].emptyLike();
        }
        return new Lists(empty);
    }

    @Override
    public long sizeInBytes() {
        long bytes = 8L * (starts.length + (long) validity.length);
        for (Values child : own) {
            bytes += child.sizeInBytes();
        }
        return bytes;
    }

    @Override
    void copyRange(Values source, int from, int count, int at) {
        if (children != own) {
            throw new IllegalStateException("Borrowed entries cannot grow");
        }
        Lists lists = (Lists) source;
        for (int row = from, end; row < from + count; row = end) {
            end = lists.endOfStretch(row, from + count);
            int first = lists.starts[row];
            int shift = elements.size - first;
            for (int child = 0; child < children.length; child++) {
                children[child].append(lists.children[child], first, lists.ends[end - 1] - first);
            }
            for (int i = row; i < end; i++) {
                starts[at + i - from] = lists.starts[i] + shift;
                ends[at + i - from] = lists.ends[i] + shift;
            }
        }
    }

    @Override
    void copyOne(int row, Values source, int sourceRow) {
        copyRange(source, sourceRow, 1, row);
    }

    @Override
    void blank(int row) {
        starts[row] = elements.size;
        ends[row] = elements.size;
    }

    @Override
    void forget() {
        children = own;
        elements = own[0];
        for (Values child : children) {
            child.clear();
        }
    }

    @Override
    void resize(int slots) {
        starts = Arrays.copyOf(starts, slots);
        ends = Arrays.copyOf(ends, slots);
    }
}
