package dev.bitloom.io;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.bits.BitStore;
import dev.bitloom.internal.bits.Words;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * Reads what {@link BinaryWriter} wrote. Every length is checked against the remaining input before anything is
 * allocated; short or malformed input is a {@link BitloomException} of kind {@code CORRUPT}.
 *
 * <p>The caller owns the segment, and keeps it open while any structure read from it is in use. For one thread at a
 * time.
 */
public final class BinaryReader {
    private static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final ValueLayout.OfDouble DOUBLE =
            ValueLayout.JAVA_DOUBLE_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private final MemorySegment segment;
    private final BitStore store;
    private final long end;
    private long position;
    /** Unread high bits of the byte before {@code position}. */
    private int spareBits;

    public BinaryReader(byte[] bytes) {
        this(MemorySegment.ofArray(bytes));
    }

    public BinaryReader(MemorySegment segment) {
        this(segment, 0, segment.byteSize());
    }

    /** Reads a part of a segment. Positions still count from the start of the segment. */
    public BinaryReader(MemorySegment segment, long offset, long length) {
        this.position = Objects.checkFromIndexSize(offset, length, segment.byteSize());
        this.segment = segment.isReadOnly() ? segment : segment.asReadOnly();
        this.store = BitStore.of(this.segment);
        this.end = offset + length;
    }

    /** The whole input, read-only. */
    public MemorySegment segment() {
        return segment;
    }

    /** The offset in {@link #segment()} of the next unread byte. */
    public long position() {
        return position;
    }

    public long remaining() {
        return end - position;
    }

    /** Passes over bytes and returns the offset of the first. */
    public long skip(long byteCount) {
        if (byteCount < 0 || byteCount > remaining()) {
            throw corrupt(Long.toUnsignedString(byteCount) + " bytes are needed but " + remaining() + " remain");
        }
        long at = position;
        position += byteCount;
        spareBits = 0;
        return at;
    }

    /** Skips what {@link BinaryWriter#align} wrote, if the writer's first byte is the segment's. */
    public void align(int multiple) {
        if (multiple < 1) {
            throw new IllegalArgumentException("An alignment is at least 1 byte, not " + multiple);
        }
        skip(Math.floorMod(-position, multiple));
    }

    /** Reads 0 to 255. */
    public int readByte() {
        return (int) fixed(1);
    }

    public boolean readBoolean() {
        int value = readByte();
        if (value > 1) {
            throw corrupt(value + " is not a boolean");
        }
        return value == 1;
    }

    public short readShort() {
        return (short) fixed(Short.BYTES);
    }

    public int readInt() {
        return (int) fixed(Integer.BYTES);
    }

    public long readLong() {
        return fixed(Long.BYTES);
    }

    public float readFloat() {
        return Float.intBitsToFloat(readInt());
    }

    public double readDouble() {
        return Double.longBitsToDouble(readLong());
    }

    public long readVarLong() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            long next = readByte();
            if (shift == 63 && next > 1) {
                throw corrupt("a varint is longer than 64 bits");
            }
            value |= (next & 0x7F) << shift;
            if (next < 0x80) {
                return value;
            }
        }
    }

    public long readZigZag() {
        return Words.unZigZag(readVarLong());
    }

    /** Reads a varint that must lie between 0 and {@code max}. */
    public long readLength(long max) {
        long length = readVarLong();
        if (length < 0 || length > max) {
            throw corrupt("a length of " + Long.toUnsignedString(length) + " exceeds the possible " + max);
        }
        return length;
    }

    /** As {@link #readLength}, for an {@code int}. */
    public int readCount(int max) {
        return (int) readLength(max);
    }

    /** Reads an unsigned field of 0 to 64 bits. */
    public long readBits(int width) {
        int spare = spareBits;
        long bit = (position << 3) - spare;
        skip((Words.checkWidth(width) - spare + 7) >> 3);
        spareBits = (spare - width) & 7;
        return store.get(bit, width);
    }

    /** The next bytes, without a copy. */
    public MemorySegment readSlice(long byteCount) {
        return segment.asSlice(skip(byteCount), byteCount);
    }

    public byte[] readBytes(int count) {
        return readSlice(count).toArray(ValueLayout.JAVA_BYTE);
    }

    public int[] readInts(int count) {
        return readSlice((long) count * Integer.BYTES).toArray(INT);
    }

    public long[] readLongs(int count) {
        return readSlice((long) count * Long.BYTES).toArray(BitStore.WORD);
    }

    public double[] readDoubles(int count) {
        return readSlice((long) count * Double.BYTES).toArray(DOUBLE);
    }

    public String readString() {
        byte[] utf8 = readBytes(readCount(Words.MAX_ARRAY));
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(utf8))
                    .toString();
        } catch (CharacterCodingException e) {
            throw corrupt("a string is not valid UTF-8");
        }
    }

    /** An exception to throw when what was just read makes no sense. It names the position. */
    public BitloomException corrupt(String cause) {
        return new BitloomException(
                BitloomException.Kind.CORRUPT,
                "The data is damaged near byte " + position + ": " + cause + ". Write it again from its source.");
    }

    private long fixed(int byteCount) {
        return store.get(skip(byteCount) << 3, byteCount << 3);
    }
}
