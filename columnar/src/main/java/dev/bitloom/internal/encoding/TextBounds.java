package dev.bitloom.internal.encoding;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import org.jspecify.annotations.Nullable;

/** A lower and an upper bound of some strings, as two rows, for text whose first eight bytes say too little. */
public final class TextBounds {
    private static final int MAX_LENGTH = 64;
    private static final int LEAST_ROWS = 256;

    private TextBounds() {}

    /** Takes the least and greatest prefix. Null if those say all, or the strings are too few to repay the bytes. */
    static @Nullable Bytes of(Bytes strings, long lowest, long highest) {
        if (strings.size < LEAST_ROWS) {
            return null;
        }
        int least = extreme(strings, lowest, -1);
        int greatest = extreme(strings, highest, 1);
        if (least < 0 || Math.max(strings.length(least), strings.length(greatest)) <= Long.BYTES) {
            return null;
        }
        Bytes ends = new Bytes();
        ends.append(strings.data, strings.starts[least], Math.min(MAX_LENGTH, strings.length(least)));
        ends.append(strings.data, strings.starts[greatest], Math.min(MAX_LENGTH, strings.length(greatest)));
        // What was cut off may be anything, so the last byte goes up.
        return strings.length(greatest) > MAX_LENGTH && ++ends.data[ends.used - 1] == 0 ? null : ends;
    }

    /** The least row with a prefix for a sign of -1, and the greatest for 1; or -1. */
    private static int extreme(Bytes strings, long prefix, int sign) {
        int best = -1;
        for (int row = 0; row < strings.size; row++) {
            if (strings.prefix(row) == prefix
                    && !strings.isNull(row)
                    && (best < 0 || sign * strings.compare(row, strings, best) > 0)) {
                best = row;
            }
        }
        return best;
    }

    /** Whether both bounds are among the strings, which those are that have not been cut short. */
    public static boolean areExact(Bytes ends) {
        return Math.max(ends.length(0), ends.length(1)) < MAX_LENGTH;
    }

    static boolean hold(Bytes ends, Bytes strings) {
        boolean least = false;
        boolean greatest = false;
        for (int row = 0; row < strings.size; row++) {
            if (!strings.isNull(row)) {
                int toLower = strings.compare(row, ends, 0);
                int toUpper = strings.compare(row, ends, 1);
                if (toLower < 0 || toUpper > 0) {
                    return false;
                }
                least |= toLower == 0;
                greatest |= toUpper == 0;
            }
        }
        return (least && greatest) || !areExact(ends);
    }

    public static void write(Bytes ends, BinaryWriter out) {
        for (int end = 0; end < 2; end++) {
            out.writeByte(ends.length(end)).writeBytes(ends.data, ends.starts[end], ends.length(end));
        }
    }

    public static Bytes read(BinaryReader in) {
        Bytes ends = new Bytes();
        for (int end = 0; end < 2; end++) {
            byte[] bytes = in.readBytes(in.readCount(MAX_LENGTH));
            ends.append(bytes, 0, bytes.length);
        }
        return ends;
    }
}
