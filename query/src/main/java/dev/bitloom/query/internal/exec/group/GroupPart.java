package dev.bitloom.query.internal.exec.group;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.state.GroupTable;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.hash.PartitionedRows;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.spill.SpillableRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One hash partition of a grouping before it is finished. It holds partial groups from several threads' tables, and
 * rows that have not been aggregated yet.
 */
public final class GroupPart {
    private final PartitionedGroups all;
    private final SpillableRows rows;
    private final List<Partial> partials = new ArrayList<>();
    private final int depth;
    // The rows that have been added up early, to free their memory.
    private @Nullable GroupTable early;
    private @Nullable Account earlyAccount;

    /** Some groups of a table that no longer changes. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Partial(GroupTable table, int[] ids, int from, int to) {}

    GroupPart(PartitionedGroups all, SpillableRows rows, int depth) {
        this.all = all;
        this.rows = rows;
        this.depth = depth;
    }

    /** Deals out some groups of a table to the parts of one depth. */
    static void deal(GroupTable table, int[] ids, GroupPart[] parts) {
        Values[] keys = parts[0].all.grouping.layout().emptyColumns();
        PartitionedRows.Router router = PartitionedRows.byHash(keys.length, parts[0].depth);
        long[] words = new long[ids.length];
        long[] block = new long[EvaluationFrame.BLOCK];
        for (int from = 0; from < ids.length; from += block.length) {
            int count = Math.min(block.length, ids.length - from);
            table.keys(Arrays.copyOfRange(ids, from, from + count), count, keys);
            router.route(keys, count, block);
            System.arraycopy(block, 0, words, from, count);
        }
        int[] order = new int[ids.length];
        int[] ends = new int[parts.length];
        PartitionedRows.split(words, ids.length, order, ends);
        Arrays.setAll(order, i -> ids[order[i]]);
        for (int i = 0, from = 0; i < parts.length; from = ends[i++]) {
            synchronized (parts[i]) {
                parts[i].partials.add(new Partial(table, order, from, ends[i]));
            }
        }
    }

    /** Adds up the rows that wait. Returns how much more memory their groups take than before. */
    synchronized long addUpEarly() {
        SpillableRows waiting = rows.takeAll();
        long before = early == null ? 0 : early.sizeInBytes();
        early = early == null ? all.grouping.hashed(0) : early;
        earlyAccount = earlyAccount == null ? all.run.memory().account() : earlyAccount;
        all.addRows(waiting, early, earlyAccount, true);
        return early.sizeInBytes() - before;
    }

    /** Whether it should be {@linkplain #split split} before its table is made. */
    public boolean isTooLarge() {
        return PartitionedRows.isTooLarge(rows, depth);
    }

    /** Smaller parts, whose rows are freed by the action that is handed over. */
    public GroupPart[] split(Consumer<Runnable> onDone) {
        int keys = all.grouping.layout().emptyColumns().length;
        PartitionedRows stores = PartitionedRows.of(rows, PartitionedRows.byHash(keys, depth + 1));
        onDone.accept(stores::close);
        GroupPart[] parts = new GroupPart[PartitionedRows.COUNT];
        Arrays.setAll(parts, i -> new GroupPart(all, stores.partition(i), depth + 1));
        for (Partial partial : withEarly()) {
            deal(partial.table, Arrays.copyOfRange(partial.ids, partial.from, partial.to), parts);
        }
        return parts;
    }

    private List<Partial> withEarly() {
        List<Partial> known = new ArrayList<>(partials);
        if (early != null) {
            known.add(new Partial(early, early.groups(), 0, early.limit()));
        }
        return known;
    }

    /** An upper bound on the number of its groups. */
    public long size() {
        long size = rows.rows() + (early == null ? 0 : early.limit());
        for (Partial partial : partials) {
            size += partial.to - partial.from;
        }
        return size;
    }

    /** Puts the groups together in a new table. The part stays as it is, so this may be done again. */
    public GroupTable table(Account account) {
        GroupTable table =
                all.grouping.hashed((int) Math.min(size(), all.lastSize + all.lastSize / 16) + EvaluationFrame.BLOCK);
        for (Partial partial : withEarly()) {
            table.merge(partial.table, partial.ids, partial.from, partial.to, all.run::checkpoint);
        }
        all.addRows(rows, table, account, false);
        all.lastSize = table.limit();
        return table;
    }
}
