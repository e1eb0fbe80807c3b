package dev.bitloom.internal.csv.token;

import dev.bitloom.error.BitloomException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a text file. */
public final class CharsetFinder {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final List<String> OTHERS =
            List.of("windows-1250", "windows-1251", "GBK", "windows-31j", "x-windows-949");
    private static final int SAMPLED_WORDS = 2000;
    private static final int LONGEST_WORD = 60;
    private static final int DECODED_CHARS = 1 << 12;
    // Inside a word, these are what the letters of other Latin code pages turn into.
    private static final Pattern NOT_WESTERN =
            Pattern.compile("[\\p{Cc}\\uFFFD]|\\p{L}[¹³¾¿¥£¯¼]\\p{L}|[^\\p{ASCII}]{4}|\\p{Ll}[\\p{Lu}&&[^A-Z]]");

    private CharsetFinder() {}

    /** Unless the bytes are the whole file, they may end in the middle of a character. */
    public static boolean isUtf8(byte[] bytes, int length, boolean whole) {
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes, 0, length);
        CharBuffer out = CharBuffer.allocate(DECODED_CHARS);
        CoderResult result;
        do {
            result = decoder.decode(in, out.clear(), whole);
        } while (result.isOverflow());
        return !result.isError();
    }

    public static boolean isUtf8(TextFile file, Runnable checkpoint) throws IOException {
        try (Reader text = new InputStreamReader(file.bytes(), StandardCharsets.UTF_8.newDecoder())) {
            char[] buffer = new char[1 << 16];
            while (text.read(buffer) >= 0) {
                checkpoint.run();
            }
            return true;
        } catch (CharacterCodingException other) {
            return false;
        }
    }

    /** What the first bytes say: a byte-order mark or the zeros of UTF-16. Null if they leave it open. */
    static @Nullable Charset marked(byte[] head) {
        String text = new String(head, StandardCharsets.ISO_8859_1);
        if (text.startsWith("\u00FF\u00FE\0\0") || text.startsWith("\0\0\u00FE\u00FF")) {
            return StandardCharsets.UTF_32;
        }
        if (text.startsWith("\u00FF\u00FE") || text.startsWith("\u00FE\u00FF")) {
            return StandardCharsets.UTF_16;
        }
        if (text.startsWith("\u00EF\u00BB\u00BF")) {
            return StandardCharsets.UTF_8;
        }
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        boolean wide = Math.abs(zeros[0] - zeros[1]) * 4 > head.length;
        return !wide ? null : zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    /** For a file that is not UTF-8: the Western code page if its words look Western in it, or else an error. */
    public static TextFile inCodePage(TextFile text) throws IOException {
        Path file = text.path();
        List<Word> words = wordsBeyondAscii(text);
        List<Word> broken = words.stream()
                .filter(word -> word.in(StandardCharsets.UTF_8) == null)
                .toList();
        Word first = broken.isEmpty() ? null : broken.getFirst();
        if (first == null || (words.size() - broken.size()) * 4 > words.size()) {
            throw new BitloomException(
                    BitloomException.Kind.CORRUPT,
                    file + " is mostly UTF-8, but has bytes of another encoding"
                            + (first == null ? "" : " on line " + first.line)
                            + ". Correct them, or name the encoding with --encoding.");
        }
        long foreign = words.stream().filter(word -> !word.looksWestern()).count();
        if (foreign * 10 <= words.size()) {
            text.options()
                    .notices()
                    .accept(file + " is not UTF-8 and was read as windows-1252, which gives \"" + first.in(WESTERN)
                            + "\" on line " + first.line + ". If that is wrong, set --encoding.");
            return text.in(WESTERN);
        }
        Word shown =
                broken.stream().filter(word -> !word.looksWestern()).findFirst().orElse(first);
        StringJoiner readings = new StringJoiner(", ");
        for (String name : Stream.concat(Stream.of(WESTERN.name()), OTHERS.stream())
                .filter(Charset::isSupported)
                .toList()) {
            if (words.stream().allMatch(word -> word.in(Charset.forName(name)) != null)) {
                readings.add("\"" + shown.in(Charset.forName(name)) + "\" in " + name);
            }
        }
        throw new BitloomException(
                BitloomException.Kind.INVALID,
                file + " is not UTF-8 and does not say which code page it is in"
                        + (readings.length() == 0 ? "" : ": line " + shown.line + " has " + readings)
                        + ". Name it with --encoding.");
    }

    private record Word(long line, ByteBuffer bytes) {
        @Nullable
        String in(Charset charset) {
            try {
                return charset.newDecoder().decode(bytes.duplicate()).toString();
            } catch (CharacterCodingException invalid) {
                return null;
            }
        }

        boolean looksWestern() {
            String text = in(WESTERN);
            // A word of two or more characters with none from ASCII belongs to another script.
            return text != null
                    && !NOT_WESTERN.matcher(text).find()
                    && (text.length() == 1 || text.chars().anyMatch(c -> c < 128));
        }
    }

    private static List<Word> wordsBeyondAscii(TextFile file) throws IOException {
        List<Word> words = new ArrayList<>();
        try (InputStream in = new BufferedInputStream(file.bytes(), 1 << 16)) {
            ByteBuffer word = ByteBuffer.allocate(LONGEST_WORD);
            boolean beyond = false;
            long line = 1;
            for (int b = 0; b >= 0 && words.size() < SAMPLED_WORDS; ) {
                b = in.read();
                // No double-byte code page uses a byte below the digits or a semicolon inside a character.
                if (b < '0' || b == ';' || !word.hasRemaining()) {
                    if (beyond && word.hasRemaining()) {
                        words.add(new Word(line, ByteBuffer.wrap(Arrays.copyOf(word.array(), word.position()))));
                    }
                    if (b < '0' || b == ';') {
                        word.clear();
                        beyond = false;
                    }
                    line += b == '\n' ? 1 : 0;
                } else {
                    word.put((byte) b);
                    beyond |= b > 127;
                }
            }
        }
        return words;
    }
}
