package dev.bitloom.internal.csv.token;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/** Text of another encoding, as UTF-8. Bytes that are not of that encoding are an error. */
final class Utf8Transcoder extends InputStream {
    private static final int CHARS = 1 << 14;

    private final Reader source;
    private final CharsetEncoder encoder = StandardCharsets.UTF_8.newEncoder();
    private final CharBuffer chars = CharBuffer.allocate(CHARS);
    private final ByteBuffer bytes = ByteBuffer.allocate(3 * CHARS).flip();

    Utf8Transcoder(InputStream in, Charset charset) {
        source = new InputStreamReader(in, charset.newDecoder());
    }

    private boolean hasBytes() throws IOException {
        while (!bytes.hasRemaining()) {
            if (source.read(chars) < 0) {
                return false;
            }
            CoderResult result = encoder.encode(chars.flip(), bytes.clear(), false);
            if (result.isError()) {
                result.throwException();
            }
            chars.compact();
            bytes.flip();
        }
        return true;
    }

    @Override
    public int read() throws IOException {
        return hasBytes() ? bytes.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (length > 0 && !hasBytes()) {
            return -1;
        }
        int count = Math.min(length, bytes.remaining());
        bytes.get(target, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
