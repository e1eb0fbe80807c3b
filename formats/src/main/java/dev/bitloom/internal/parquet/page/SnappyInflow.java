package dev.bitloom.internal.parquet.page;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Expands raw Snappy a piece at a time. The libraries expand only whole pages, which may have 100 MB, and a query often
 * needs just the start of one.
 */
final class SnappyInflow implements PageBytes.Inflow {
    // The reference compressor never refers further back than this. If another compressor does, the page is expanded
    // whole.
    private static final int HISTORY = 1 << 16;
    // The longest element that the quick loop takes.
    private static final int ELEMENT = 17;
    // For the tag of a copy: its length, the top bits of its offset, and from bit 16 a mask for the rest of that.
    private static final int[] COPIES = new int[256];

    static {
        for (int tag = 0; tag < COPIES.length; tag++) {
            COPIES[tag] = switch (tag & 3) {
                case 1 -> 4 + (tag >> 2 & 7) | tag >> 5 << 8 | 0xFF << 16;
                case 2 -> (tag >> 2) + 1 | 0xFFFF << 16;
                default -> (tag >> 2) + 1;
            };
        }
    }

    private final FileWindow window;
    private final long start;
    private final long end;
    private final int size;
    private long position;
    private int produced;
    private long literalLeft;
    private byte @Nullable [] whole;
    // Where the quick loop stopped in its input.
    private int reached;

    SnappyInflow(FileWindow window, long start, int length, int size) throws IOException {
        this.window = window;
        this.start = start;
        this.size = size;
        end = start + length;
        position = start;
        long stated = 0;
        for (int shift = 0, next = 0x80; next >= 0x80 && shift < 35; shift += 7) {
            int at = window.cover(position++, 1);
            next = window.data[at] & 0xFF;
            stated |= (next & 0x7FL) << shift;
        }
        if (stated != size) {
            throw damage();
        }
    }

    private static IOException damage() {
        return new IOException("A page is not valid Snappy");
    }

    @Override
    public int history() {
        return HISTORY;
    }

    @Override
    public int fill(byte[] out, int at, int goal) throws IOException {
        int stop = whole == null ? expand(out, at, goal) : -1;
        if (stop < 0) {
            System.arraycopy(whole(at), produced, out, at, goal - at);
            stop = goal;
        }
        produced += stop - at;
        return stop;
    }

    private byte[] whole(int at) throws IOException {
        if (whole == null) {
            byte[] all = new byte[Math.addExact(size, PageBytes.SLACK)];
            if (at == produced
                    || new SnappyInflow(window, start, (int) (end - start), size).expand(all, 0, size) != size) {
                throw damage();
            }
            whole = all;
        }
        return whole;
    }

    /** Returns where it stopped, or -1 at a copy from before the start of the array. */
    private int expand(byte[] out, int from, int goal) throws IOException {
        int at = from;
        while (at < goal) {
            if (position >= end) {
                throw damage();
            }
            int in = window.cover(position, (int) Math.min(end - position, ELEMENT));
            int available = (int) Math.min(window.size - in, end - position);
            if (literalLeft > 0) {
                int count = (int) Math.min(literalLeft, Math.min(available, goal - at));
                System.arraycopy(window.data, in, out, at, count);
                literalLeft -= count;
                position += count;
                at += count;
            } else {
                int safe = available == end - position ? available : available - ELEMENT + 1;
                at = elements(window.data, in, in + safe, out, at, goal);
                position += reached - in;
                if (at < 0) {
                    return -1;
                }
            }
        }
        if (position > end) {
            throw damage();
        }
        return at;
    }

    /** Takes elements that start before {@code inEnd}, up to the header of a long literal. */
    private int elements(byte[] in, int inFrom, int inEnd, byte[] out, int outFrom, int goal) throws IOException {
        int next = inFrom;
        int at = outFrom;
        while (next < inEnd && at < goal) {
            int word = (int) PageBytes.INTS.get(in, next);
            int tag = word & 0xFF;
            int kind = word & 3;
            if (kind == 0) {
                int length = (tag >>> 2) + 1;
                if (length > 2 * Long.BYTES) {
                    next = startLiteral(in, next + 1, length);
                    if (literalLeft > Math.min(inEnd - next, goal - at)) {
                        break;
                    }
                    length = (int) literalLeft;
                    literalLeft = 0;
                    System.arraycopy(in, next, out, at, length);
                    next += length;
                } else {
                    PageBytes.LONGS.set(out, at, (long) PageBytes.LONGS.get(in, next + 1));
                    if (length > Long.BYTES) {
                        PageBytes.LONGS.set(
                                out, at + Long.BYTES, (long) PageBytes.LONGS.get(in, next + 1 + Long.BYTES));
                    }
                    next += length + 1;
                }
                at += length;
                continue;
            }
            int entry = COPIES[tag];
            int length = entry & 0xFF;
            int offset = (entry & 0x700) + (word >>> 8 & entry >>> 16);
            if (length > 2 * Long.BYTES || offset < Long.BYTES || offset > at) {
                offset = kind == 3 ? (int) PageBytes.INTS.get(in, next + 1) : offset;
                next += kind == 3 ? 1 : 0;
                if (!copy(out, at, offset, length)) {
                    return -1;
                }
            } else {
                PageBytes.LONGS.set(out, at, (long) PageBytes.LONGS.get(out, at - offset));
                PageBytes.LONGS.set(out, at + Long.BYTES, (long) PageBytes.LONGS.get(out, at - offset + Long.BYTES));
            }
            next += kind + 1;
            at += length;
        }
        reached = next;
        return at;
    }

    // Above 60, the tag says how many bytes hold the length.
    private int startLiteral(byte[] in, int next, int length) {
        int bytes = Math.max(0, length - 60);
        literalLeft = bytes == 0 ? length : ((long) PageBytes.LONGS.get(in, next) & -1L >>> -Byte.SIZE * bytes) + 1;
        return next + bytes;
    }

    private static boolean copy(byte[] out, int at, int offset, int length) throws IOException {
        if (offset <= 0) {
            throw damage();
        }
        if (offset > at) {
            return false;
        }
        if (offset >= 64) {
            // No Snappy copy is longer than this, and copying a fixed length needs no branch.
            System.arraycopy(out, at - offset, out, at, 64);
        } else if (offset >= Long.BYTES) {
            for (int i = 0; i < length; i += Long.BYTES) {
                PageBytes.LONGS.set(out, at + i, (long) PageBytes.LONGS.get(out, at - offset + i));
            }
        } else {
            // The first bytes repeat, so one word of them is written again and again, a whole number of periods apart.
            long word = (long) PageBytes.LONGS.get(out, at - offset) & -1L >>> -Byte.SIZE * offset;
            for (int bits = Byte.SIZE * offset; bits < Long.SIZE; bits *= 2) {
                word |= word << bits;
            }
            int stride = 0x76586880 >>> 4 * offset & 15;
            for (int i = 0; i < length; i += stride) {
                PageBytes.LONGS.set(out, at + i, word);
            }
        }
        return true;
    }
}
