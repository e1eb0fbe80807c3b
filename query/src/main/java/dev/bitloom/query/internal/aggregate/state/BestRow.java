package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.order.SortColumn;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first argument of the row that comes first in an order: {@code first}, {@code arg_min} and {@code min} of any type. */
final class BestRow extends Accumulator {
    private final List<SortColumn> order;
    // Whether the last argument is the row's position. If not, a row whose value is null is left out.
    private final boolean positioned;
    // Of rows that tie, the one that arrives last wins if positions descend.
    private final int leastToWin;
    // One column for each argument. A group without rows is null in all of them.
    private final Values[] best;
    // For each group, the greatest word of the first key that can still win. Most rows lose on that alone.
    private long[] bars = {};
    // For each group, one more than the row of the current block that leads. Only the winner is copied.
    private int[] leaders = {};
    private int[] changed = {};
    private long compactAt = 1 << 20;

    /** For an aggregate that {@link PrimitiveAggregate#isOrdered is ordered}. */
    static BestRow first(List<SortColumn> order, List<Expr> arguments) {
        return new BestRow(order, true, arguments);
    }

    /** The row whose last argument is least or greatest. */
    static BestRow extreme(boolean greatest, List<Expr> arguments) {
        return new BestRow(List.of(new SortColumn(arguments.size() - 1, greatest, false)), false, arguments);
    }

    private BestRow(List<SortColumn> order, boolean positioned, List<Expr> arguments) {
        this.order = order;
        this.positioned = positioned;
        leastToWin = positioned && order.getLast().descending() ? 0 : 1;
        best = arguments.stream().map(argument -> Values.of(argument.type())).toArray(Values[]::new);
    }

    @Override
    public void grow(int groups) {
        int before = bars.length;
        bars = Arrays.copyOf(bars, groups);
        Arrays.fill(bars, before, groups, Long.MAX_VALUE);
        leaders = Arrays.copyOf(leaders, groups);
        for (Values column : best) {
            for (column.reserve(groups); column.size < groups; ) {
                column.appendNull();
            }
        }
    }

    @Override
    public void add(BlockGroupIds groups, Values[] arguments) {
        if (!positioned || groups.few != 1 || arguments.length > 2 || arguments[1].hasNulls) {
            offer(arguments, null, groups.ids, groups.rows);
            return;
        }
        long[] positions = ((Ints) arguments[1]).values;
        int winner = 0;
        for (int row = 1; row < groups.rows; row++) {
            winner = (positions[row] < positions[winner]) == (leastToWin == 1) ? row : winner;
        }
        offer(arguments, new int[] {winner}, groups.fewIds, 1);
    }

    @Override
    public void merge(Accumulator other, int[] from, long[] to, int count) {
        offer(((BestRow) other).best, from, to, count);
    }

    private void offer(Values[] candidates, int @Nullable [] rows, long[] groups, int count) {
        changed = changed.length < count ? new int[count] : changed;
        SortColumn first = order.getFirst();
        Values key = candidates[first.index()];
        Values last = candidates[candidates.length - 1];
        boolean tiesLose = order.size() == 1 && leastToWin == 1;
        int changes = 0;
        for (int i = 0; i < count; i++) {
            int row = rows == null ? i : rows[i];
            int group = (int) groups[i];
            long word = first.word(key, row);
            if (word <= bars[group]
                    && !last.isNull(row)
                    && (positioned || !candidates[0].isNull(row))
                    && (word < bars[group]
                            || (!(tiesLose && rows == null && repeats(key, groups, i))
                                    && wins(candidates, row, group)))) {
                changed[changes] = group;
                changes += leaders[group] == 0 ? 1 : 0;
                leaders[group] = row + 1;
                bars[group] = tiesLose && SortColumn.isWhole(key, row, word) ? word - 1 : word;
            }
        }
        for (int i = 0; i < changes; i++) {
            for (int column = 0; column < best.length; column++) {
                best[column].set(changed[i], candidates[column], leaders[changed[i]] - 1);
            }
            leaders[changed[i]] = 0;
        }
        // What has been beaten may still take room in its column.
        if (sizeInBytes() > compactAt) {
            Arrays.setAll(
                    best,
                    column -> new Batch(bars.length, new Values[] {best[column]})
                            .copy()
                            .column(0));
            compactAt = Math.max(compactAt, 3 * sizeInBytes());
        }
    }

    /** Whether a row borrows the very string of the row before, which has had its chance in the same group. */
    private boolean repeats(Values key, long[] groups, int row) {
        return best.length == 1
                && row > 0
                && groups[row] == groups[row - 1]
                && key instanceof Bytes text
                && text.starts[row] == text.starts[row - 1]
                && text.ends[row] == text.ends[row - 1]
                && !text.isNull(row - 1);
    }

    private boolean wins(Values[] candidates, int row, int group) {
        if (leaders[group] > 0) {
            return SortColumn.compare(order, 0, candidates, leaders[group] - 1, candidates, row) >= leastToWin;
        }
        return best[best.length - 1].isNull(group)
                || SortColumn.compare(order, 0, best, group, candidates, row) >= leastToWin;
    }

    @Override
    public void finish(int[] groups, Values out) {
        out.pick(best[0], groups, out.size);
    }

    @Override
    public long sizeInBytes() {
        return new Batch(0, best).sizeInBytes() + 12L * bars.length;
    }
}
