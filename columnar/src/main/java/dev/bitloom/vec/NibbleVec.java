package dev.bitloom.vec;

import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import java.nio.ByteOrder;

/**
 * A growable vector of values from 0 to 15, two to a byte; any other value is an {@link IllegalArgumentException}.
 * Nothing to close. Threads may share it for reading only.
 */
public final class NibbleVec extends AbstractLongVec {
    private static final int WIDTH = 4;

    /** Which half of a byte comes first. */
    public enum Order {
        HIGH_FIRST,
        LOW_FIRST
    }

    private final FixedVec nibbles;

    public NibbleVec() {
        this(FixedVec.unsigned(WIDTH));
    }

    private NibbleVec(FixedVec nibbles) {
        this.nibbles = nibbles;
    }

    public static NibbleVec of(long... nibbles) {
        return new NibbleVec(FixedVec.pack(nibbles, 0, nibbles.length, 0, WIDTH));
    }

    /** Two nibbles for each byte. */
    public static NibbleVec fromBytes(byte[] bytes, Order order) {
        return new NibbleVec(FixedVec.fromBytes(bytes, byteOrder(order), WIDTH, 2L * bytes.length));
    }

    /** Two nibbles in each byte. If the size is odd, a zero completes the last. */
    public byte[] toBytes(Order order) {
        return nibbles.toBytes(byteOrder(order));
    }

    /** A read-only view of what {@link #writeTo} wrote, in constant time. */
    public static NibbleVec read(BinaryReader in) {
        FixedVec nibbles = FixedVec.read(in);
        if (nibbles.width() != WIDTH || nibbles.isSigned()) {
            throw in.corrupt("a vector does not hold nibbles");
        }
        return new NibbleVec(nibbles);
    }

    public void writeTo(BinaryWriter out) {
        nibbles.writeTo(out);
    }

    @Override
    public long size() {
        return nibbles.size();
    }

    @Override
    public long sizeInBytes() {
        return nibbles.sizeInBytes();
    }

    @Override
    public long get(long index) {
        return nibbles.get(index);
    }

    public void set(long index, long nibble) {
        nibbles.set(index, nibble);
    }

    public void add(long nibble) {
        nibbles.add(nibble);
    }

    /** Removes the nibbles from {@code index} on and returns them. */
    public NibbleVec splitOff(long index) {
        NibbleVec tail = new NibbleVec(nibbles.slice(index, size()).copy());
        nibbles.resize(index, 0);
        return tail;
    }

    /** Appends a copy of another vector, or of this one. */
    public void join(NibbleVec other) {
        FixedVec tail = other.nibbles.slice(0, other.size());
        long end = size();
        nibbles.resize(end + tail.size(), 0);
        nibbles.copyFrom(end, tail);
    }

    /** A copy that can change. */
    public NibbleVec copy() {
        return new NibbleVec(nibbles.copy());
    }

    private static ByteOrder byteOrder(Order order) {
        return switch (order) {
            case HIGH_FIRST -> ByteOrder.BIG_ENDIAN;
            case LOW_FIRST -> ByteOrder.LITTLE_ENDIAN;
        };
    }
}
