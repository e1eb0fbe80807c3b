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

    private static final Class<? extends MemorySegment> HEAP =
            MemorySegment.ofArray(new long[0]).getClass();
    private static final boolean LITTLE_ENDIAN = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN;

    private long @Nullable [] words;
    /** Over the words too, if there are any: one unaligned load beats joining two words. */
    private MemorySegment segment;
    /** The last byte at which the fast path may load a word; negative if there is no fast path. */
    private long lastLoad;

    private BitStore(long @Nullable [] words, MemorySegment segment) {
        this.segment = segment;
        this.lastLoad = segment.isNative() ? segment.byteSize() - Long.BYTES : -1;
        if (words != null) {
            adopt(words);
        }
    }

    private void adopt(long[] array) {
        words = array;
        segment = MemorySegment.ofArray(array);
        lastLoad = LITTLE_ENDIAN ? segment.byteSize() - Long.BYTES : -1;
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
        return segment;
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
            adopt(Arrays.copyOf(words, length));
        }
    }

    /** Moves the words to a new store, out of reach of this store's views. */
    public BitStore detach() {
        BitStore moved = new BitStore(words, segment);
        adopt(new long[1]);
        return moved;
    }

    /** At least {@link #PEEK_BITS} bits from {@code bit} on; all 64 if it starts a byte. */
    public long peek(long bit) {
        if (lastLoad < 0) {
            return words != null ? window(words, bit) : loadSlowly(bit >>> 3) >>> (bit & 7);
        }
        // Near the end the load moves back instead of taking another path, which would slow the caller's whole loop.
        long at = Math.min(bit >>> 3, lastLoad);
        long word = words != null
                ? HEAP.cast(segment).get(WORD, at)
                : NATIVE.cast(segment).get(WORD, at);
        return word >>> (bit - (at << 3));
    }

    /** The 64 bits from {@code bit} on. */
    public long word(long bit) {
        long[] array = words;
        if (array != null) {
            return window(array, bit);
        }
        return (bit & 7) == 0 ? peek(bit) : peek(bit) & 0xFFFF_FFFFL | peek(bit + 32) << 32;
    }

    public long get(long bit, int width) {
        return field(bit, width) & Words.mask(width);
    }

    /** At least {@code width} bits. Outside a tight loop, an array has fewer checks to pay for than {@link #peek}. */
    public long field(long bit, int width) {
        return words != null || width > PEEK_BITS ? word(bit) : peek(bit);
    }

    /** The bits from {@code bit}, which must lie in the store, to the end of its word. */
    public long restOfWord(long bit) {
        long[] array = words;
        return (array != null ? array[(int) (bit >>> 6)] : peek(bit & -64)) >>> bit;
    }

    /** Bits {@code 64 * index} and up. */
    public long alignedWord(long index) {
        long[] array = words;
        if (array == null) {
            return peek(index << 6);
        }
        int i = (int) index;
        return i >= 0 && i < array.length ? array[i] : 0;
    }

    public boolean test(long bit) {
        return (restOfWord(bit) & 1) != 0;
    }

    /** Always reads two words: whether a value straddles them is too random a branch to predict. */
    public static long window(long[] words, long bit) {
        int index = (int) (bit >>> 6);
        long low = index >= 0 && index < words.length ? words[index] : 0;
        long high = index + 1 >= 0 && index + 1 < words.length ? words[index + 1] : 0;
        return low >>> bit | high << 1 << ~bit;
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
            ones += Long.bitCount(peek(at));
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
