package dev.bitloom.query.internal.exec.group;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.state.AggregationLayout;
import dev.bitloom.query.internal.aggregate.state.GroupTable;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.hash.PartitionedRows;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.spill.SpillableRows;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Many groups, split by hash into parts that each fit a cache. Rows wait in their parts, and as a rule are added up
 * only when a part is read. If many wait they are added up early and, once the groups fill the memory, spilled.
 */
final class PartitionedGroups {
    private static final long LEAST_WAITING = 16 << 20;
    private static final long MOST_WAITING = 512 << 20;
    private static final int BLOCKS_PER_REVIEW = 16;

    final AggregationLayout grouping;
    final QueryRun run;
    final GroupPart[] parts = new GroupPart[PartitionedRows.COUNT];
    /** The groups of the table that was made last, which the next is likely to need too. */
    volatile int lastSize;

    private final PartitionedRows waiting;
    private final int keyCount;
    private final int width;
    // For each argument of each state, its place among the columns. States often share arguments.
    private final int[][] places;
    private final AtomicInteger rotation = new AtomicInteger();
    private final AtomicLong earlyBytes = new AtomicLong();

    PartitionedGroups(AggregationLayout grouping, QueryRun run) {
        this.grouping = grouping;
        this.run = run;
        List<Values> all = new ArrayList<>(List.of(grouping.layout().emptyColumns()));
        keyCount = all.size();
        Map<Expr, Integer> known = new HashMap<>();
        places = new int[grouping.states().size()][];
        for (int i = 0; i < places.length; i++) {
            places[i] = grouping.states().get(i).arguments().stream()
                    .mapToInt(argument -> known.computeIfAbsent(argument, _ -> {
                        all.add(Values.of(argument.type()));
                        return all.size() - 1;
                    }))
                    .toArray();
        }
        width = all.size();
        waiting = new PartitionedRows(all.toArray(new Values[0]), run);
        Arrays.setAll(parts, i -> new GroupPart(this, waiting.partition(i), 0));
    }

    /** Takes over a table that will not change again. */
    void adopt(GroupTable table) {
        GroupPart.deal(table, table.groups(), parts);
    }

    void addRows(SpillableRows rows, GroupTable table, Account account, boolean discard) {
        SpillableRows.Access access = new SpillableRows.Access(rows.store());
        Values[][] arguments = new Values[places.length][];
        Arrays.setAll(arguments, i -> new Values[places[i].length]);
        for (int index = 0; index < rows.pages(); index++) {
            Batch page = access.read(rows, index);
            for (int i = 0; i < places.length; i++) {
                for (int j = 0; j < places[i].length; j++) {
                    arguments[i][j] = page.column(places[i][j]);
                }
            }
            table.add(Arrays.copyOf(page.columns(), keyCount), arguments, page.rows(), null);
            account.hold(table.sizeInBytes());
            if (discard) {
                rows.discard(index, rows.store());
            }
        }
        account.hold(table.sizeInBytes());
    }

    /**
     * How many rows may wait. Few are best for the garbage collector, but each round of adding them up reads all
     * groups, so it needs enough rows to repay that.
     */
    private long allowed() {
        long groupBytes = earlyBytes.get() * parts.length / Math.clamp(rotation.get(), 1, parts.length);
        return Math.min(
                Math.clamp(2 * groupBytes, LEAST_WAITING, MOST_WAITING), run.allowance(Allowance.UNGROUPED_ROWS));
    }

    /** Adds up the parts in turn for as long as too many rows wait. */
    private void review() {

        boolean spills = run.settings().spillLimit() > 0;
        for (int i = 0;
                i < parts.length
                        && waiting.store().heldBytes() > allowed()
                        && !(spills
                                && (earlyBytes.get() > run.allowance(Allowance.EARLY_GROUPS)
                                        || waiting.store().hasSpilled()));
                i++) {
            earlyBytes.addAndGet(parts[rotation.getAndIncrement() & parts.length - 1].addUpEarly());
        }
    }

    /** One thread's rows on their way to the parts. */
    final class Feed {
        private final PartitionedRows.Writer writer = waiting.new Writer(PartitionedRows.byHash(keyCount, 0));
        private final Values[] columns = new Values[width];
        private int blocks;

        void add(Values[] keys, Values[][] arguments, int count) {
            System.arraycopy(keys, 0, columns, 0, keyCount);
            for (int i = 0; i < places.length; i++) {
                for (int j = 0; j < places[i].length; j++) {
                    columns[places[i][j]] = arguments[i][j];
                }
            }
            writer.add(columns, count);
            if (++blocks % BLOCKS_PER_REVIEW == 0) {
                review();
            }
        }

        void close() {
            writer.close();
        }
    }
}
