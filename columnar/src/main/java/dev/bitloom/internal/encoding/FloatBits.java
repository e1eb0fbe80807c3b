package dev.bitloom.internal.encoding;

import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.io.BinaryWriter;

/** Floating-point values as the integers that their bits spell. */
record FloatBits(IntCoding bits, FloatWidth width) implements FloatCoding {
    static final int TAG = 0;

    @Override
    public void writeTo(BinaryWriter out) {
        bits.writeTo(out.writeByte(TAG));
    }

    @Override
    public void decode(int from, int count, double[] out, Scratch scratch) {
        long[] raw = scratch.takeLongs(count);
        bits.decode(from, count, raw, scratch);
        convert(raw, count, out);
        scratch.releaseLongs();
    }

    @Override
    public void gather(int[] rows, int count, double[] out, Scratch scratch) {
        long[] raw = scratch.takeLongs(count);
        bits.gather(rows, count, raw, scratch);
        convert(raw, count, out);
        scratch.releaseLongs();
    }

    private void convert(long[] raw, int count, double[] out) {
        if (width == FloatWidth.DOUBLE) {
            for (int i = 0; i < count; i++) {
                out[i] = Double.longBitsToDouble(raw[i]);
            }
        } else {
            for (int i = 0; i < count; i++) {
                out[i] = width.fromBits(raw[i]);
            }
        }
    }

    @Override
    public String toString() {
        return "bits(" + bits + ")";
    }
}
