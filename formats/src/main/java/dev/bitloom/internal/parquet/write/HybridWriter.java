package dev.bitloom.internal.parquet.write;

import dev.bitloom.internal.hardwood.internal.encoding.RleBitPackingHybridEncoder;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.vec.FixedVec;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Writes Parquet's mix of repeated and bit-packed runs, for levels and dictionary indices. */
final class HybridWriter {
    private static final int LONG_RUN = 16;

    private HybridWriter() {}

    /** The array reaches to the next multiple of eight values, and may be changed there. */
    static byte[] encode(long[] values, int count, int width) {
        if (changes(values, count) < count / LONG_RUN) {
            return inRuns(values, count, width);
        }
        int groups = Math.ceilDiv(count, Byte.SIZE);
        Arrays.fill(values, count, Byte.SIZE * groups, 0);
        return new BinaryWriter()
                .writeVarLong(2L * groups + 1)
                .writeBytes(
                        FixedVec.pack(values, 0, Byte.SIZE * groups, 0, width).toBytes(ByteOrder.LITTLE_ENDIAN))
                .toByteArray();
    }

    /** One value of up to eight bits, many times. */
    static byte[] repeat(int value, int count) {
        return new BinaryWriter().writeVarLong(2L * count).writeByte(value).toByteArray();
    }

    private static long changes(long[] values, int count) {
        long changes = 0;
        for (int i = 1; i < count; i++) {
            changes += -(values[i] ^ values[i - 1]) >>> 63;
        }
        return changes;
    }

    private static byte[] inRuns(long[] values, int count, int width) {
        RleBitPackingHybridEncoder runs = new RleBitPackingHybridEncoder(width);
        for (int i = 0; i < count; i++) {
            runs.writeInt((int) values[i]);
        }
        return runs.toByteArray();
    }
}
