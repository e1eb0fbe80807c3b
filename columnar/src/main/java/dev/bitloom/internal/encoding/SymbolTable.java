package dev.bitloom.internal.encoding;

import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** FSST's table: up to 255 symbols of 1 to 8 bytes. A code is a symbol's number, or an escape before a plain byte. */
final class SymbolTable {
    static final int ESCAPE = 255;
    static final int MAX_LENGTH = Long.BYTES;
    static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** Each symbol's bytes, the first lowest, padded with zeros. */
    final long[] symbols = new long[256];

    final byte[] lengths = new byte[256];
    int size;

    void add(long symbol, int length) {
        symbols[size] = symbol;
        lengths[size++] = (byte) length;
    }

    static SymbolTable read(BinaryReader in) {
        SymbolTable table = new SymbolTable();
        for (int i = in.readByte(); i > 0; i--) {
            int length = in.readByte();
            if (length < 1 || length > MAX_LENGTH) {
                throw in.corrupt("a symbol has " + length + " bytes");
            }
            table.add(in.readBits(8 * length), length);
        }
        return table;
    }

    void writeTo(BinaryWriter out) {
        out.writeByte(size);
        for (int i = 0; i < size; i++) {
            out.writeByte(lengths[i]).writeBits(symbols[i], 8 * lengths[i]);
        }
    }

    /**
     * Expands codes, eight to a word, to {@code out} from {@code start} on, and returns where the text ends. It may
     * overwrite eight more bytes.
     */
    int expand(long[] codes, int count, byte[] out, int start) {
        long[] words = symbols;
        byte[] sizes = lengths;
        if (words.length != 256 || sizes.length != 256) {
            // Never true, but it lets the compiler drop the bounds checks below.
            throw new IllegalStateException();
        }
        int at = start;
        for (int i = 0; i < count; ) {
            long eight = codes[i >>> 3] >>> (i << 3) | codes[(i >>> 3) + 1] << 1 << ~(i << 3);
            long escapes = (eight & 0x7F7F7F7F7F7F7F7FL) + 0x0101010101010101L & eight & 0x8080808080808080L;
            if (escapes == 0 && i + 8 <= count) {
                for (int shift = 0; shift < 64; shift += 8) {
                    int code = (int) (eight >>> shift) & 0xFF;
                    WORDS.set(out, at, words[code]);
                    at += sizes[code];
                }
                i += 8;
                continue;
            }
            int plain = Math.min(count - i, Long.numberOfTrailingZeros(escapes) >>> 3);
            for (int done = 0; done < plain; done++, eight >>>= 8) {
                WORDS.set(out, at, words[(int) eight & 0xFF]);
                at += sizes[(int) eight & 0xFF];
            }
            i += plain;
            if (i < count) {
                out[at++] = (byte) (codes[i + 1 >>> 3] >>> (i + 1 << 3));
                i += 2;
            }
        }
        return at;
    }
}
