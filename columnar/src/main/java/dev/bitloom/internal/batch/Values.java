package dev.bitloom.internal.batch;

import dev.bitloom.error.BitloomException;
import dev.bitloom.table.DataType;
import java.util.Arrays;

/**
 * One column of a batch. Fill it either by {@link #reset} and writing its arrays, or by {@link #clear} and appending.
 * The arrays always reach at least {@link #SLACK} slots past the size, so that kernels may work in whole words. The
 * slot of a null holds some harmless value.
 */
public abstract sealed class Values permits Ints, Doubles, Bytes, Lists {
    /** How far past the size the arrays may be read and overwritten. */
    public static final int SLACK = 64;

    static final long[] NO_LONGS = {};
    static final int MAX_ARRAY = Integer.MAX_VALUE - 1024;

    public int size;

    /** False means that no row is null and that {@link #validity} is stale. */
    public boolean hasNulls;

    /** A set bit marks a value and a clear bit a null, in Arrow's order. Bits past the size mean nothing. */
    public long[] validity = NO_LONGS;

    private int capacity = -1;

    /** An empty column of the class that holds this type. */
    public static Values of(DataType type) {
        Values values = switch (type.kind()) {
            case FLOAT16, FLOAT, DOUBLE -> new Doubles();
            case STRING, BINARY -> new Bytes();
            case LIST, STRUCT, MAP ->
                new Lists(type.children().stream().map(Values::of).toArray(Values[]::new));
            default -> new Ints();
        };
        values.clear();
        return values;
    }

    /** Makes this {@code rows} values of unknown content, none of them null. */
    public final void reset(int rows) {
        size = 0;
        hasNulls = false;
        forget();
        reserve(rows);
        size = rows;
    }

    public final void clear() {
        reset(0);
    }

    /** Makes room for this many rows in all, keeping the content. */
    public final void reserve(int rows) {
        if (rows > capacity) {
            capacity = (int) Math.min(MAX_ARRAY, Math.max(rows, capacity * 2L));
            if (rows > capacity || rows < 0) {
                throw tooLarge();
            }
            validity = Arrays.copyOf(validity, Bitmaps.words(capacity) + 1);
            resize(capacity + SLACK);
        }
    }

    public final boolean isNull(int row) {
        return hasNulls && (validity[row >>> 6] & 1L << row) == 0;
    }

    /** All ones, or zero for a null, for loops that must not branch on the data. */
    public final long validMask(int row) {
        return hasNulls ? -(validity[row >>> 6] >>> row & 1) : -1;
    }

    /** Marks a row null and leaves its slot alone. */
    public final void setNull(int row) {
        trackNulls();
        validity[row >>> 6] &= ~(1L << row);
    }

    public final void setValid(int row) {
        if (hasNulls) {
            validity[row >>> 6] |= 1L << row;
        }
    }

    /** Brings {@link #validity} up to date so that it can be written. */
    public final void trackNulls() {
        if (!hasNulls) {
            Arrays.fill(validity, 0, Bitmaps.words(size), -1L);
            hasNulls = true;
        }
    }

    /** Makes null every row that is null in another column of at least this size. */
    public final void addNullsOf(Values other) {
        if (!other.hasNulls) {
            return;
        }
        if (hasNulls) {
            Bitmaps.and(validity, other.validity, Bitmaps.words(size));
        } else {
            System.arraycopy(other.validity, 0, validity, 0, Bitmaps.words(size));
            hasNulls = true;
        }
    }

    public final int nullCount() {
        return hasNulls ? size - Bitmaps.count(validity, size) : 0;
    }

    /** Adds a row that is not null, for the caller to fill, and returns its position. */
    public final int addRow() {
        int row = size;
        reserve(row + 1);
        size = row + 1;
        setValid(row);
        return row;
    }

    public final void appendNull() {
        int row = addRow();
        blank(row);
        setNull(row);
    }

    /** Copies a range of rows of a column of the same class to the end of this one. */
    public final void append(Values source, int from, int count) {
        copyRange(source, from, count, extendLike(source, from, count));
    }

    /** Adds rows that are null where those of a range are, for the caller to fill, and returns the position of the first. */
    final int extendLike(Values source, int from, int count) {
        int at = extend(count, source.hasNulls);
        if (hasNulls) {
            Bitmaps.copy(source.hasNulls ? source.validity : null, from, count, validity, at);
        }
        return at;
    }

    /** Copies the rows {@code rows[from]} to {@code rows[from + count - 1]} to the end of this column. */
    public final void append(Values source, int[] rows, int from, int count) {
        int at = extend(count, source.hasNulls);
        copyRows(source, rows, from, count, at);
        if (source.hasNulls) {
            hasNulls = Bitmaps.gather(source.validity, rows, from, count, validity, at) || (hasNulls && at > 0);
        } else if (hasNulls) {
            Bitmaps.copy(null, 0, count, validity, at);
        }
    }

    /** Replaces the content with the given rows of another column. */
    public final void gather(Values source, int[] rows, int count) {
        clear();
        append(source, rows, 0, count);
    }

    /** As {@link #gather}, but strings and the entries of lists are borrowed, so the source must stay as it is. */
    public void pick(Values source, int[] rows, int count) {
        gather(source, rows, count);
    }

    /** Overwrites one row with a row of a column of the same class. */
    public final void set(int row, Values source, int sourceRow) {
        if (source.isNull(sourceRow)) {
            blank(row);
            setNull(row);
        } else {
            copyOne(row, source, sourceRow);
            setValid(row);
        }
    }

    private int extend(int count, boolean withNulls) {
        int at = size;
        if (withNulls) {
            trackNulls();
        }
        if (at + count < 0) {
            throw tooLarge();
        }
        reserve(at + count);
        size = at + count;
        return at;
    }

    static BitloomException tooLarge() {
        return new BitloomException(
                BitloomException.Kind.LIMIT, "One column of an intermediate result exceeds 2 GB or 2 billion values.");
    }

    void copyRange(Values source, int from, int count, int at) {
        for (int i = 0; i < count; i++) {
            copyOne(at + i, source, from + i);
        }
    }

    void copyRows(Values source, int[] rows, int from, int count, int at) {
        for (int i = 0; i < count; i++) {
            copyOne(at + i, source, rows[from + i]);
        }
    }

    /** Orders two values that are not null, as SQL does. */
    public abstract int compare(int row, Values other, int otherRow);

    /** A word that is the same for values that {@link #compare} finds equal. It is not yet mixed. */
    public abstract long fingerprint(int row);

    public abstract Values emptyLike();

    /** The heap memory that this column owns. */
    public abstract long sizeInBytes();

    abstract void copyOne(int row, Values source, int sourceRow);

    abstract void blank(int row);

    abstract void forget();

    abstract void resize(int slots);
}
