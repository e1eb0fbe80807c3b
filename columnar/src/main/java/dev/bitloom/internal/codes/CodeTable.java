package dev.bitloom.internal.codes;

import dev.bitloom.codes.Codec;
import dev.bitloom.internal.bits.BitStore;
import dev.bitloom.internal.bits.Words;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Maps the first bits of a code to its length and to how its value is made: {@code base + (code >>> shift)}.
 *
 * <p>An entry is {@code base << 16 | shift << 8 | length}. The length is {@link #MISS} where those bits do not decide
 * it, or where the code is longer than one load.
 */
final class CodeTable {
    static final int BITS = 11;
    static final int SIZE = 1 << BITS;
    static final int MISS = 64;

    private static final long[] ALL_MISSES = new long[SIZE];
    private static final int MAX_DIVISOR = 256;
    /** Bounded: every kind has at most {@code MAX_DIVISOR} parameters here, and a table takes 16 KiB. */
    private static final Map<Codec, long[]> TABLES = new ConcurrentHashMap<>();

    private static final Map<Codec, long[]> SEVERAL = new ConcurrentHashMap<>();
    private static final long[] NONE_SHORT = new long[SIZE];

    static {
        Arrays.fill(ALL_MISSES, MISS);
    }

    private CodeTable() {}

    static long[] of(Codec codec) {
        return codec.parameter() > MAX_DIVISOR ? ALL_MISSES : TABLES.computeIfAbsent(codec, CodeTable::build);
    }

    /**
     * For codes so short that the first bits hold several. An entry's bytes are their total length, up to six values
     * below 128, and their number.
     */
    static long[] several(Codec codec) {
        return codec.parameter() > MAX_DIVISOR ? NONE_SHORT : SEVERAL.computeIfAbsent(codec, CodeTable::buildSeveral);
    }

    private static long[] buildSeveral(Codec codec) {
        long[] single = of(codec);
        long[] table = new long[SIZE];
        for (int bits = 0; bits < SIZE; bits++) {
            for (int count = 0, used = 0; count < 6; count++) {
                long entry = single[bits >>> used];
                long value = value(entry, bits >>> used);
                if (used + length(entry) > BITS || value > Byte.MAX_VALUE) {
                    break;
                }
                table[bits] += 1L << 56 | value << 8 + 8 * count | length(entry);
                used += length(entry);
            }
        }
        return table;
    }

    static int length(long entry) {
        return (int) entry & 0xFF;
    }

    static long value(long entry, long window) {
        return (entry >>> 16) + ((window & ~(-1L << entry)) >>> (entry >>> 8));
    }

    /** Walks the values in blocks whose codes differ only in their trailing bits. */
    private static long[] build(Codec codec) {
        long[] table = ALL_MISSES.clone();
        CodeWriter writer = new CodeWriter(codec);
        long[] bases = new long[SIZE];
        int blocks = 0;
        for (long base = 0; blocks < SIZE && base < 1L << 47 && codec.accepts(base); ) {
            int length = codec.length(base);
            if (length > BitStore.PEEK_BITS) {
                break;
            }
            writer.write(base);
            bases[blocks++] = base;
            base += 1L << trailingBits(codec, base);
        }
        BitStore codes = writer.toStore();
        long at = 0;
        for (int block = 0; block < blocks; block++) {
            int length = codec.length(bases[block]);
            int prefix = length - trailingBits(codec, bases[block]);
            if (prefix <= BITS) {
                for (int i = (int) codes.get(at, prefix); i < SIZE; i += 1 << prefix) {
                    table[i] = bases[block] << 16 | (long) prefix << 8 | length;
                }
            }
            at += length;
        }
        return table;
    }

    /** How many of the last bits of a value's code are a plain binary number. */
    private static int trailingBits(Codec codec, long value) {
        int k = (int) codec.parameter();
        int log = Words.width(value + 1) - 1;
        return switch (codec.kind()) {
            case UNARY, RICE, FIXED -> k;
            case GAMMA, EXP_GOLOMB -> Words.width((value >>> k) + 1) - 1 + k;
            case DELTA, PI, OMEGA -> log;
            case ZETA -> log % k == 0 ? log : log / k * k + 1;
            case GOLOMB -> Integer.bitCount(k) == 1 ? Words.width(k) - 1 : 0;
            case VBYTE_LE, VBYTE_BE -> 0;
        };
    }
}
