package dev.bitloom.io;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.bits.BitStore;
import dev.bitloom.internal.bits.Words;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;

/**
 * Writes little-endian numbers, varints, bit fields and arrays to a heap buffer that grows to at most 2 GiB.
 *
 * <p>Consecutive bit fields share bytes, least significant bit first; every other write starts on a new byte. Nothing
 * to close. For one thread at a time.
 */
public final class BinaryWriter {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private byte[] bytes;
    private int size;
    /** Unused high bits of the last byte. */
    private int spareBits;

    public BinaryWriter() {
        this(64);
    }

    public BinaryWriter(int initialCapacity) {
        bytes = new byte[Words.arrayLength(initialCapacity)];
    }

    /** The bytes written so far, counting a partly filled one. */
    public long size() {
        return size;
    }

    /** Forgets the content and keeps the buffer. */
    public void reset() {
        size = 0;
        spareBits = 0;
    }

    /** Writes 0 to 255. */
    public BinaryWriter writeByte(int value) {
        return fixed(Words.checkFits(value, 8), 1);
    }

    public BinaryWriter writeBoolean(boolean value) {
        return fixed(value ? 1 : 0, 1);
    }

    public BinaryWriter writeShort(short value) {
        return fixed(value, Short.BYTES);
    }

    public BinaryWriter writeInt(int value) {
        return fixed(value, Integer.BYTES);
    }

    public BinaryWriter writeLong(long value) {
        return fixed(value, Long.BYTES);
    }

    public BinaryWriter writeFloat(float value) {
        return writeInt(Float.floatToRawIntBits(value));
    }

    public BinaryWriter writeDouble(double value) {
        return writeLong(Double.doubleToRawLongBits(value));
    }

    /** Writes an unsigned value in 1 to 10 bytes (LEB128). */
    public BinaryWriter writeVarLong(long value) {
        long rest = value;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            fixed(rest | 0x80, 1);
        }
        return fixed(rest, 1);
    }

    /** Writes a signed value as a varint that is short for small magnitudes. */
    public BinaryWriter writeZigZag(long value) {
        return writeVarLong(Words.zigZag(value));
    }

    /** The bytes that {@link #writeVarLong} takes for a value. */
    public static int varLongSize(long value) {
        return (Words.width(value | 1) + 6) / 7;
    }

    /** Writes an unsigned field of 0 to 64 bits; a wider value is an {@link IllegalArgumentException}. */
    public BinaryWriter writeBits(long value, int width) {
        Words.checkFits(value, Words.checkWidth(width));
        int spare = spareBits;
        if (spare > 0) {
            bytes[size - 1] |= (byte) (value << (8 - spare));
        }
        if (width > spare) {
            fixed(value >>> spare, (width - spare + 7) >>> 3);
        }
        spareBits = (spare - width) & 7;
        return this;
    }

    /** Writes a range of the bits of {@code words} as one long field. */
    public BinaryWriter writeBits(long[] words, long fromBit, long bitCount) {
        Objects.checkFromIndexSize(fromBit, bitCount, (long) words.length << 6);
        long done = 0;
        if (spareBits == 0 && (fromBit & 63) == 0) {
            writeLongs(words, (int) (fromBit >>> 6), (int) (bitCount >>> 6));
            done = bitCount & -64;
        }
        for (; done < bitCount; done += 64) {
            int take = (int) Math.min(64, bitCount - done);
            writeBits(BitStore.window(words, fromBit + done) & Words.mask(take), take);
        }
        return this;
    }

    /** Ends a run of bit fields and pads with zeros until the size is a multiple of {@code multiple} bytes. */
    public BinaryWriter align(int multiple) {
        if (multiple < 1) {
            throw new IllegalArgumentException("An alignment is at least 1 byte, not " + multiple);
        }
        int at = claim(Math.floorMod(-size, multiple));
        Arrays.fill(bytes, at, size, (byte) 0);
        return this;
    }

    /** Writes the bytes alone, without their count; so do the other array methods. */
    public BinaryWriter writeBytes(byte[] source, int offset, int count) {
        Objects.checkFromIndexSize(offset, count, source.length);
        int at = claim(count);
        System.arraycopy(source, offset, bytes, at, count);
        return this;
    }

    public BinaryWriter writeBytes(byte[] source) {
        return writeBytes(source, 0, source.length);
    }

    public BinaryWriter writeBytes(MemorySegment source) {
        int at = claim(source.byteSize());
        MemorySegment.copy(source, ValueLayout.JAVA_BYTE, 0, bytes, at, size - at);
        return this;
    }

    public BinaryWriter writeInts(int[] source, int offset, int count) {
        Objects.checkFromIndexSize(offset, count, source.length);
        claimBuffer((long) count * Integer.BYTES).asIntBuffer().put(source, offset, count);
        return this;
    }

    public BinaryWriter writeLongs(long[] source, int offset, int count) {
        Objects.checkFromIndexSize(offset, count, source.length);
        claimBuffer((long) count * Long.BYTES).asLongBuffer().put(source, offset, count);
        return this;
    }

    public BinaryWriter writeDoubles(double[] source, int offset, int count) {
        Objects.checkFromIndexSize(offset, count, source.length);
        claimBuffer((long) count * Double.BYTES).asDoubleBuffer().put(source, offset, count);
        return this;
    }

    /** Writes a varint byte count and UTF-8; an unpaired surrogate is an {@link IllegalArgumentException}. */
    public BinaryWriter writeString(String text) {
        try {
            ByteBuffer utf8 = StandardCharsets.UTF_8.newEncoder().encode(CharBuffer.wrap(text));
            return writeVarLong(utf8.limit()).writeBytes(utf8.array(), 0, utf8.limit());
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException("Text with an unpaired surrogate has no UTF-8 form", e);
        }
    }

    public byte[] toByteArray() {
        return Arrays.copyOf(bytes, size);
    }

    /** The content without a copy, valid until the next write or reset. */
    public ByteBuffer asByteBuffer() {
        return ByteBuffer.wrap(bytes, 0, size).slice().asReadOnlyBuffer();
    }

    public void copyTo(MemorySegment target, long offset) {
        MemorySegment.copy(bytes, 0, target, ValueLayout.JAVA_BYTE, offset, size);
    }

    public void writeTo(OutputStream out) throws IOException {
        out.write(bytes, 0, size);
    }

    private BinaryWriter fixed(long value, int byteCount) {
        int at = claim(byteCount);
        LONGS.set(bytes, at, value);
        return this;
    }

    private ByteBuffer claimBuffer(long count) {
        int at = claim(count);
        return ByteBuffer.wrap(bytes, at, size - at).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Keeps a spare word behind the content, so that a number of any size is one store. */
    private int claim(long count) {
        long needed = size + count + Long.BYTES;
        if (needed > bytes.length) {
            if (needed > Words.MAX_ARRAY) {
                throw new BitloomException(
                        BitloomException.Kind.LIMIT,
                        "One buffer holds at most 2 GiB, but " + needed + " bytes are needed. Write smaller pieces.");
            }
            bytes = Arrays.copyOf(bytes, Math.clamp(2L * bytes.length, (int) needed, Words.MAX_ARRAY));
        }
        int at = size;
        size += (int) count;
        spareBits = 0;
        return at;
    }
}
