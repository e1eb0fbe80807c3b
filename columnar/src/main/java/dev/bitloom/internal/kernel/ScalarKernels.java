package dev.bitloom.internal.kernel;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The kernels in plain Java. The SIMD form extends this one and falls back on it where lanes do not pay. */
class ScalarKernels implements Kernels {
    // Casting to the class of native segments, which mapped ones extend, lets the JIT bind every call on them, however
    // many other kinds of segment the JDK's shared code has seen.
    static final Class<? extends MemorySegment> NATIVE = MemorySegment.NULL.getClass();

    static final int BLOCK = 1024;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;

    static long mask(int width) {
        return width == 0 ? 0 : -1L >>> 64 - width;
    }

    /**
     * Whether fewer than one value in {@code ratio} seems to be selected, so that visiting those beats scanning all. Short
     * selections always count as dense.
     */
    static boolean sparse(long[] selection, int words, int ratio) {
        int bits = 0;
        for (int word = 0; word < words; word += 17) {
            bits += Long.bitCount(selection[word]);
        }
        return words >= 256 && bits * ratio < words / 17 * Long.SIZE;
    }

    @Override
    public void unpack(MemorySegment data, long offset, int width, int from, int count, long base, long[] out) {
        long bit = 8 * offset + (long) from * width;
        if (width == 0) {
            Arrays.fill(out, 0, count, base);
        } else if (WordLanes.fitsLoad(4 * width)) {
            WordLanes.unpackFours(data, bit, width, base, out, count);
        } else if (WordLanes.fitsLoad(2 * width)) {
            WordLanes.unpackPairs(data, bit, width, base, out, count);
        } else {
            WordLanes.unpackSingles(data, bit, width, base, out, count);
        }
    }

    @Override
    public void gather(MemorySegment data, long offset, int width, int[] rows, int count, long base, long[] out) {
        long mask = mask(width);
        for (int i = 0; i < count; i++) {
            out[i] = base + (WordLanes.load(data, 8 * offset + (long) rows[i] * width, width) & mask);
        }
    }

    @Override
    public void filter(MemorySegment data, long offset, int width, int count, long low, long high, long[] selection) {
        int words = count + 63 >>> 6;
        if (high - low == mask(width)) {
            return;
        }
        if (sparse(selection, words, width <= 8 ? 10 : width <= 16 ? 5 : 2)) {
            filterSelected(data, offset, width, words, low, high, selection);
            return;
        }
        WordRange range = new WordRange(width, low, high);
        for (int word = 0; word < words; word++) {
            if (selection[word] != 0) {
                selection[word] &= range.test(data, 8 * offset + 64L * width * word);
            }
        }
    }

    /** Reads only the selected values. */
    static void filterSelected(
            MemorySegment data, long offset, int width, int words, long low, long high, long[] selection) {
        for (int word = 0; word < words; word++) {
            selection[word] = within(data, 8 * offset + 64L * width * word, width, low, high - low, selection[word]);
        }
    }

    private static long within(MemorySegment data, long start, int width, long low, long span, long selected) {
        long mask = -1L >>> -width;
        long kept = 0;
        for (long left = selected; left != 0; left &= left - 1) {
            int bit = Long.numberOfTrailingZeros(left);
            // Values below the range wrap to large distances, so one test covers both bounds. It is the borrow of a
            // subtraction, because a branch here would be unpredictable.
            long distance = (WordLanes.load(data, start + bit * width, width) & mask) - low;
            kept |= ~(~span & distance | (~span | distance) & span - distance) >>> 63 << bit;
        }
        return kept;
    }

    @Override
    public void filterMembers(MemorySegment data, long offset, int width, int count, long[] members, long[] selection) {
        int words = count + 63 >>> 6;
        if (sparse(selection, words, 3)) {
            for (int word = 0; word < words; word++) {
                selection[word] = members(data, 8 * offset + 64L * width * word, width, members, selection[word]);
            }
            return;
        }
        long[] block = new long[BLOCK];
        for (int from = 0; from < count; from += BLOCK) {
            int size = Math.min(BLOCK, words * 64 - from);
            unpack(data, offset, width, from, size, 0, block);
            for (int at = 0; at < size; at += 64) {
                selection[from + at >>> 6] &= WordLanes.members(block, at, members);
            }
        }
    }

    private static long members(MemorySegment data, long start, int width, long[] members, long selected) {
        long kept = 0;
        for (long left = selected; left != 0; left &= left - 1) {
            int bit = Long.numberOfTrailingZeros(left);
            int value = (int) WordLanes.load(data, start + bit * width, 0) & (1 << width) - 1;
            kept |= (members[value >>> 6] >>> value & 1) << bit;
        }
        return kept;
    }

