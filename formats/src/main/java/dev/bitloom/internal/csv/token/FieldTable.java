package dev.bitloom.internal.csv.token;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * The fields of some records, as ranges of their UTF-8 text. A field is one word: its start, its end and two flags.
 * One thread uses it.
 */
public final class FieldTable {
    static final long QUOTED = 1L << 31;
    static final long ESCAPED = 1L << 63;
    /**
     * Stands for the fields that a short row lacks. It cannot be confused with a real field, which is never both empty
     * and escaped.
     */
    public static final long ABSENT = ESCAPED;

    public byte[] text = {};
    public long[] fields = new long[64];
    public int size;

    static long field(int start, int end) {
        return start | (long) end << 32;
    }

    public static int start(long field) {
        return (int) field & Integer.MAX_VALUE;
    }

    public static int end(long field) {
        return (int) (field >>> 32) & Integer.MAX_VALUE;
    }

    public static boolean isQuoted(long field) {
        return (field & QUOTED) != 0;
    }

    public static boolean isEmpty(long field) {
        return start(field) == end(field);
    }

    public long[] reserve(int count) {
        if (count > fields.length) {
            fields = Arrays.copyOf(fields, Math.max(count, fields.length * 2));
        }
        return fields;
    }

    /** The field without the white space around it, as {@link String#strip} sees that. */
    public long stripped(long field) {
        int start = start(field);
        int end = end(field);
        if (start == end || (text[start] > ' ' && text[end - 1] > ' ')) {
            return field;
        }
        for (int width; start < end && (width = spaceAt(start, end)) > 0; ) {
            start += width;
        }
        while (start < end) {
            int last = end - (text[end - 1] >= 0 ? 1 : 3);
            if (last < start || spaceAt(last, end) != end - last) {
                break;
            }
            end = last;
        }
        return field(start, end) | field & QUOTED;
    }

    // Beyond ASCII, all white space has three bytes.
    private int spaceAt(int at, int end) {
        int first = text[at];
        if (first >= 0) {
            return Character.isWhitespace(first) ? 1 : 0;
        }
        return (first & 0xF0) == 0xE0
                        && at + 3 <= end
                        && Character.isWhitespace((first & 15) << 12 | (text[at + 1] & 63) << 6 | text[at + 2] & 63)
                ? 3
                : 0;
    }

    public boolean isBlank(long field) {
        return isEmpty(stripped(field));
    }

    public boolean holds(long field, byte[] wanted) {
        int start = start(field);
        return end(field) - start == wanted.length
                && Arrays.equals(text, start, start + wanted.length, wanted, 0, wanted.length);
    }

    public String string(long field) {
        return new String(text, start(field), end(field) - start(field), StandardCharsets.UTF_8);
    }

    /** The start of a field that may be too long to copy. */
    public String excerpt(long field, int bytes) {
        return string(field(start(field), Math.min(end(field), start(field) + bytes)));
    }
}
