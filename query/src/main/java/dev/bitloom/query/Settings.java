package dev.bitloom.query;

import dev.bitloom.internal.table.TableMemory;
import dev.bitloom.internal.tablefile.FileLocation;
import dev.bitloom.table.Policy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How a database runs. Immutable: each {@code with} method returns a changed copy. */
public final class Settings {
    /** The most threads that one query may use. */
    public static final int MAX_THREADS = 1024;

    private static final long DEFAULT_SPILL_LIMIT = 100_000_000_000L;

    private final int threads;
    private final long memoryLimit;
    private final long tableMemoryLimit;
    private final Duration timeout;
    private final Policy policy;
    private final FileUse files;
    private final Spill spill;

    private record FileUse(boolean allowed, boolean ignoresStatistics) {}

    private record Spill(Path directory, long limit) {}

    private Settings(
            int threads,
            long memoryLimit,
            long tableMemoryLimit,
            Duration timeout,
            Policy policy,
            FileUse files,
            Spill spill) {
        this.spill = spill;
        this.threads = threads;
        this.memoryLimit = memoryLimit;
        this.tableMemoryLimit = tableMemoryLimit;
        this.timeout = timeout;
        this.policy = policy;
        this.files = files;
    }

    /** All cores, half the maximum heap for a query, no timeout, the balanced policy, and files open to SQL. */
    public static Settings defaults() {
        Runtime runtime = Runtime.getRuntime();
        int cores = Math.min(runtime.availableProcessors(), MAX_THREADS);
        return new Settings(
                cores,
                runtime.maxMemory() / 2,
                TableMemory.DEFAULT,
                Duration.ZERO,
                Policy.BALANCED,
                new FileUse(true, false),
                new Spill(Path.of(System.getProperty("java.io.tmpdir")), DEFAULT_SPILL_LIMIT));
    }

    /** The threads that one query or load uses, the caller's among them. */
    public Settings withThreads(int count) {
        if (count < 1 || count > MAX_THREADS) {
            throw new IllegalArgumentException("Threads must be from 1 to " + MAX_THREADS + ", not " + count);
        }
        return new Settings(count, memoryLimit, tableMemoryLimit, timeout, policy, files, spill);
    }

    /**
     * The memory that one query may hold for reading files, grouping and sorting. Whatever the limit, all running queries together stay
     * within half the maximum heap.
     */
    public Settings withMemoryLimit(long bytes) {
        if (bytes < 1) {
            throw new IllegalArgumentException("The memory limit must be positive, not " + bytes);
        }
        return new Settings(threads, bytes, tableMemoryLimit, timeout, policy, files, spill);
    }

    /**
     * The memory outside the heap that the database's tables may hold. Past it a load or an append fails, and a {@code
     * .loom} file stays mapped. Unless this is set, all tables of the JVM share 70% of the machine's or container's memory.
     */
    public Settings withTableMemoryLimit(long bytes) {
        if (bytes < 1) {
            throw new IllegalArgumentException("The table memory limit must be positive, not " + bytes);
        }
        return new Settings(threads, memoryLimit, bytes, timeout, policy, files, spill);
    }

    /** How long a statement may take, up to its last row. Zero means no limit. */
    public Settings withTimeout(Duration limit) {
        if (limit.isNegative()) {
            throw new IllegalArgumentException("The timeout must not be negative: " + limit);
        }
        return new Settings(threads, memoryLimit, tableMemoryLimit, limit, policy, files, spill);
    }

    /** How tables are encoded as they are loaded or created. */
    public Settings withPolicy(Policy choice) {
        return new Settings(
                threads, memoryLimit, tableMemoryLimit, timeout, Objects.requireNonNull(choice), files, spill);
    }

    /** Whether SQL may read and write files. Turn it off to run other people's queries; {@link Database#load} still works. */
    public Settings withFileAccess(boolean allowed) {
        return new Settings(
                threads,
                memoryLimit,
                tableMemoryLimit,
                timeout,
                policy,
                new FileUse(allowed, files.ignoresStatistics),
                spill);
    }

    /**
     * Whether queries ignore the bounds, null counts and Bloom filters of Parquet files, whoever wrote them. Otherwise
     * they use those that are known to be right. Dictionaries are data, and skip rows either way.
     */
    public Settings withIgnoreStatistics(boolean ignored) {
        return new Settings(
                threads, memoryLimit, tableMemoryLimit, timeout, policy, new FileUse(files.allowed, ignored), spill);
    }

    /** The folder for rows that do not fit in a query's memory. It is made when needed. The default is {@code java.io.tmpdir}. */
    public Settings withSpillDirectory(Path folder) {
        return new Settings(
                threads,
                memoryLimit,
                tableMemoryLimit,
                timeout,
                policy,
                files,
                new Spill(FileLocation.expandHome(folder), spill.limit));
    }

    /** How much one query may have in spill files, 100 GB unless this is set. With zero, a query that does not fit in memory fails. */
    public Settings withSpillLimit(long bytes) {
        if (bytes < 0) {
            throw new IllegalArgumentException("The spill limit must not be negative: " + bytes);
        }
        return new Settings(
                threads, memoryLimit, tableMemoryLimit, timeout, policy, files, new Spill(spill.directory, bytes));
    }

    public Path spillDirectory() {
        return spill.directory;
    }

    public long spillLimit() {
        return spill.limit;
    }

    public int threads() {
        return threads;
    }

    public long memoryLimit() {
        return memoryLimit;
    }

    public long tableMemoryLimit() {
        return hasTableMemoryLimit() ? tableMemoryLimit : TableMemory.defaultLimit();
    }

    /** Whether the database has a limit of its own, and does not share the default with the rest of the JVM. */
    public boolean hasTableMemoryLimit() {
        return tableMemoryLimit != TableMemory.DEFAULT;
    }

    public Duration timeout() {
        return timeout;
    }

    public Policy policy() {
        return policy;
    }

    public boolean fileAccess() {
        return files.allowed;
    }

    public boolean ignoresStatistics() {
        return files.ignoresStatistics;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Settings that
                && threads == that.threads
                && memoryLimit == that.memoryLimit
                && tableMemoryLimit == that.tableMemoryLimit
                && timeout.equals(that.timeout)
                && policy == that.policy
                && files.equals(that.files)
                && spill.equals(that.spill);
    }

    @Override
    public int hashCode() {
        return Objects.hash(threads, memoryLimit, tableMemoryLimit, timeout, policy, files, spill);
    }

    @Override
    public String toString() {
        return "threads=" + threads + ", memoryLimit=" + memoryLimit + ", timeout=" + timeout + ", policy=" + policy
                + ", fileAccess=" + files.allowed + (files.ignoresStatistics ? ", ignoresStatistics=true" : "")
                + (hasTableMemoryLimit() ? ", tableMemoryLimit=" + tableMemoryLimit : "");
    }
}
