package dev.bitloom.vec;

import dev.bitloom.internal.bits.Words;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import java.util.Arrays;
import java.util.Objects;

/**
 * A few small values as the digits of one unsigned 64-bit number, the first being least significant. Immutable, so
 * threads may share it; nothing to close. To keep many, store each {@link #packed()} word and one array of their shape.
 */
public final class NanoArray extends AbstractLongVec {
    /** The radix less one, unsigned, since the radix may be 2^64. */
    private final long maxValue;
    /** The weight of each digit; shared by all arrays made from this one. */
    private final long[] weights;

    private final long packed;

    private NanoArray(long maxValue, long[] weights, long packed) {
        this.maxValue = maxValue;
        this.weights = weights;
        this.packed = packed;
    }

    /** As many zeros of 1 to 64 bits as fit in a word. */
    public static NanoArray ofBits(int width) {
        if (Words.checkWidth(width) == 0) {
            throw new IllegalArgumentException("A digit has at least one bit");
        }
        return zeros(Words.mask(width));
    }

    /** As many zeros as fit in a word when each may be from 0 to {@code radix - 1}. */
    public static NanoArray ofRadix(long radix) {
        if (radix < 2) {
            throw new IllegalArgumentException("A radix is at least 2, not " + radix);
        }
        return zeros(radix - 1);
    }

    private static NanoArray zeros(long maxValue) {
        long[] weights = new long[Long.SIZE];
        int size = 0;
        for (long greatest = 0; greatest != -1 && fitsOneMore(greatest, maxValue); size++) {
            weights[size] = greatest + 1;
            greatest += weights[size] * maxValue;
        }
        return new NanoArray(maxValue, Arrays.copyOf(weights, size), 0);
    }

    private static boolean fitsOneMore(long greatest, long maxValue) {
        return Long.compareUnsigned(maxValue, Long.divideUnsigned(~greatest, greatest + 1)) <= 0;
    }

    public static NanoArray read(BinaryReader in) {
        long maxValue = in.readVarLong();
        int size = in.readCount(Long.SIZE);
        long packed = in.readVarLong();
        if (maxValue == 0) {
            throw in.corrupt("an array in a word has a radix of 1");
        }
        try {
            return zeros(maxValue).truncate(size).withPacked(packed);
        } catch (IllegalArgumentException e) {
            throw in.corrupt("an array in a word does not match its radix and size");
        }
    }

    public void writeTo(BinaryWriter out) {
        out.writeVarLong(maxValue).writeVarLong(size()).writeVarLong(packed);
    }

    /** The first {@code newSize} values as a shorter array, for example to fit an {@code int}. */
    public NanoArray truncate(int newSize) {
        if (newSize < 0 || newSize > size()) {
            throw new IllegalArgumentException("An array of " + size() + " values cannot be cut to " + newSize);
        }
        return new NanoArray(maxValue, Arrays.copyOf(weights, newSize), below(packed, newSize));
    }

    public long packed() {
        return packed;
    }

    /** An array of this shape with the values of a {@link #packed()} word. */
    public NanoArray withPacked(long word) {
        if (word != 0 && (isEmpty() || !fits(Long.divideUnsigned(word, weights[weights.length - 1])))) {
            throw new IllegalArgumentException(Long.toUnsignedString(word) + " has more than " + size() + " digits");
        }
        return holding(word);
    }

    /** An array of this shape with these values, and zeros after them. */
    public NanoArray withValues(long... values) {
        if (values.length > size()) {
            throw new IllegalArgumentException(values.length + " values do not fit in an array of " + size());
        }
        long word = 0;
        for (int i = 0; i < values.length; i++) {
            word += checked(values[i]) * weights[i];
        }
        return holding(word);
    }

    /** The greatest value, as an unsigned number. */
    public long maxValue() {
        return maxValue;
    }

    @Override
    public long size() {
        return weights.length;
    }

    @Override
    public long sizeInBytes() {
        return Long.BYTES;
    }

    @Override
    public long get(long index) {
        long weight = weights[(int) Objects.checkIndex(index, size())];
        return (maxValue & maxValue + 1) == 0
                ? packed >>> Long.numberOfTrailingZeros(weight) & maxValue
                : Long.remainderUnsigned(Long.divideUnsigned(packed, weight), maxValue + 1);
    }

    /** A copy with one value changed; one that does not fit is an {@link IllegalArgumentException}. */
    public NanoArray with(int index, long value) {
        return holding(packed + (checked(value) - get(index)) * weights[index]);
    }

    /** Moves the values up by 0 to size places: [a, b, c] by 1 is [0, a, b]. */
    public NanoArray shiftHigh(int places) {
        return holding(up(places));
    }

    /** Moves the values down by 0 to size places: [a, b, c] by 1 is [b, c, 0]. */
    public NanoArray shiftLow(int places) {
        return holding(down(places));
    }

    /** Rotates up by 0 to size places: [a, b, c] by 1 is [c, a, b]. */
    public NanoArray rotateHigh(int places) {
        return holding(up(places) + down(weights.length - places));
    }

    /** Rotates down by 0 to size places: [a, b, c] by 1 is [b, c, a]. */
    public NanoArray rotateLow(int places) {
        return holding(down(places) + up(weights.length - places));
    }

    private long up(int places) {
        return movesAll(places) ? 0 : below(packed, weights.length - places) * weights[places];
    }

    private long down(int places) {
        return movesAll(places) ? 0 : Long.divideUnsigned(packed, weights[places]);
    }

    private boolean movesAll(int places) {
        return Objects.checkIndex(places, weights.length + 1) == weights.length;
    }

    private long below(long word, int digits) {
        return digits == weights.length ? word : Long.remainderUnsigned(word, weights[digits]);
    }

    private boolean fits(long value) {
        return Long.compareUnsigned(value, maxValue) <= 0;
    }

    private long checked(long value) {
        if (!fits(value)) {
            throw new IllegalArgumentException(value + " is not from 0 to " + Long.toUnsignedString(maxValue));
        }
        return value;
    }

    private NanoArray holding(long word) {
        return new NanoArray(maxValue, weights, word);
    }
}
