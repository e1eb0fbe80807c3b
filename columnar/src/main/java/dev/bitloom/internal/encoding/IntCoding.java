package dev.bitloom.internal.encoding;

import dev.bitloom.internal.chunk.IntEncoding;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;

/** A node in the tree that encodes some longs. Its {@code toString} describes the tree for {@code inspect}. */
sealed interface IntCoding extends IntEncoding
        permits Constant, Frame, Scaled, Variable, Patched, Delta, Runs, IntDictionary {
    /** Deeper than any tree that the encoder builds. */
    int MAX_DEPTH = 8;

    /** Writes the node's tag and content, but not the number of values, which its reader knows. */
    void writeTo(BinaryWriter out);

    /** About how many bytes {@link #writeTo} writes. */
    long sizeInBytes();

    static IntCoding read(BinaryReader in, int count) {
        return read(in, count, 0);
    }

    static IntCoding read(BinaryReader in, int count, int depth) {
        if (depth > MAX_DEPTH) {
            throw in.corrupt("encodings are nested too deeply");
        }
        int tag = in.readByte();
        return switch (tag) {
            case Constant.TAG -> new Constant(in.readZigZag(), count);
            case Frame.TAG -> Frame.read(in, count);
            case Scaled.TAG -> Scaled.read(in, count, depth + 1);
            case Variable.TAG -> Variable.read(in, count);
            case Patched.TAG -> Patched.read(in, count, depth + 1);
            case Delta.TAG -> Delta.read(in, count, depth + 1);
            case Runs.TAG -> Runs.read(in, count);
            case IntDictionary.TAG -> IntDictionary.read(in, count, depth + 1);
            default -> throw in.corrupt("there is no integer encoding " + tag);
        };
    }
}
