package dev.bitloom.query.internal.hash;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.spill.RowStore;
import dev.bitloom.query.internal.spill.RowWriter;
import dev.bitloom.query.internal.spill.SpillableRows;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Rows dealt out to partitions by the top bits of a word each: a hash for groups and joins, a rank for sorts. A partition that is
 * too large to be worked on is dealt out again.
 */
public final class PartitionedRows implements AutoCloseable {
    /** There are at least four partitions for each core, so that the threads end together. */
    public static final int BITS =
            Math.clamp(34 - Integer.numberOfLeadingZeros(Runtime.getRuntime().availableProcessors() - 1), 6, 8);

    public static final int COUNT = 1 << BITS;
    /** A partition that has been dealt out this often is large because of a few keys, and is taken as it is. */
    private static final int MAX_DEPTH = 3;

    private static final int FEW_PAGES = 16;

    private final RowStore store;
    private final SpillableRows[] partitions = new SpillableRows[COUNT];

    /** Gives each row of a block its word. Threads share it. */
    @FunctionalInterface
    public interface Router {
        void route(Values[] columns, int count, long[] words);
    }

    public PartitionedRows(Values[] template, QueryRun run) {
        store = new RowStore(template, run);
        Arrays.setAll(partitions, _ -> new SpillableRows(store));
    }

    /** Routes by the first columns. Each depth takes other bits of their hash, and none that a hash table does. */
    public static Router byHash(int keys, int depth) {
        return (columns, count, words) -> {
            KeyIndex.hash(Arrays.copyOf(columns, keys), count, words);
            for (int row = 0; depth > 0 && row < count; row++) {
                words[row] <<= Long.SIZE - 8 - BITS * depth;
            }
        };
    }

    /** Deals out some rows on this thread. */
    public static PartitionedRows of(SpillableRows rows, Router router) {
        PartitionedRows parts =
                new PartitionedRows(rows.store().newColumns(), rows.store().run());
        Writer writer = parts.new Writer(router);
        rows.forEach(page -> writer.add(page.columns(), page.rows()));
        writer.close();
        return parts;
    }

    /** Deals out all rows of a store on all threads, and frees them on the way. */
    public static PartitionedRows consuming(SpillableRows rows, Router router) {
        PartitionedRows parts =
                new PartitionedRows(rows.store().newColumns(), rows.store().run());
        AtomicInteger next = new AtomicInteger();
        rows.store().run().inParallel(rows.pages(), () -> {
            Writer writer = parts.new Writer(router);
            SpillableRows.Access access = new SpillableRows.Access(rows.store());
            for (int i = next.getAndIncrement(); i < rows.pages(); i = next.getAndIncrement()) {
                Batch page = access.read(rows, i);
                writer.add(page.columns(), page.rows());
                rows.discard(i, parts.store);
            }
            writer.close();
        });
        rows.store().close();
        return parts;
    }

    /** Whether a partition that has been dealt out so often should be once more before it is worked on. */
    public static boolean isTooLarge(SpillableRows rows, int depth) {
        return depth < MAX_DEPTH
                && rows.pages() > FEW_PAGES
                && rows.bytes() > rows.store().run().allowance(Allowance.PARTITION);
    }

    /** Orders positions by partition, and writes where each partition's positions end. */
    public static void split(long[] words, int count, int[] order, int[] ends) {
        Arrays.fill(ends, 0);
        for (int i = 0; i < count; i++) {
            ends[(int) (words[i] >>> -BITS)]++;
        }
        for (int partition = 0, start = 0; partition < COUNT; partition++) {
            int size = ends[partition];
            ends[partition] = start;
            start += size;
        }
        for (int i = 0; i < count; i++) {
            order[ends[(int) (words[i] >>> -BITS)]++] = i;
        }
    }

    public SpillableRows partition(int partition) {
        return partitions[partition];
    }

    public RowStore store() {
        return store;
    }

    @Override
    public void close() {
        store.close();
        for (SpillableRows spillable : partitions) {
            spillable.takeAll();
        }
    }

    /** One thread's rows on their way to the partitions. */
    public final class Writer {
        private final Router router;
        private final Account account = store.run().memory().overheadAccount();
        private final RowWriter[] writers = new RowWriter[COUNT];
        private final long[] words = new long[EvaluationFrame.BLOCK];
        private final int[] order = new int[EvaluationFrame.BLOCK];
        private final int[] ends = new int[COUNT];

        public Writer(Router router) {
            this.router = router;
            SpillableRows.Access access = new SpillableRows.Access(store);
            long pageBytes = store.run().allowance(Allowance.PARTITION_PAGES) / COUNT;
            Arrays.setAll(writers, partition -> new RowWriter(partitions[partition], access, pageBytes));
            account.hold(COUNT * writers[0].expectedBytes());
        }

        public void add(Values[] columns, int count) {
            router.route(columns, count, words);
            split(words, count, order, ends);
            for (int partition = 0, from = 0; partition < COUNT; from = ends[partition++]) {
                if (from < ends[partition]) {
                    writers[partition].add(columns, order, from, ends[partition] - from);
                }
            }
        }

        public void close() {
            for (RowWriter writer : writers) {
                writer.flush();
            }
            account.hold(0);
        }
    }
}
