package dev.bitloom.query.internal.memory;

/** The part of a run's memory up to which one kind of structure grows, before it is split, spilled or done without. */
public enum Allowance {
    /** The buffers of all threads of a scan. Past it the scan takes fewer threads. */
    SCAN(2),
    /** What one thread reads of a file at a time. */
    FILE_READER(4),
    /** The rows that a file's writer collects. */
    FILE_WRITER(4),
    /** Blocks that are decoded before the caller asks for them. */
    READ_AHEAD(16, Per.THREAD, 16 << 20),
    /** The morsels that are filtered before the caller asks for them. */
    OPEN_MORSELS(32),
    /** A dictionary that is put together for one run. */
    DICTIONARY(8, Per.RUN, 64 << 20),
    /** What a function makes of the entries of a dictionary. Past it the function is computed for each row. */
    ENTRY_RESULTS(8),
    /** A page of rows while it is filled. */
    PAGE(64, Per.THREAD, 1 << 20),
    /** The pages of all partitions while they are filled. */
    PARTITION_PAGES(16, Per.THREAD, 64 << 20),
    /** Pages that are kept for reuse. */
    SPARE_PAGES(256, Per.RUN, 4 << 20),
    /** The rows of a partition that is being grouped, joined or sorted, which takes about three times as much. */
    PARTITION(10, Per.THREAD, 256 << 20),
    /** Groups in an array that is indexed by their key. */
    GROUP_ARRAY(4, Per.THREAD, 16 << 20),
    /** A thread's own hash table of groups. */
    GROUP_TABLE(8, Per.THREAD, Long.MAX_VALUE),
    /** Rows that wait in partitions to be grouped. */
    UNGROUPED_ROWS(6),
    /** The groups of partitions that were aggregated early. */
    EARLY_GROUPS(8),
    /** The finished inputs of a union, before they are moved to pages that can spill. */
    FINISHED_INPUTS(8),
    /** The build side of a join that is not partitioned. */
    JOIN_BUILD(5),
    /** A bitmap or a Bloom filter of a join's keys. */
    KEY_FILTER(32, Per.RUN, 128 << 20),
    /** The best rows of a top N, or of each partition of a window. */
    TOP_ROWS(32, Per.THREAD, 64 << 20);

    private enum Per {
        RUN,
        THREAD
    }

    private final int divisor;
    private final Per per;
    private final long most;

    Allowance(int divisor) {
        this(divisor, Per.RUN, Long.MAX_VALUE);
    }

    Allowance(int divisor, Per per, long most) {
        this.divisor = divisor;
        this.per = per;
        this.most = most;
    }

    /** Its bytes, for a run with so much memory and so many threads. */
    public long of(long share, int threads) {
        return Math.min(most, share / divisor / (per == Per.THREAD ? threads : 1));
    }
}
