package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.order.RowSorter;
import dev.bitloom.query.internal.order.SortColumn;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps every row of each group, and makes of its values in their order a list, a text, a sum or the commonest. */
final class OrderedValues extends Accumulator {
    private static final List<SortColumn> BY_VALUE = List.of(new SortColumn(0, false, false));

    private final PrimitiveAggregate function;
    private final byte[] separator;
    private final int separatorLength;
    private final Values[] rows;
    // For each group, its places among the rows.
    private int[][] places = {};
    private int[] sizes = {};
    private long placeBytes;
    private int[] taken = {};

    OrderedValues(PrimitiveAggregate function, List<Expr> arguments) {
        this.function = function;
        byte[] utf8 = function.separator().getBytes(StandardCharsets.UTF_8);
        separatorLength = utf8.length;
        // A short copy is quicker from an array with room after it.
        separator = Arrays.copyOf(utf8, utf8.length + Values.SLACK);
        rows = arguments.stream().map(argument -> Values.of(argument.type())).toArray(Values[]::new);
    }

    @Override
    public void grow(int groups) {
        places = Arrays.copyOf(places, groups);
        sizes = Arrays.copyOf(sizes, groups);
    }

    private void link(int row, int group) {
        int size = sizes[group]++;
        if (size == 0 || size == places[group].length) {
            int more = Math.min(size / 2 + 4, Integer.MAX_VALUE - 8 - size);
            places[group] = size == 0 ? new int[more] : Arrays.copyOf(places[group], size + more);
            placeBytes += 4L * more + (size == 0 ? 16 : 0);
        }
        places[group][size] = row;
    }

    private void append(Values[] source, int[] chosen, int count) {
        for (int i = 0; i < rows.length; i++) {
            rows[i].append(source[i], chosen, 0, count);
        }
    }

    @Override
    public void add(BlockGroupIds groups, Values[] arguments) {
        taken = taken.length < groups.rows ? new int[groups.rows] : taken;
        int count = 0;
        for (int row = 0; row < groups.rows; row++) {
            if (!arguments[arguments.length - 1].isNull(row)) {
                link(rows[0].size + count, (int) groups.ids[row]);
                taken[count++] = row;
            }
        }
        append(arguments, taken, count);
    }

    @Override
    public void merge(Accumulator other, int[] from, long[] to, int count) {
        OrderedValues that = (OrderedValues) other;
        for (int i = 0; i < count; i++) {
            int[] members = that.members(from[i]);
            for (int j = 0; j < members.length; j++) {
                link(rows[0].size + j, (int) to[i]);
            }
            append(that.rows, members, members.length);
        }
    }

    private int[] members(int group) {
        return sizes[group] == 0 ? new int[0] : Arrays.copyOf(places[group], sizes[group]);
    }

    @Override
    public void finish(int[] groups, Values out) {
        for (int i = 0; i < out.size; i++) {
            int[] members = RowSorter.sort(rows, function.order(), members(groups[i]));
            if (members.length == 0) {
                FunctionKernel.setNull(out, i);
            } else if (function.kind() == PrimitiveAggregate.Kind.MODE) {
                writeCommonest(members, out, i);
            } else if (out instanceof Doubles sums) {
                sums.values[i] = 0;
                for (int member : members) {
                    sums.values[i] += ((Doubles) rows[0]).values[member];
                }
            } else if (out instanceof Lists lists) {
                lists.starts[i] = lists.elements.size;
                lists.elements.append(rows[0], members, 0, members.length);
                lists.ends[i] = lists.elements.size;
            } else {
                join(members, (Bytes) out, i);
            }
        }
    }

    private void join(int[] members, Bytes out, int row) {
        Bytes parts = (Bytes) rows[0];
        int start = out.used;
        for (int i = 0; i < members.length; i++) {
            out.set(row, separator, 0, i == 0 ? 0 : separatorLength);
            out.set(row, parts.data, parts.starts[members[i]], parts.length(members[i]));
        }
        out.starts[row] = start;
    }

    // Of values that are as common, the one that comes first wins.
    private void writeCommonest(int[] members, Values out, int row) {
        Values values = rows[0].emptyLike();
        values.gather(rows[0], members, members.length);
        int[] ranks = RowSorter.sort(
                new Values[] {values},
                BY_VALUE,
                IntStream.range(0, members.length).toArray());
        int winner = 0;
        for (int from = 0, to = 0, most = 0; from < ranks.length; from = to) {
            while (to < ranks.length && values.compare(ranks[from], values, ranks[to]) == 0) {
                to++;
            }
            if (to - from > most || (to - from == most && ranks[from] < winner)) {
                most = to - from;
                winner = ranks[from];
            }
        }
        out.set(row, values, winner);
    }

    @Override
    public long sizeInBytes() {
        // Sorting a group takes up to 24 bytes for each of its rows.
        return new Batch(0, rows).sizeInBytes() + placeBytes + 24L * rows[0].size + 8L * sizes.length;
    }
}
