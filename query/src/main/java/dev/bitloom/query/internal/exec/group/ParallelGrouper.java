package dev.bitloom.query.internal.exec.group;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.state.AggregationLayout;
import dev.bitloom.query.internal.aggregate.state.GroupTable;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.hash.DirectKeyIndex;
import dev.bitloom.query.internal.hash.PartitionedRows;
import dev.bitloom.query.internal.hash.RepeatedKeys;
import dev.bitloom.query.internal.hash.WordKeyIndex;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Groups the blocks that several threads give it. Each thread starts with a hash table of its own, and changes to
 * what the data turn out to suit: an array for small keys, a table per morsel for sorted keys, or the shared
 * partitions for many groups. Keys that come in runs go there with one partial group for each run.
 */
public final class ParallelGrouper {
    private static final int SMALL_ARRAY = 4096;
    // A thread keeps a hash table of its own for as long as that stays in the cache.
    private static final int FEW_GROUPS = 1 << 16;

    private final AggregationLayout grouping;
    private final QueryRun run;
    private final int slots;
    // An array is known to fit, unless its states grow with the rows.
    private final boolean maySplit;
    private final Queue<GroupTable> finished = new ConcurrentLinkedQueue<>();
    private @Nullable PartitionedGroups partitions;

    public ParallelGrouper(AggregationLayout grouping, QueryRun run) {
        this.grouping = grouping;
        this.run = run;
        slots = grouping.arraySlots(run.allowance(Allowance.GROUP_ARRAY));
        maySplit = slots == 0 || grouping.keepsValues();
    }

    private synchronized PartitionedGroups partitions() {
        if (partitions == null) {
            partitions = new PartitionedGroups(grouping, run);
        }
        return partitions;
    }

    private static boolean ascending(GroupTable table) {
        return table.index instanceof WordKeyIndex words && words.ascending();
    }

    /** One thread's share of the work. */
    public final class Share {
        private GroupTable table = slots > 0 && slots <= SMALL_ARRAY ? grouping.array(slots) : grouping.hashed(0);
        private final @Nullable RepeatedKeys repeats =
                slots == 0 ? new RepeatedKeys(grouping.layout().emptyColumns()) : null;
        private Account account = run.memory().account();
        private PartitionedGroups.@Nullable Feed feed;
        private long rows;
        private long adoptedBytes;

        public GroupTable table() {
            return table;
        }

        /** Without keys, a state whose arguments are null is left alone. */
        public void add(Values[] keys, Values[][] arguments, int count) {
            Values[] fewer = repeats == null || !grouping.states().isEmpty() ? keys : repeats.drop(keys, count);
            take(fewer, arguments, fewer == keys ? count : fewer[0].size);
        }

        private void take(Values[] keys, Values[][] arguments, int count) {
            if (feed != null) {
                feed.add(keys, arguments, count);
                return;
            }
            rows += count;
            // An array must be cleared first, so it is used only once there have been enough rows to repay that.
            if (slots > 0 && !(table.index instanceof DirectKeyIndex) && rows > grouping.arrayBytes() / 512) {
                GroupTable array = grouping.array(slots);
                array.absorb(table, run::checkpoint);
                table = array;
            }
            table.add(keys, arguments, count, grouping.states().isEmpty() || ascending(table) ? null : repeats);
            boolean grown = table.sizeInBytes() > account.bytes();
            account.hold(table.sizeInBytes());
            if (maySplit && (grown || table.limit() > FEW_GROUPS) && hasOutgrown()) {
                handOver();
            }
        }

        private void handOver() {
            PartitionedGroups shared = partitions();
            shared.adopt(table);
            adoptedBytes += table.sizeInBytes() + 4L * table.limit();
            account.hold(table.sizeInBytes() + 4L * table.limit());
            account = run.memory().account();
            // Partial groups cannot spill, as rows can.
            if (repeats != null
                    && repeats.isDropping()
                    && !grouping.states().isEmpty()
                    && !grouping.keepsValues()
                    && adoptedBytes < run.allowance(Allowance.GROUP_TABLE) / 2) {
                table = grouping.ofRuns(FEW_GROUPS + EvaluationFrame.BLOCK);
            } else {
                table = grouping.hashed(0);
                feed = shared.new Feed();
            }
        }

