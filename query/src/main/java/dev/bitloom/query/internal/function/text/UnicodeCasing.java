package dev.bitloom.query.internal.function.text;

import dev.bitloom.internal.batch.Bytes;

/** Changes case beyond ASCII: one character for one, as in DuckDB, and so with no regard to context or locale. */
final class UnicodeCasing {
    private static final int TWO_BYTES = 0x800;
    private static final char[] LOWER = table(false);
    private static final char[] UPPER = table(true);

    private UnicodeCasing() {}

    private static int of(int point, boolean upper) {
        int other = !upper ? Character.toLowerCase(point) : point == 0xDF ? 0x1E9E : Character.toUpperCase(point);
        return isRecent(Math.max(point, other)) ? point : other;
    }

    /** The letters that came with Unicode 16, which the JDK has and DuckDB does not. */
    private static boolean isRecent(int point) {
        return point == 0x1C8A
                || (point >= 0xA7CB && point <= 0xA7CD)
                || (point >= 0xA7DA && point <= 0xA7DC)
                || (point >= 0x10D50 && point <= 0x10D85);
    }

    /** The other case of each character of two bytes, or 0 where that has another length. */
    private static char[] table(boolean upper) {
        char[] table = new char[TWO_BYTES];
        for (int point = 0x80; point < TWO_BYTES; point++) {
            int other = of(point, upper);
            table[point] = (char) (other >= 0x80 && other < TWO_BYTES ? other : 0);
        }
        return table;
    }

    /** Takes a row whose bytes are its own and whose ASCII letters have been changed. */
    static void recase(Bytes text, int row, boolean upper) {
        char[] table = upper ? UPPER : LOWER;
        byte[] data = text.data;
        int at = text.starts[row];
        int end = text.ends[row];
        while (at < end) {
            if (data[at] >= 0) {
                at++;
                continue;
            }
            int other = (data[at] & 0xE0) == 0xC0 ? table[(data[at] & 0x1F) << 6 | data[at + 1] & 0x3F] : 0;
            if (other == 0) {
                // Changing a character's case a second time leaves it as it is.
                int[] points = text.string(row)
                        .codePoints()
                        .map(point -> of(point, upper))
                        .toArray();
                text.set(row, new String(points, 0, points.length));
                return;
            }
            data[at++] = (byte) (0xC0 | other >>> 6);
            data[at++] = (byte) (0x80 | other & 0x3F);
        }
    }
}
