package dev.bitloom.internal.files.input;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.table.DataType;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Checks that text which another program wrote is UTF-8. */
public final class Utf8Check {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long TOPS = 0x8080808080808080L;

    private Utf8Check() {}

    /** Throws unless every string of a column that owns its data is UTF-8. */
    public static void require(Bytes strings) {
        if (!isValid(strings)) {
            throw ForeignValues.refusal("a string is not valid UTF-8. Write the column as binary, or leave it out");
        }
    }

    /** The same for the strings at any level of a column of any type. */
    public static void require(DataType type, Values values) {
        if (type.kind() == DataType.Kind.STRING) {
            require((Bytes) values);
        }
        for (int i = 0; i < type.children().size(); i++) {
            require(type.children().get(i), ((Lists) values).children[i]);
        }
    }

    /** Whether every string of a column that owns its data is UTF-8. */
    public static boolean isValid(Bytes strings) {
        return isAscii(strings.data, strings.used) || areValid(strings);
    }

    private static boolean isAscii(byte[] data, int length) {
        // The data reaches a word past its end.
        long all = (long) WORDS.get(data, length & -Long.BYTES) & ~(-1L << Byte.SIZE * length);
        for (int i = 0, words = length >>> 3; i < words; i++) {
            all |= (long) WORDS.get(data, Long.BYTES * i);
        }
        return (all & TOPS) == 0;
    }

    private static boolean areValid(Bytes strings) {
        byte[] data = strings.data;
        for (int row = 0; row < strings.size; row++) {
            int from = strings.starts[row];
            int to = strings.ends[row];
            if (!strings.isNull(row) && !hasOnlyShortCharacters(data, from, to) && !isValid(data, from, to)) {
                return false;
            }
        }
        return true;
    }

    /** Whether the text is valid and has no character of more than two bytes, which is tested a word at a time. */
    private static boolean hasOnlyShortCharacters(byte[] text, int from, int to) {
        long wrong = 0;
        long carried = 0;
        for (int at = from; at < to; at += Long.BYTES) {
            long word = (long) WORDS.get(text, at) & -1L >>> Byte.SIZE * Math.max(0, at + Long.BYTES - to);
            long leads = word & word << 1 & TOPS;
            long followers = word & TOPS ^ leads;
            // A lead of two bytes is 110xxxxx, and needs one of the upper four of those bits not to be overlong.
            long needed = (word & 0x1E1E1E1E1E1E1E1EL) + ~TOPS;
            wrong |= leads & (word << 2 | ~needed) | followers ^ (leads << Byte.SIZE | carried);
            carried = leads >>> 56;
        }
        return (wrong | carried) == 0;
    }

    private static boolean isValid(byte[] text, int from, int to) {
        for (int at = from; at < to; ) {
            int first = text[at++];
            if (first >= 0) {
                continue;
            }
            int more = Integer.numberOfLeadingZeros(~first) - 25;
            if (more < 1 || more > 3 || at + more > to) {
                return false;
            }
            int point = first & 0x3F >> more;
            for (int end = at + more; at < end; at++) {
                if ((text[at] & 0xC0) != 0x80) {
                    return false;
                }
                point = point << 6 | text[at] & 0x3F;
            }
            int least = more == 1 ? 0x80 : more == 2 ? 0x800 : 0x10000;
            if (point < least || point > Character.MAX_CODE_POINT || (point >= 0xD800 && point <= 0xDFFF)) {
                return false;
            }
        }
        return true;
    }
}
