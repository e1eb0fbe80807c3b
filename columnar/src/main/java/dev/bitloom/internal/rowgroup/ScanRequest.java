package dev.bitloom.internal.rowgroup;

import dev.bitloom.internal.chunk.Snapshot;

/**
 * What a scan will read.
 *
 * @param columns the only columns that will be asked for
 * @param firstRows how many rows are likely to be enough
 * @param allowance the memory that one reader should stay within, where it has the choice
 * @param usesStatistics whether the answer may rest on them, so that the values must be checked against them
 */
@SuppressWarnings("ArrayRecordComponent")
public record ScanRequest(
        int[] columns, long firstRows, long allowance, boolean usesStatistics, ScanCounters counters) {
    // A query's slice stays in the processor's cache. The encoder takes whole row groups of its own size.
    private static final int QUERY_SLICE_ROWS = Snapshot.MAX_ROWS / 2;
    private static final long QUERY_SLICE_BYTES = 4 << 20;
    private static final long COPY_SLICE_BYTES = 128 << 20;

    /** Every row of some columns, to be copied elsewhere. */
    public static ScanRequest copying(int[] columns) {
        return new ScanRequest(
                columns, Long.MAX_VALUE, Runtime.getRuntime().maxMemory() / 6, false, new ScanCounters());
    }

    /** The same request of other columns. */
    public ScanRequest of(int[] others) {
        return new ScanRequest(others, firstRows, allowance, usesStatistics, counters);
    }

    /** The most rows for a slice, if one row takes this much memory. */
    public int sliceRows(double rowBytes) {
        long bytes = Math.min(allowance / 4, usesStatistics ? QUERY_SLICE_BYTES : COPY_SLICE_BYTES);
        return Math.clamp(
                (long) (bytes / Math.max(1, rowBytes)), 1, usesStatistics ? QUERY_SLICE_ROWS : Snapshot.MAX_ROWS);
    }

    /** The rows of the next of some even slices, of which the first few are short if few rows may be enough. */
    public int nextSlice(long done, long left, int most) {
        long even = Math.ceilDiv(left, Math.ceilDiv(left, most));
        return (int) Math.min(even, Math.max(Math.max(1, firstRows), done));
    }
}
