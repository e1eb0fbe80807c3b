package dev.bitloom.internal.kernel;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The kernels in plain Java. The SIMD form extends this one and falls back on it where lanes do not pay. */
class ScalarKernels implements Kernels {
    // Casting to the class of native segments, which mapped ones extend, lets the JIT bind every call on them, however
    // many other kinds of segment the JDK's shared code has seen.
    static final Class<? extends MemorySegment> NATIVE = MemorySegment.NULL.getClass();

    private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    static long mask(int width) {
        return width == 0 ? 0 : -1L >>> 64 - width;
    }

    private static long get(MemorySegment data, long offset, int width, long mask, int index) {
        long bit = (long) index * width;
        long at = offset + (bit >>> 3);
        int shift = (int) bit & 7;
        long value = data.get(WORD, at) >>> shift;
        if (width > 57) {
            value |= data.get(WORD, at + 8) << 1 << ~shift;
        }
        return value & mask;
    }

    @Override
    public void unpack(MemorySegment segment, long offset, int width, int from, int count, long base, long[] out) {
        MemorySegment data = NATIVE.cast(segment);
        long mask = mask(width);
        if (width > 14) {
            for (int i = 0; i < count; i++) {
                out[i] = base + get(data, offset, width, mask, from + i);
            }
            return;
        }
        // One load holds four narrow values.
        long bit = (long) from * width;
        for (int i = 0; i < count; i += 4, bit += 4L * width) {
            long word = data.get(WORD, offset + (bit >>> 3)) >>> (bit & 7);
            out[i] = base + (word & mask);
            out[i + 1] = base + (word >>> width & mask);
            out[i + 2] = base + (word >>> 2 * width & mask);
            out[i + 3] = base + (word >>> 3 * width & mask);
        }
    }

    @Override
    public void gather(MemorySegment segment, long offset, int width, int[] rows, int count, long base, long[] out) {
        MemorySegment data = NATIVE.cast(segment);
        long mask = mask(width);
        for (int i = 0; i < count; i++) {
            out[i] = base + get(data, offset, width, mask, rows[i]);
        }
    }

    @Override
    public void filter(
            MemorySegment segment, long offset, int width, int count, long low, long high, long[] selection) {
        MemorySegment data = NATIVE.cast(segment);
        long mask = mask(width);
        long span = high - low;
        for (int word = 0; word << 6 < count; word++) {
            long kept = 0;
            for (long left = selection[word]; left != 0; left &= left - 1) {
                int bit = Long.numberOfTrailingZeros(left);
                kept |= within(get(data, offset, width, mask, word << 6 | bit) - low, span) << bit;
            }
            selection[word] = kept;
        }
    }

    // 1 if the distance is at most the span, both unsigned. Values below the range wrap to large distances, so one
    // test covers both bounds; it is the borrow of a subtraction, because a branch here would be unpredictable.
    private static long within(long distance, long span) {
        return ~(~span & distance | (~span | distance) & span - distance) >>> 63;
    }

    @Override
    public void filterMembers(
            MemorySegment segment, long offset, int width, int count, long[] members, long[] selection) {
        MemorySegment data = NATIVE.cast(segment);
        long mask = mask(width);
        for (int word = 0; word << 6 < count; word++) {
            long kept = 0;
            for (long left = selection[word]; left != 0; left &= left - 1) {
                int bit = Long.numberOfTrailingZeros(left);
                int value = (int) get(data, offset, width, mask, word << 6 | bit);
                kept |= (members[value >>> 6] >>> value & 1) << bit;
            }
            selection[word] = kept;
        }
    }

    @Override
    public long sum(MemorySegment segment, long offset, int width, int count, long[] selection) {
        MemorySegment data = NATIVE.cast(segment);
        long mask = mask(width);
        long sum = 0;
        for (int word = 0; word << 6 < count; word++) {
            for (long left = selection[word]; left != 0; left &= left - 1) {
                sum += get(data, offset, width, mask, word << 6 | Long.numberOfTrailingZeros(left));
            }
        }
        return sum;
    }

    @Override
    public void minMax(MemorySegment segment, long offset, int width, int count, long[] selection, long[] out) {
        MemorySegment data = NATIVE.cast(segment);
        long mask = mask(width);
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (int word = 0; word << 6 < count; word++) {
            for (long left = selection[word]; left != 0; left &= left - 1) {
                long signed =
                        get(data, offset, width, mask, word << 6 | Long.numberOfTrailingZeros(left)) ^ Long.MIN_VALUE;
                min = Math.min(min, signed);
                max = Math.max(max, signed);
            }
        }
        out[0] = min ^ Long.MIN_VALUE;
        out[1] = max ^ Long.MIN_VALUE;
    }

    @Override
    public void filter(long[] values, int count, long low, long high, long[] selection, int firstWord) {
        long span = high - low;
        for (int at = 0, word = firstWord; at < count; at += 64, word++) {
            if (selection[word] != 0) {
                long kept = 0;
                for (int bit = 0; bit < 64; bit++) {
                    kept |= within(values[at + bit] - low, span) << bit;
                }
                selection[word] &= kept;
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
        for (int i = 0; i < count; i++) {
            out[i] = (values[i] ^ otherwise) & -(selection[i >>> 6] >>> i & 1) ^ otherwise;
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
            if ((text[at] ^ needle[0] | text[at + last] ^ needle[last]) == 0 && matches(text, at, needle)) {
                return at;
            }
        }
        return -1;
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
