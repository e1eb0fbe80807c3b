package dev.bitloom.internal.bits;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Bits in a {@code long[]} or a segment, least significant first, addressed by bit offset.
 *
 * <p>Callers check their own bounds. A read past the end gives arbitrary bits rather than an exception, so a decoder
 * needs no padding and may check its position once for a whole batch.
 */
public final class BitStore {
    /** How many bits of {@link #peek} are valid: a byte-addressed load loses up to seven. */
    public static final int PEEK_BITS = 57;

    public static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    // A cast to this class lets the JIT bind every call inside an access, whatever segments the JDK has seen before.
    private static final Class<? extends MemorySegment> NATIVE = MemorySegment.NULL.getClass();

    private long @Nullable [] words;
    private final MemorySegment segment;
    /** The last byte at which the fast path may load a word; negative for a heap segment. */
    private final long lastLoad;

    private BitStore(long @Nullable [] words, MemorySegment segment) {
        this.words = words;
        this.segment = segment;
        this.lastLoad = segment.isNative() ? segment.byteSize() - Long.BYTES : -1;
    }

    public static BitStore allocate(long bits) {
        return of(new long[Words.arrayLength(Words.wordsFor(bits))]);
    }

    public static BitStore of(long[] words) {
        return new BitStore(words.length == 0 ? new long[1] : words, MemorySegment.NULL);
    }

    public static BitStore of(MemorySegment segment) {
        return new BitStore(null, segment);
    }

    /** The backing array, or null over a segment. */
    public long @Nullable [] words() {
        return words;
    }

    public MemorySegment segment() {
        return words == null ? segment : MemorySegment.ofArray(words);
    }

    public long capacity() {
        return words == null ? segment.byteSize() << 3 : (long) words.length << 6;
    }

    /** Grows geometrically until {@code bits} fit. Views of this store follow it. */
    public void reserve(long bits) {
        if (bits > capacity()) {
            long doubled = Math.min(capacity() >>> 5, Words.MAX_ARRAY);
            reallocate(Math.max(bits, doubled << 6));
        }
    }

    /** Sets the capacity to the fewest words that hold {@code bits}. */
    public void reallocate(long bits) {
        if (words == null) {
            throw new UnsupportedOperationException("A segment cannot change its size");
        }
        int length = Math.max(1, Words.arrayLength(Words.wordsFor(bits)));
        if (length != words.length) {
            words = Arrays.copyOf(words, length);
        }
    }

    /** Moves the words to a new store, out of reach of this store's views. */
    public BitStore detach() {
        BitStore moved = new BitStore(words, segment);
        words = new long[1];
        return moved;
    }

    /** At least {@link #PEEK_BITS} bits from {@code bit} on. */
    public long peek(long bit) {
        long[] array = words;
        return array != null ? window(array, bit) : load(bit >>> 3) >>> (bit & 7);
    }

    /** The 64 bits from {@code bit} on. */
    public long word(long bit) {
        long[] array = words;
        if (array != null) {
            return window(array, bit);
        }
        int shift = (int) bit & 7;
        long low = load(bit >>> 3);
        return shift == 0 ? low : low >>> shift | load((bit >>> 3) + 1) << (8 - shift);
    }

    public long get(long bit, int width) {
        return (width <= PEEK_BITS ? peek(bit) : word(bit)) & Words.mask(width);
    }

    public boolean test(long bit) {
        long[] array = words;
        return ((array != null ? array[(int) (bit >>> 6)] >>> bit : peek(bit)) & 1) != 0;
    }

    /** Always reads two words: whether a value straddles them is too random a branch to predict. */
    public static long window(long[] words, long bit) {
        int last = words.length - 1;
        int index = (int) (bit >>> 6);
        return words[Math.min(index, last)] >>> bit | words[Math.min(index + 1, last)] << 1 << ~bit;
    }

    private long load(long at) {
        return at <= lastLoad ? NATIVE.cast(segment).get(WORD, at) : loadSlowly(at);
    }

    private long loadSlowly(long at) {
        long left = segment.byteSize() - at;
        if (left >= Long.BYTES) {
            return segment.get(WORD, at);
        }
        long word = 0;
        for (int i = 0; i < left; i++) {
            word |= (segment.get(ValueLayout.JAVA_BYTE, at + i) & 0xFFL) << (i << 3);
        }
        return word;
    }

    /** Stores a value that is known to fit. */
    public void set(long bit, int width, long value) {
        if (width == 0) {
            return;
        }
        long[] array = words;
        if (array == null) {
            setBytes(bit, width, value);
            return;
        }
        long mask = -1L >>> -width;
        int index = (int) (bit >>> 6);
        int shift = (int) bit & 63;
        array[index] = array[index] & ~(mask << shift) | value << shift;
        if (shift + width > 64) {
            array[index + 1] = array[index + 1] & ~(mask >>> -shift) | value >>> -shift;
        }
    }

