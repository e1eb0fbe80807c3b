package dev.bitloom.vec;

import java.nio.ByteOrder;

/** Packing with the most significant bit first: the little-endian form with every value and every byte mirrored. */
final class BigEndianBits {
    private BigEndianBits() {}

    static byte[] write(FixedVec codes) {
        return mirror(mirror(codes.copy()).toBytes(ByteOrder.LITTLE_ENDIAN));
    }

    static FixedVec read(byte[] bytes, int width, long size) {
        return mirror(FixedVec.fromBytes(mirror(bytes.clone()), ByteOrder.LITTLE_ENDIAN, width, size));
    }

    private static FixedVec mirror(FixedVec vec) {
        vec.replaceAll(value -> Long.reverse(value) >>> -vec.width());
        return vec;
    }

    private static byte[] mirror(byte[] bytes) {
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (Integer.reverse(bytes[i]) >>> 24);
        }
        return bytes;
    }
}
