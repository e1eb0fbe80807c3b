package dev.bitloom.internal.batch;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;

/**
 * Strings in UTF-8, and binary values. Each is a range of {@link #data}; ranges may overlap and come in any order, and
 * that of a null is valid too. The data is this column's own buffer unless it has been {@linkplain #borrow borrowed}.
 */
public final class Bytes extends Values {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    /** The {@link #reach} of a reader that needs all of every value. */
    public static final int WHOLE = Integer.MAX_VALUE;

    /**
     * How many leading bytes of each value the reader of this column needs. A decoder may leave out the rest, and then only
     * the lengths and those bytes may be used: the ranges no longer lie within the data.
     */
    public int reach = WHOLE;

    private byte[] own = new byte[SLACK];

    /** Reaches at least {@link #SLACK} bytes past the end of every value. */
    public byte[] data = own;

    public int[] starts = {};
    public int[] ends = {};

    /** The bytes of the own buffer that are taken. */
    public int used;

    public Bytes() {
        clear();
    }

    /** After a reset, makes the ranges refer to another column's data, which must then stay as it is. */
    public void borrow(Bytes lender) {
        data = lender.data;
    }

    /** Replaces the content with a range of the rows of another column, borrowed. */
    public void borrow(Bytes lender, int from, int count) {
        reset(count);
        borrow(lender);
        System.arraycopy(lender.starts, from, starts, 0, count);
        System.arraycopy(lender.ends, from, ends, 0, count);
        if (lender.hasNulls) {
            hasNulls = true;
            Bitmaps.copy(lender.validity, from, count, validity, 0);
        }
    }

    @Override
    public void pick(Values source, int[] rows, int count) {
        Bytes lender = (Bytes) source;
        reset(count);
        borrow(lender);
        for (int i = 0; i < count; i++) {
            starts[i] = lender.starts[rows[i]];
            ends[i] = lender.ends[rows[i]];
        }
        hasNulls = lender.hasNulls && Bitmaps.gather(lender.validity, rows, 0, count, validity, 0);
    }

    /** After a reset and with the nulls set, makes the rows the dictionary entries, borrowed, that codes stand for. */
    public void lookUp(Bytes entries, long[] codes) {
        borrow(entries);
        if (!hasNulls) {
            lookUpAll(entries, codes);
            return;
        }
        for (int i = 0; i < size; i++) {
            boolean absent = isNull(i);
            int code = absent ? 0 : Objects.checkIndex((int) codes[i], entries.size);
            starts[i] = absent ? 0 : entries.starts[code];
            ends[i] = absent ? 0 : entries.ends[code];
        }
    }

    private void lookUpAll(Bytes entries, long[] codes) {
        for (int i = 0; i < size; i++) {
            int code = Objects.checkIndex((int) codes[i], entries.size);
            starts[i] = entries.starts[code];
            ends[i] = entries.ends[code];
        }
    }

    /** Makes room for this many bytes after {@link #used}, which may replace {@link #data}. */
    public void reserveBytes(long count) {
        if (data != own) {
            throw new IllegalStateException("Borrowed data cannot grow");
        }
        long needed = used + count + SLACK;
        if (needed > own.length) {
            if (needed > MAX_ARRAY) {
                throw tooLarge();
            }
            own = Arrays.copyOf(own, (int) Math.min(MAX_ARRAY, Math.max(needed, own.length * 2L)));
            data = own;
        }
    }

    public int length(int row) {
        return ends[row] - starts[row];
    }

    /** Copies bytes into the own buffer as the value of a row. */
    public void set(int row, byte[] source, int from, int length) {
        starts[row] = used;
        put(source, from, length);
        ends[row] = used;
    }

    /** Adds a character of ASCII to the own buffer, outside any row. */
    public void put(char ascii) {
        reserveBytes(1);
        data[used++] = (byte) ascii;
    }

    /** Adds bytes to the own buffer, outside any row. */
    public void put(byte[] source, int from, int length) {
        reserveBytes(length);
        if (length <= 2 * Long.BYTES && from <= source.length - 2 * Long.BYTES) {
            // Two words go faster than a copy whose length is not known. What they spill falls in the slack.
            long first = (long) WORDS.get(source, from);
            long second = (long) WORDS.get(source, from + Long.BYTES);
            WORDS.set(data, used, first);
            WORDS.set(data, used + Long.BYTES, second);
        } else {
            System.arraycopy(source, from, data, used, length);
        }
        used += length;
    }

    public void set(int row, String text) {
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        set(row, utf8, 0, utf8.length);
    }

    public void append(byte[] source, int from, int length) {
        set(addRow(), source, from, length);
    }

    /** Appends rows of a column that owns its data and has no nulls. That data is copied once, however they repeat. */
    public void appendShared(Bytes source, int[] rows, int count) {
        reserveBytes(source.used);
        System.arraycopy(source.data, 0, data, used, source.used);
        for (int i = 0; i < count; i++) {
            int row = addRow();
            starts[row] = used + source.starts[rows[i]];
            ends[row] = used + source.ends[rows[i]];
        }
        used += source.used;
    }

    /** Appends a range of rows. If they overlap, as those from a dictionary do, they go on sharing their bytes. */
    public void appendSharing(Bytes source, int from, int count) {
        int first = least(source.starts, from, count);
        int last = greatest(source.ends, from, count);
        if (count == 0 || last - first > source.textBytes(from, count)) {
            append(source, from, count);
        } else {
            copySpan(source, from, count, extendLike(source, from, count), first, last);
        }
    }