    @Override
    public long sum(MemorySegment data, long offset, int width, int count, long[] selection) {
        int words = count + 63 >>> 6;
        long[] fields = sparse(selection, words, width <= 16 ? 5 : 2) ? null : WordLanes.fields(width);
        long sum = 0;
        for (int word = 0; word < words && width > 0; word++) {
            long start = 8 * offset + 64L * width * word;
            sum += fields == null
                    ? WordLanes.sumSelected(data, start, width, selection[word])
                    : WordLanes.sum(data, start, width, fields, selection[word]);
        }
        return sum;
    }

    @Override
    public void minMax(MemorySegment data, long offset, int width, int count, long[] selection, long[] out) {
        out[0] = Long.MAX_VALUE;
        out[1] = Long.MIN_VALUE;
        for (int word = 0; word << 6 < count; word++) {
            WordLanes.minMax(data, 8 * offset + 64L * width * word, width, selection[word], out);
        }
        out[0] ^= Long.MIN_VALUE;
        out[1] ^= Long.MIN_VALUE;
    }

    @Override
    public void filter(long[] values, int count, long low, long high, long[] selection, int firstWord) {
        for (int at = 0, word = firstWord; at < count; at += 64, word++) {
            if (selection[word] != 0) {
                selection[word] &= WordLanes.within(values, at, low, high - low);
            }
        }
    }

    @Override
    public void compress(long[] values, int count, long[] selection, int firstWord) {
        int kept = 0;
        for (int at = 0, word = firstWord; at < count; at += 64, word++) {
            for (long left = selection[word]; left != 0; left &= left - 1) {
                values[kept++] = values[at + Long.numberOfTrailingZeros(left)];
            }
        }
    }

    @Override
    public long sum(long[] values, int count, long[] selection) {
        long sum = 0;
        for (int at = 0; at < count; at += 64) {
            for (long left = selection[at >>> 6]; left != 0; left &= left - 1) {
                sum += values[at + Long.numberOfTrailingZeros(left)];
            }
        }
        return sum;
    }

    @Override
    public void select(long[] values, int count, long[] selection, long otherwise, long[] out) {
        System.arraycopy(values, 0, out, 0, count);
        for (int at = 0; at < count; at += 64) {
            for (long rest = ~selection[at >>> 6]; rest != 0; rest &= rest - 1) {
                out[at + Long.numberOfTrailingZeros(rest)] = otherwise;
            }
        }
    }

    @Override
    public void sumByGroup(long[] values, long[] ids, int count, long[] groups, int first, long[] out) {
        Arrays.fill(out, first, first + 4, 0);
        addByGroup(values, ids, 0, count, groups, first, out);
    }

    static void addByGroup(long[] values, long[] ids, int from, int to, long[] groups, int first, long[] out) {
        for (int group = first; group < first + 4; group++) {
            for (int i = from; i < to; i++) {
                out[group] += ids[i] == groups[group] ? values[i] : 0;
            }
        }
    }

    @Override
    public int indexOf(byte[] text, int from, int to, byte[] needle) {
        int last = needle.length - 1;
        for (int at = from; at < to - last; at++) {
            at = skipWords(text, at, to - last - Long.BYTES, needle);
            if ((text[at] ^ needle[0] | text[at + last] ^ needle[last]) == 0 && matches(text, at, needle)) {
                return at;
            }
        }
        return -1;
    }

    /** Passes over places, eight at a time and only those before a limit, where the needle's first or last byte is not. */
    private static int skipWords(byte[] text, int from, int limit, byte[] needle) {
        int last = needle.length - 1;
        long firsts = ONES * (needle[0] & 0xFF);
        long lasts = ONES * (needle[last] & 0xFF);
        int at = from;
        for (; at < limit; at += Long.BYTES) {
            long differences = (long) WORDS.get(text, at) ^ firsts | (long) WORDS.get(text, at + last) ^ lasts;
            long zeros = differences - ONES & ~differences & ONES << 7;
            if (zeros != 0) {
                return at + (Long.numberOfTrailingZeros(zeros) >>> 3);
            }
        }
        return at;
    }

    static boolean matches(byte[] text, int at, byte[] needle) {
        if (needle.length > 16) {
            return Arrays.equals(text, at, at + needle.length, needle, 0, needle.length);
        }
        int differences = 0;
        for (int i = 0; i < needle.length; i++) {
            differences |= text[at + i] ^ needle[i];
        }
        return differences == 0;
    }
}