    // Touches only the bytes of the value, since its neighbours in the segment may belong to another thread.
    private void setBytes(long bit, int width, long value) {
        if (segment.isReadOnly()) {
            throw new UnsupportedOperationException("The memory is read-only; change a copy");
        }
        if (width == 64 && (bit & 7) == 0) {
            segment.set(WORD, bit >>> 3, value);
            return;
        }
        for (int done = 0; done < width; ) {
            long at = (bit + done) >>> 3;
            int shift = (int) (bit + done) & 7;
            int take = Math.min(8 - shift, width - done);
            int mask = ((1 << take) - 1) << shift;
            int old = segment.get(ValueLayout.JAVA_BYTE, at);
            segment.set(ValueLayout.JAVA_BYTE, at, (byte) (old & ~mask | (int) (value >>> done) << shift & mask));
            done += take;
        }
    }

    public void fill(long from, long count, boolean value) {
        long[] array = words;
        long pattern = value ? -1L : 0;
        int head = (int) Math.min(count, -from & 63);
        set(from, head, pattern & Words.mask(head));
        long at = from + head;
        long whole = (count - head) >>> 6;
        if (whole > 0 && array != null) {
            Arrays.fill(array, (int) (at >>> 6), (int) ((at >>> 6) + whole), pattern);
        } else {
            for (long i = 0; i < whole; i++) {
                set(at + (i << 6), 64, pattern);
            }
        }
        int tail = (int) (count - head) & 63;
        set(at + (whole << 6), tail, pattern & Words.mask(tail));
    }

    /** Copies a word at a time. The two ranges may overlap. */
    public void copy(long to, BitStore source, long from, long count) {
        if (source != this && overlaps(source)) {
            copy(to, source.copyOf(from, count), 0, count);
        } else if (source == this && to > from) {
            for (long left = count; left > 0; ) {
                int take = (int) Math.min(64, left);
                left -= take;
                set(to + left, take, get(from + left, take));
            }
        } else {
            for (long done = 0; done < count; ) {
                int take = (int) Math.min(64 - ((to + done) & 63), count - done);
                set(to + done, take, source.get(from + done, take));
                done += take;
            }
        }
    }

    /** Whether a write here may show through {@code other}. */
    public boolean overlaps(BitStore other) {
        if (words != null && other.words != null) {
            return words == other.words;
        }
        return segment().asOverlappingSlice(other.segment()).isPresent();
    }

    public BitStore copyOf(long from, long count) {
        long[] copy = new long[Words.arrayLength(Words.wordsFor(count))];
        copyWords(from, count, copy, 0);
        return of(copy);
    }

    /** Copies {@code count} bits to whole words, clearing the rest of the last. */
    public void copyWords(long from, long count, long[] out, int offset) {
        long[] array = words;
        int whole = (int) (count >>> 6);
        if (whole > 0 && array != null && (from & 63) == 0) {
            System.arraycopy(array, (int) (from >>> 6), out, offset, whole);
        } else if (whole > 0 && array == null && (from & 7) == 0) {
            MemorySegment.copy(segment, WORD, from >>> 3, out, offset, whole);
        } else {
            for (int i = 0; i < whole; i++) {
                out[offset + i] = word(from + ((long) i << 6));
            }
        }
        if ((count & 63) != 0) {
            out[offset + whole] = get(from + (count & -64), (int) count & 63);
        }
    }

    public long countOnes(long from, long count) {
        int head = (int) Math.min(count, -from & 63);
        long ones = Long.bitCount(get(from, head));
        long at = from + head;
        long end = from + count;
        long[] array = words;
        if (array != null) {
            for (int i = (int) (at >>> 6), stop = (int) (end >>> 6); i < stop; i++) {
                ones += Long.bitCount(array[i]);
            }
            at += (end - at) & -64;
        }
        for (; end - at >= 64; at += 64) {
            ones += Long.bitCount(load(at >>> 3));
        }
        return ones + Long.bitCount(get(at, (int) (end - at)));
    }

    /** The first offset in {@code [from, end)} whose bit is {@code value}, or -1. */
    public long next(boolean value, long from, long end) {
        long flip = value ? 0 : -1L;
        for (long at = from; at < end; at += 64) {
            long word = word(at) ^ flip;
            if (word != 0) {
                long found = at + Long.numberOfTrailingZeros(word);
                return found < end ? found : -1;
            }
        }
        return -1;
    }
}