    private static int least(int[] offsets, int from, int count) {
        int least = Integer.MAX_VALUE;
        for (int i = from; i < from + count; i++) {
            least = Math.min(least, offsets[i]);
        }
        return least;
    }

    private static int greatest(int[] offsets, int from, int count) {
        int greatest = 0;
        for (int i = from; i < from + count; i++) {
            greatest = Math.max(greatest, offsets[i]);
        }
        return greatest;
    }

    /** Copies rows whose bytes lie from {@code first} up to {@code last}. */
    private void copySpan(Bytes source, int from, int count, int at, int first, int last) {
        reserveBytes(last - first);
        System.arraycopy(source.data, first, data, used, last - first);
        move(source.starts, from, count, used - first, starts, at);
        move(source.ends, from, count, used - first, ends, at);
        used += last - first;
    }

    // The JIT vectorises a loop within one array, but not one between two that might be the same.
    private static void move(int[] source, int from, int count, int shift, int[] target, int at) {
        System.arraycopy(source, from, target, at, count);
        for (int i = at; i < at + count; i++) {
            target[i] += shift;
        }
    }

    /** The lengths of a range of rows together, with those that nulls happen to have. */
    public long textBytes(int from, int count) {
        long bytes = 0;
        for (int row = from; row < from + count; row++) {
            bytes += ends[row] - starts[row];
        }
        return bytes;
    }

    /** No value ends later in {@link #data}. */
    public int dataBytes() {
        return data == own ? used : data.length;
    }

    /** Whether each row of a range starts where the one before it ends. */
    public boolean isEndToEnd(int from, int count) {
        return count == 0 || Arrays.equals(starts, from + 1, from + count, ends, from, from + count - 1);
    }

    public void append(String text) {
        set(addRow(), text);
    }

    public String string(int row) {
        return new String(data, starts[row], length(row), StandardCharsets.UTF_8);
    }

    public byte[] bytes(int row) {
        return Arrays.copyOfRange(data, starts[row], ends[row]);
    }

    /** The first eight bytes, padded with zeros, as a word whose signed order never contradicts that of the values. */
    public long prefix(int row) {
        return Long.reverseBytes(head(starts[row], length(row))) ^ Long.MIN_VALUE;
    }

    /**
     * The first seven bytes and the length up to eight, as a word of 60 bits with the order of the values. Values with
     * one summary are equal unless they have eight bytes or more.
     */
    public long summary(int row) {
        return prefix(row) >> 8 << 4 | Math.min(length(row), Long.BYTES);
    }

    /** Up to eight bytes of the data, the first lowest, padded with zeros. */
    public long head(int at, int length) {
        long word = (long) WORDS.get(data, at);
        int bits = 4 * Math.min(length, Long.BYTES);
        return word & ~(-1L << bits << bits);
    }

    @Override
    public int compare(int row, Values other, int otherRow) {
        return compareStarts(row, (Bytes) other, otherRow, WHOLE);
    }

    /** Compares two values as if both were cut to a number of bytes. */
    public int compareStarts(int row, Bytes that, int otherRow, int most) {
        int at = starts[row];
        int otherAt = that.starts[otherRow];
        int length = Math.min(most, ends[row] - at);
        int otherLength = Math.min(most, that.ends[otherRow] - otherAt);
        // Rows often borrow the very same bytes, which may be long.
        int shared = at == otherAt && data == that.data ? 0 : Math.min(length, otherLength);
        for (int done = 0; done < shared; done += Long.BYTES) {
            long mine = (long) WORDS.get(data, at + done);
            long theirs = (long) WORDS.get(that.data, otherAt + done);
            if (mine != theirs) {
                int bit = Long.numberOfTrailingZeros(mine ^ theirs) & -Byte.SIZE;
                if (done + (bit >>> 3) < shared) {
                    return Long.signum((mine >>> bit & 0xFF) - (theirs >>> bit & 0xFF));
                }
            }
        }
        return Integer.signum(length - otherLength);
    }

    @Override
    public long fingerprint(int row) {
        int at = starts[row];
        int left = ends[row] - at;
        long hash = left * MULTIPLIER;
        for (; left > 8; left -= 8, at += 8) {
            long word = hash ^ (long) WORDS.get(data, at);
            hash = word * MULTIPLIER ^ Math.multiplyHigh(word, MULTIPLIER);
        }
        return hash ^ head(at, left);
    }

    @Override
    public Bytes emptyLike() {
        return new Bytes();
    }

    @Override
    public long sizeInBytes() {
        return own.length + 8L * (starts.length + (long) validity.length);
    }

    @Override
    void copyRange(Values source, int from, int count, int at) {
        Bytes bytes = (Bytes) source;
        if (count > 0 && bytes.isEndToEnd(from, count)) {
            copySpan(bytes, from, count, at, bytes.starts[from], bytes.ends[from + count - 1]);
        } else {
            super.copyRange(source, from, count, at);
        }
    }

    @Override
    void copyOne(int row, Values source, int sourceRow) {
        Bytes bytes = (Bytes) source;
        set(row, bytes.data, bytes.starts[sourceRow], bytes.length(sourceRow));
    }

    @Override
    void blank(int row) {
        starts[row] = used;
        ends[row] = used;
    }

    @Override
    void forget() {
        data = own;
        used = 0;
    }

    @Override
    void resize(int slots) {
        starts = Arrays.copyOf(starts, slots);
        ends = Arrays.copyOf(ends, slots);
    }
}
