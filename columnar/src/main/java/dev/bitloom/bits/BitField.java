package dev.bitloom.bits;

import dev.bitloom.internal.bits.Words;

/**
 * The {@code width} bits of a word from bit {@code offset} up, which hold an unsigned number. An immutable value.
 *
 * @param width 0 to 64; a field of no bits holds only zero
 */
public record BitField(int offset, int width) {
    public BitField {
        if (offset < 0 || width < 0 || width > Long.SIZE - offset) {
            throw new IllegalArgumentException(width + " bits from bit " + offset + " on do not fit in a word");
        }
    }

    /** The least significant bits, from which {@link #next} chains further fields. */
    public static BitField first(int width) {
        return new BitField(0, width);
    }

    /** The bits from {@code from} up to, but not including, {@code to}. */
    public static BitField ofRange(int from, int to) {
        return new BitField(from, to - from);
    }

    /** The set bits of a mask, which must be adjacent. */
    public static BitField ofMask(long mask) {
        BitField field = new BitField(Long.numberOfTrailingZeros(mask) & 63, Long.bitCount(mask));
        if (field.mask() != mask) {
            throw new IllegalArgumentException("The mask 0x" + Long.toHexString(mask) + " has a gap");
        }
        return field;
    }

    /** Throws an {@link IllegalArgumentException} that names two of the fields if they share a bit. */
    public static void checkDisjoint(BitField... fields) {
        for (int i = 0; i < fields.length; i++) {
            for (int j = 0; j < i; j++) {
                if (fields[i].overlaps(fields[j])) {
                    throw new IllegalArgumentException(
                            "Field " + j + " (" + fields[j] + ") overlaps field " + i + " (" + fields[i] + ")");
                }
            }
        }
    }

    /** The field just above this one. */
    public BitField next(int nextWidth) {
        return new BitField(end(), nextWidth);
    }

    /** All the bits above this field. */
    public BitField remaining() {
        return ofRange(end(), Long.SIZE);
    }

    /** A field of the same width elsewhere. */
    public BitField at(int newOffset) {
        return new BitField(newOffset, width);
    }

    /** The bit just above this field. */
    public int end() {
        return offset + width;
    }

    /** The greatest value, as an unsigned number. */
    public long maxValue() {
        return Words.mask(width);
    }

    /** This field's bits, in their place. */
    public long mask() {
        return maxValue() << offset;
    }

    /** The bytes that this field's bits would fill. */
    public long sizeInBytes() {
        return Words.bytesFor(width);
    }

    public boolean fits(long value) {
        return (value & ~maxValue()) == 0;
    }

    public boolean overlaps(BitField other) {
        return anySet(other.mask());
    }

    public long unpack(long word) {
        return word >>> offset & maxValue();
    }

    /** The word with this field replaced; a value that does not fit is an {@link IllegalArgumentException}. */
    public long pack(long value, long word) {
        return packTruncating(Words.checkFits(value, width), word);
    }

    /** The word with this field replaced by the lowest bits of the value. */
    public long packTruncating(long value, long word) {
        return clear(word) | value << offset & mask();
    }

    /** Copies this field of {@code source} to a field of {@code targetWord} that has the same width. */
    public long moveTo(BitField target, long source, long targetWord) {
        if (target.width != width) {
            throw new IllegalArgumentException("Cannot move " + this + " to " + target + ": their widths differ");
        }
        return target.packTruncating(unpack(source), targetWord);
    }

    /** The word with all of this field's bits set. */
    public long fill(long word) {
        return word | mask();
    }

    public long clear(long word) {
        return word & ~mask();
    }

    public boolean anySet(long word) {
        return (word & mask()) != 0;
    }

    public boolean allSet(long word) {
        return !anySet(~word);
    }

    @Override
    public String toString() {
        return "bits [" + offset + ", " + end() + ")";
    }
}