        private boolean hasOutgrown() {
            int groups = table.limit();
            // Splitting few groups frees memory only if their states grow with the rows, which can then spill instead.
            boolean gains = groups > PartitionedRows.COUNT
                    || (grouping.keepsValues() && !grouping.layout().isEmpty());
            return (groups > FEW_GROUPS && slots == 0 && !ascending(table))
                    || (gains
                            && (table.sizeInBytes() > run.allowance(Allowance.GROUP_TABLE)
                                    || !run.memory().hasRoom(0)));
        }

        public void endMorsel() {
            if (slots == 0 && table.limit() > 0 && ascending(table)) {
                finished.add(table);
                table = grouping.hashed(table.limit() + table.limit() / 8 + EvaluationFrame.BLOCK);
                account = run.memory().account();
            }
        }

        public void close() {
            if (feed != null) {
                feed.close();
            }
            if (table.limit() > 0) {
                finished.add(table);
            }
        }
    }

    /** After {@link #finish}, the parts that hold the groups, if no tables do. */
    public synchronized GroupPart @Nullable [] parts() {
        return partitions == null ? null : partitions.parts;
    }

    /** Tables that have no key in common, once every share is closed. */
    public synchronized List<GroupTable> finish() {
        List<GroupTable> tables = new ArrayList<>(finished);
        finished.clear();
        if (tables.isEmpty() && grouping.layout().isEmpty()) {
            return List.of(grouping.array(1));
        }
        if (partitions == null && (tables.size() <= 1 || chain(tables))) {
            return tables;
        }
        long groups = 0;
        boolean array = false;
        for (GroupTable table : tables) {
            groups += table.limit();
            array |= table.index instanceof DirectKeyIndex;
        }
        if (partitions == null && (array || groups < FEW_GROUPS)) {
            return List.of(merged(tables, groups));
        }
        PartitionedGroups shared = partitions();
        run.forEach(tables.size(), i -> shared.adopt(tables.get(i)));
        return List.of();
    }

    /** Merges the smaller half of the tables into the larger half, pair by pair on all threads, until one is left. */
    private GroupTable merged(List<GroupTable> tables, long groups) {
        tables.sort(Comparator.comparing((GroupTable table) -> table.index instanceof DirectKeyIndex)
                .thenComparingInt(GroupTable::limit)
                .reversed());
        for (int count = tables.size(); count > 1; count -= count / 2) {
            int kept = count - count / 2;
            IntConsumer merge = pair -> {
                GroupTable target = tables.get(pair);
                long before = target.sizeInBytes();
                target.absorb(tables.get(kept + pair), run::checkpoint);
                run.memory().account().hold(Math.max(0, target.sizeInBytes() - before));
            };
            if (groups >= SMALL_ARRAY) {
                run.forEach(count / 2, merge);
            } else {
                IntStream.range(0, count / 2).forEach(merge);
            }
        }
        return tables.getFirst();
    }

    /** Joins tables of ascending keys that overlap at most at their ends, or returns false. */
    private static boolean chain(List<GroupTable> tables) {
        for (GroupTable table : tables) {
            if (!ascending(table)) {
                return false;
            }
        }
        tables.sort(Comparator.comparingLong(ParallelGrouper::firstKey).thenComparingLong(ParallelGrouper::lastKey));
        for (int i = 1; i < tables.size(); i++) {
            if (firstKey(tables.get(i)) < lastKey(tables.get(i - 1))) {
                return false;
            }
        }
        GroupTable owner = tables.getFirst();
        for (GroupTable table : tables.subList(1, tables.size())) {
            if (firstKey(table) == lastKey(owner)) {
                table.passFirstTo(owner);
            }
            owner = lastKey(table) > lastKey(owner) ? table : owner;
        }
        return true;
    }

    private static long firstKey(GroupTable table) {
        return ((WordKeyIndex) table.index).word(0);
    }

    private static long lastKey(GroupTable table) {
        return ((WordKeyIndex) table.index).word(table.limit() - 1);
    }
}
