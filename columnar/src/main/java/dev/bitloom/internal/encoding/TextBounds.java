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
        int least = -1;
        int greatest = -1;
        for (int row = nextWith(strings, 0, lowest, highest);
                row < strings.size;
                row = nextWith(strings, row + 1, lowest, highest)) {
            if (!strings.isNull(row)) {
                least = least < 0 || strings.compare(row, strings, least) < 0 ? row : least;
                greatest = greatest < 0 || strings.compare(row, strings, greatest) > 0 ? row : greatest;
            }
        }
        if (least < 0
                || strings.size < LEAST_ROWS
                || Math.max(strings.length(least), strings.length(greatest)) <= Long.BYTES) {
            return null;
        }
        Bytes ends = new Bytes();
        ends.append(strings.data, strings.starts[least], Math.min(MAX_LENGTH, strings.length(least)));
        ends.append(strings.data, strings.starts[greatest], Math.min(MAX_LENGTH, strings.length(greatest)));
        // What was cut off may be anything, so the last byte goes up.
        return strings.length(greatest) > MAX_LENGTH && ++ends.data[ends.used - 1] == 0 ? null : ends;
    }

    private static int nextWith(Bytes strings, int from, long prefix, long otherPrefix) {
        int row = from;
        while (row < strings.size && strings.prefix(row) != prefix && strings.prefix(row) != otherPrefix) {
            row++;
        }
        return row;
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
