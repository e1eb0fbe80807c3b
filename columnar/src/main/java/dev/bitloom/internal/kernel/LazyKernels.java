package dev.bitloom.internal.kernel;

import java.lang.foreign.MemorySegment;

/**
 * Stays scalar until the time spent would have paid for compiling the vector code, which is slow until then. A short
 * process never pays for the compiler, and a long one loses at most that much again.
 */
final class LazyKernels implements Kernels {
    private static final long SCALAR_VALUES = 1L << 28;

    private Kernels current = new ScalarKernels();
    // Races lose a few counts, which only moves the switch a little.
    private long budget = SCALAR_VALUES;

    private Kernels after(int count) {
        budget -= count;
        if (budget < 0) {
            budget = Long.MAX_VALUE;
            current = KernelChoice.simd() ? SimdKernels.create() : current;
        }
        return current;
    }

    @Override
    public void unpack(MemorySegment data, long offset, int width, int from, int count, long base, long[] out) {
        after(count).unpack(data, offset, width, from, count, base, out);
    }

    @Override
    public void gather(MemorySegment data, long offset, int width, int[] rows, int count, long base, long[] out) {
        current.gather(data, offset, width, rows, count, base, out);
    }

    @Override
    public void filter(MemorySegment data, long offset, int width, int count, long low, long high, long[] selection) {
        after(count).filter(data, offset, width, count, low, high, selection);
    }

    @Override
    public void filterMembers(MemorySegment data, long offset, int width, int count, long[] members, long[] selection) {
        after(count).filterMembers(data, offset, width, count, members, selection);
    }

    @Override
    public long sum(MemorySegment data, long offset, int width, int count, long[] selection) {
        return after(count).sum(data, offset, width, count, selection);
    }

    @Override
    public void minMax(MemorySegment data, long offset, int width, int count, long[] selection, long[] out) {
        after(count).minMax(data, offset, width, count, selection, out);
    }

    @Override
    public void filter(long[] values, int count, long low, long high, long[] selection, int firstWord) {
        after(count).filter(values, count, low, high, selection, firstWord);
    }

    @Override
    public void compress(long[] values, int count, long[] selection, int firstWord) {
        after(count).compress(values, count, selection, firstWord);
    }

    @Override
    public long sum(long[] values, int count, long[] selection) {
        return after(count).sum(values, count, selection);
    }

    @Override
    public int indexOf(byte[] text, int from, int to, byte[] needle) {
        int found = current.indexOf(text, from, to, needle);
        after(Math.max(0, (found < 0 ? to : found) - from));
        return found;
    }

    @Override
    public void select(long[] values, int count, long[] selection, long otherwise, long[] out) {
        after(count).select(values, count, selection, otherwise, out);
    }

    @Override
    public void sumByGroup(long[] values, long[] ids, int count, long[] groups, int first, long[] out) {
        after(count).sumByGroup(values, ids, count, groups, first, out);
    }
}
