package dev.bitloom.internal.tablefile;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.function.IntPredicate;

/** How keys are spelled in the paths of {@code key=value} folders. */
public final class PartitionNames {
    /** Hive's spelling of null. */
    public static final String NULL = "__HIVE_DEFAULT_PARTITION__";

    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private PartitionNames() {}

    /**
     * A name or a value as it stands in a folder's name. Only ASCII is escaped, because Spark takes each escaped byte
     * for a character, where other readers decode UTF-8.
     */
    public static String escape(String text) {
        String escaped = escape(text, c -> c < 0x80 && !Character.isLetterOrDigit(c) && "._-".indexOf(c) < 0);
        // A leading dot would hide the folder, and leading underscores could spell Hive's null.
        return escaped.startsWith(".")
                ? "%2E" + escaped.substring(1)
                : escaped.startsWith("__") ? "%5F" + escaped.substring(1) : escaped;
    }

    /** Replaces some characters with {@code %XX} for each of their bytes in UTF-8. */
    public static String escape(String text, IntPredicate chosen) {
        StringBuilder out = new StringBuilder();
        text.codePoints().forEach(c -> {
            String one = Character.toString(c);
            out.append(chosen.test(c) ? HEX.withPrefix("%").formatHex(one.getBytes(StandardCharsets.UTF_8)) : one);
        });
        return out.toString();
    }

    /** Text whose escapes are malformed or no UTF-8 stays as it is, so that different names never become one key. */
    public static String unescape(String text) {
        if (text.indexOf('%') < 0) {
            return text;
        }
        byte[] in = text.getBytes(StandardCharsets.UTF_8);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int at = 0; at < in.length; at += in[at] == '%' ? 3 : 1) {
            if (in[at] != '%') {
                out.write(in[at]);
            } else if (at + 2 < in.length && HexFormat.isHexDigit(in[at + 1]) && HexFormat.isHexDigit(in[at + 2])) {
                out.write(HexFormat.fromHexDigit(in[at + 1]) << 4 | HexFormat.fromHexDigit(in[at + 2]));
            } else {
                return text;
            }
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(out.toByteArray()))
                    .toString();
        } catch (CharacterCodingException otherCharset) {
            return text;
        }
    }

    /**
     * What ends the stem of a file's name if one of its keys is empty text. Spark refuses a folder without a value, so
     * such a key has the folder of null, and only this mark tells them apart.
     *
     * @param level how far above the file the key's folder is, from 1 on
     */
    public static String emptyMark(int level) {
        return ".empty-key-" + level;
    }

    public static boolean hasEmptyMark(String fileName, int level) {
        return fileName.contains(emptyMark(level) + ".");
    }
}
