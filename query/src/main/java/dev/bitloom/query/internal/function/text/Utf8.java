package dev.bitloom.query.internal.function.text;

import dev.bitloom.internal.batch.Bytes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Steps through UTF-8 by characters, and takes ASCII eight bytes at a time. */
public final class Utf8 {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    private static final long TOPS = ONES << 7;

    private Utf8() {}

    static boolean continues(byte b) {
        return (b & 0xC0) == 0x80;
    }

    /** Whether the values lie end to end in their data, so that they can be taken as one. */
    static boolean inOrder(Bytes text) {
        int gaps = 0;
        for (int row = 1; row < text.size; row++) {
            gaps |= text.starts[row] - text.ends[row - 1];
        }
        return gaps == 0 && text.size > 0;
    }

    static int count(byte[] data, int from, int to) {
        int count = to - from;
        for (int at = from; at < to; at += Long.BYTES) {
            long word = (long) WORDS.get(data, at);
            count -= Long.bitCount((word & ~(word << 1) & TOPS) << 8 * Math.max(0, at + Long.BYTES - to));
        }
        return count;
    }

    static int count(Bytes text, int row) {
        return count(text.data, text.starts[row], text.ends[row]);
    }

    /** The position this many characters on, or the end. */
    static int skip(byte[] data, int from, int to, long characters) {
        if (characters >= to - from) {
            return to;
        }
        int at = from;
        for (long left = characters; left > 0 && at < to; ) {
            int plain = (int) Math.min(left, Long.numberOfTrailingZeros((long) WORDS.get(data, at) & TOPS) >>> 3);
            at += Math.max(1, plain);
            left -= Math.max(1, plain);
            while (plain == 0 && at < to && continues(data[at])) {
                at++;
            }
        }
        return Math.min(at, to);
    }

    /** Where the last character of a range that is not empty starts. */
    static int last(byte[] data, int from, int to) {
        int at = to - 1;
        while (at > from && continues(data[at])) {
            at--;
        }
        return at;
    }

    static int skipSpaces(byte[] data, int from, int to) {
        for (int at = from; at < to; at += Long.BYTES) {
            long others = (long) WORDS.get(data, at) ^ ' ' * ONES;
            if (others != 0) {
                return Math.min(to, at + (Long.numberOfTrailingZeros(others) >>> 3));
            }
        }
        return to;
    }

    static int find(byte[] data, int from, int to, Bytes needles, int row) {
        return find(data, from, to, needles.data, needles.starts[row], needles.ends[row]);
    }

    /** Where a needle that is not empty first lies in a range, or the end of the range. It suits one that is found soon. */
    static int find(byte[] data, int from, int to, byte[] needle, int start, int end) {
        long first = (needle[start] & 0xFF) * ONES;
        int last = to - (end - start);
        for (int at = from; at <= last; at += Long.BYTES) {
            long word = (long) WORDS.get(data, at) ^ first;
            for (long hits = ~((word & ~TOPS) + ~TOPS | word) & TOPS; hits != 0; hits &= hits - 1) {
                int place = at + (Long.numberOfTrailingZeros(hits) >>> 3);
                if (place <= last
                        && (end - start == 1 || Arrays.equals(data, place, place + end - start, needle, start, end))) {
                    return place;
                }
            }
        }
        return to;
    }

    /** Changes the case of the ASCII letters in a range, and perhaps of those in the seven bytes after it. Returns
     * whether all that it saw was ASCII.
     */
    static boolean recase(byte[] data, int from, int to, boolean upper) {
        long first = (0x80 - (upper ? 'a' : 'A')) * ONES;
        long seen = 0;
        for (int at = from; at < to; at += Long.BYTES) {
            long word = (long) WORDS.get(data, at);
            long low = word & ~TOPS;
            WORDS.set(data, at, word ^ (low + first & ~(low + first - 26 * ONES) & ~word & TOPS) >>> 2);
            seen |= word;
        }
        return (seen & TOPS) == 0;
    }
}
