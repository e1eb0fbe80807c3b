package dev.bitloom.internal.kernel;

import static dev.bitloom.internal.kernel.VectorLoop.BLOCK_COMPRESS;
import static dev.bitloom.internal.kernel.VectorLoop.BLOCK_FILTER;
import static dev.bitloom.internal.kernel.VectorLoop.BLOCK_SELECT;
import static dev.bitloom.internal.kernel.VectorLoop.BLOCK_SUM;
import static dev.bitloom.internal.kernel.VectorLoop.FILTER_BYTES;
import static dev.bitloom.internal.kernel.VectorLoop.FILTER_HALVES;
import static dev.bitloom.internal.kernel.VectorLoop.FILTER_INTS;
import static dev.bitloom.internal.kernel.VectorLoop.FILTER_LONGS;
import static dev.bitloom.internal.kernel.VectorLoop.INDEX_OF;
import static dev.bitloom.internal.kernel.VectorLoop.MEMBERS;
import static dev.bitloom.internal.kernel.VectorLoop.MIN_MAX_INTS;
import static dev.bitloom.internal.kernel.VectorLoop.MIN_MAX_LONGS;
import static dev.bitloom.internal.kernel.VectorLoop.SUM_BY_GROUP;
import static dev.bitloom.internal.kernel.VectorLoop.SUM_HALVES;
import static dev.bitloom.internal.kernel.VectorLoop.SUM_INTS;
import static dev.bitloom.internal.kernel.VectorLoop.SUM_LONGS;
import static dev.bitloom.internal.kernel.VectorLoop.UNPACK_NARROW;
import static dev.bitloom.internal.kernel.VectorLoop.UNPACK_WIDE;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the scalar twin of each loop until its SIMD form has been compiled, because until then that form is a hundred
 * times slower. Once a process has done enough work, or has a core to spare, a thread warms the loops that it uses. So no caller waits for
 * them, and a short process never loads the Vector API.
 */
final class TieredKernels implements Kernels {
    /** After this many values the twins have taken about as long as warming does. */
    static final long PATIENCE = 1L << 31;

    // From then on a loop is warmed when it has had this share of them.
    private static final int SHARES = 512;
    private static final VectorLoop[] LOOPS = VectorLoop.values();

    private final Kernels scalar = new ScalarKernels();
    // Both are read and written without a lock. Either form is right, and lost counts only put off the warming.
    private final Kernels[] forms = new Kernels[LOOPS.length];
    private final long[] waits = new long[LOOPS.length];
    private final long share;
    private final BooleanSupplier spareCore;

    private final boolean[] wanted = new boolean[LOOPS.length];
    private final int[] failures = new int[LOOPS.length];
    private int sharesLeft = SHARES;
    private @Nullable Thread warmer;
    private @Nullable KernelWarming warming;
    private volatile boolean stopping;

    TieredKernels(long patience, BooleanSupplier spareCore) {
        this.spareCore = spareCore;
        share = patience / SHARES;
        Arrays.fill(forms, scalar);
        Arrays.fill(waits, share);
    }

    boolean isWarm(VectorLoop loop) {
        return forms[loop.ordinal()] != scalar;
    }

    private Kernels form(VectorLoop loop, int count) {
        Kernels form = forms[loop.ordinal()];
        if (form == scalar && (waits[loop.ordinal()] -= count) < 0) {
            want(loop.ordinal());
        }
        return form;
    }

    // The twins take several narrow values at a step, so a wide value counts for more.
    private static int cost(int count, int width) {
        return count * (1 + width / 16);
    }

    private synchronized void want(int loop) {
        waits[loop] = share;
        wanted[loop] = true;
        sharesLeft = sharesLeft <= 1 || spareCore.getAsBoolean() ? 0 : sharesLeft - 1;
        if (warmer == null && sharesLeft == 0) {
            try {
                Thread thread = new Thread(null, this::warm, "bitloom-warming", 0, false);
                thread.setDaemon(true);
                thread.start();
                warmer = thread;
            } catch (OutOfMemoryError noThread) {
                finish(loop, null);
            }
        }
    }

