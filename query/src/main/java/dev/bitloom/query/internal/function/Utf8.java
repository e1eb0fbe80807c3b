package dev.bitloom.query.internal.function;

import dev.bitloom.internal.batch.Bytes;

/** Steps through UTF-8 by characters. */
final class Utf8 {
    private Utf8() {}

    static boolean continues(byte b) {
        return (b & 0xC0) == 0x80;
    }

    static int count(byte[] data, int from, int to) {
        int count = 0;
        for (int i = from; i < to; i++) {
            count += continues(data[i]) ? 0 : 1;
        }
        return count;
    }

    static int count(Bytes text, int row) {
        return count(text.data, text.starts[row], text.ends[row]);
    }

    /** The position this many characters on, or the end. */
    static int skip(byte[] data, int from, int to, long characters) {
        int at = from;
        for (long left = characters; left > 0 && at < to; left--) {
            do {
                at++;
            } while (at < to && continues(data[at]));
        }
        return at;
    }
}