    private void warm() {

        for (int loop = next(); loop >= 0; loop = next()) {
            Kernels form = null;
            try {
                warming = warming == null ? new KernelWarming(() -> stopping) : warming;
                form = warming.compiled(LOOPS[loop]);
            } catch (OutOfMemoryError | LinkageError unaffordable) {
                // The twin gives the same answers.
            } finally {
                finish(loop, form);
            }
        }
    }

    private synchronized int next() {
        for (int loop = 0; loop < wanted.length && !stopping; loop++) {
            if (wanted[loop] && forms[loop] == scalar) {
                return loop;
            }
        }
        warmer = null;
        stopping = false;
        return -1;
    }

    private synchronized void finish(int loop, @Nullable Kernels form) {
        if (form != null) {
            forms[loop] = form;
        } else if (!stopping) {
            // A loop that did not get faster, on a busy machine perhaps, is tried ever more seldom.
            wanted[loop] = false;
            waits[loop] = share << Math.min(6 * ++failures[loop], 30);
        }
    }

    /** Returns when the thread that was warming has ended. */
    void stopWarming() {
        Thread thread;
        synchronized (this) {
            thread = warmer;
            stopping = thread != null;
        }
        try {
            if (thread != null) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void unpack(MemorySegment data, long offset, int width, int from, int count, long base, long[] out) {
        form(width <= UNPACK_NARROW.widest ? UNPACK_NARROW : UNPACK_WIDE, count)
                .unpack(data, offset, width, from, count, base, out);
    }

    @Override
    public void gather(MemorySegment data, long offset, int width, int[] rows, int count, long base, long[] out) {
        scalar.gather(data, offset, width, rows, count, base, out);
    }

    @Override
    public void filter(MemorySegment data, long offset, int width, int count, long low, long high, long[] selection) {
        form(
                        width <= 8
                                ? FILTER_BYTES
                                : width <= 16 ? FILTER_HALVES : width <= 32 ? FILTER_INTS : FILTER_LONGS,
                        cost(count, width))
                .filter(data, offset, width, count, low, high, selection);
    }

    @Override
    public void filterMembers(MemorySegment data, long offset, int width, int count, long[] members, long[] selection) {
        // A larger set is tested on unpacked values.
        Kernels form = form(width <= MEMBERS.widest ? MEMBERS : UNPACK_NARROW, count);
        form.filterMembers(data, offset, width, count, members, selection);
    }

    @Override
    public long sum(MemorySegment data, long offset, int width, int count, long[] selection) {
        return form(width <= 16 ? SUM_HALVES : width <= 32 ? SUM_INTS : SUM_LONGS, cost(count, width))
                .sum(data, offset, width, count, selection);
    }

    @Override
    public void minMax(MemorySegment data, long offset, int width, int count, long[] selection, long[] out) {
        form(width <= 32 ? MIN_MAX_INTS : MIN_MAX_LONGS, cost(count, width))
                .minMax(data, offset, width, count, selection, out);
    }

    @Override
    public void filter(long[] values, int count, long low, long high, long[] selection, int firstWord) {
        form(BLOCK_FILTER, count).filter(values, count, low, high, selection, firstWord);
    }

    @Override
    public void compress(long[] values, int count, long[] selection, int firstWord) {
        form(BLOCK_COMPRESS, count).compress(values, count, selection, firstWord);
    }

    @Override
    public long sum(long[] values, int count, long[] selection) {
        return form(BLOCK_SUM, count).sum(values, count, selection);
    }

    @Override
    public void select(long[] values, int count, long[] selection, long otherwise, long[] out) {
        form(BLOCK_SELECT, count).select(values, count, selection, otherwise, out);
    }

    @Override
    public void sumByGroup(long[] values, long[] ids, int count, long[] groups, int first, long[] out) {
        form(SUM_BY_GROUP, count).sumByGroup(values, ids, count, groups, first, out);
    }

    @Override
    public int fewGroups(int count) {
        return form(SUM_BY_GROUP, count).fewGroups(count);
    }

    @Override
    public int indexOf(byte[] text, int from, int to, byte[] needle) {
        int found = forms[INDEX_OF.ordinal()].indexOf(text, from, to, needle);
        // Counting every short search would make the threads fight over the counter.
        int searched = (found < 0 ? to : found) - from;
        if (searched >= 1024 || (from & 63) == 0) {
            form(INDEX_OF, searched >= 1024 ? searched / 8 : Math.max(0, searched) * 8);
        }
        return found;
    }
}
