package dev.bitloom.query.internal.exec.window;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.rows.DeferredRows;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.WindowFunction;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.spill.SpillableRows;
import dev.bitloom.query.internal.sql.WindowFrame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Computes window functions on stretches of sorted rows that cut through partitions, so that a partition need not fit in memory and
 * all threads can work on it. A stretch is read with as many neighbouring rows as an offset reaches. Ranks and running totals
 * also get an {@link Overhang} at either end, which a first pass over the rows works out.
 */
final class CutPartitions {
    private static final int MAX_REACH = 1 << 16;
    private static final int STRETCH_ROWS = 1 << 15;
    private static final int BYTES_PER_RESULT = 16;
    // Larger stretches take the place of more, because the totals of all stay in memory.
    private static final int MANY_STRETCHES = 1 << 9;

    private final WindowOperator operator;
    private final SpillableRows pages;
    private final int[] carried;
    private final List<Expr> calls;
    private final QueryRun run;

    /** The pages that are given, and those around them that are read. */
    private record Stretch(int readFrom, int from, int to, int readTo) {}

    /** The rows between two cuts: the keys of the first and the last, and the runs at either end. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Piece(int rows, Values[] ends, Overhang head, Overhang tail) {}

    CutPartitions(WindowOperator operator, SpillableRows pages, BitSet carried, List<Expr> calls, QueryRun run) {
        this.operator = operator;
        this.pages = pages;
        this.carried = Bitmaps.positions(carried);
        this.calls = calls;
        this.run = run;
    }

    /** How many rows away the calls look, or -1 if one of them needs its whole partition at hand. */
    static int reach(List<Expr> calls) {
        int most = 0;
        for (Expr call : calls) {
            int reach = reach(call);
            if (reach < 0) {
                return -1;
            }
            most = Math.max(most, reach);
        }
        return most;
    }

    private static int reach(Expr call) {
        WindowFunction function = WindowFunction.in(call);
        WindowFrame frame = function.frame();
        if (isRank(call)) {
            return 0;
        }
        if (function.kind() == WindowFunction.Kind.LAG || function.kind() == WindowFunction.Kind.LEAD) {
            return function.ignoreNulls() ? -1 : distance(call.argument(WindowFunction.FRAME_ARGUMENTS + 1));
        }
        int most = 0;
        for (int side = 0; side < 2; side++) {
            WindowFrame.Bound bound = side == 0 ? frame.start() : frame.end();
            boolean known = frame.countsRows(bound) || (!bound.hasOffset() && RunTotals.isCarried(call));
            int distance = !known ? -1 : bound.hasOffset() ? distance(call.argument(side)) : 0;
            if (distance < 0) {
                return -1;
            }
            most = Math.max(most, distance);
        }
        return most;
    }

    private static boolean isRank(Expr call) {
        return WindowFunction.in(call).kind().compareTo(WindowFunction.Kind.NTILE) <= 0;
    }

    private static int distance(Expr offset) {
        long rows = !offset.isConstant() ? Long.MAX_VALUE : offset.isNull() ? 0 : ((Ints) offset.value()).values[0];
        return rows >= -MAX_REACH && rows <= MAX_REACH ? (int) Math.abs(rows) : -1;
    }

    Relation rows(int reach, IntFunction<ValueProperties> facts) {
        List<Stretch> stretches = stretches(reach);
        int[] cuts = stretches.stream()
                .flatMapToInt(stretch -> IntStream.of(stretch.readFrom, stretch.readTo))
                .sorted()
                .distinct()
                .toArray();
        Overhang[] before = new Overhang[cuts.length];
        Overhang[] after = new Overhang[cuts.length];
        Arrays.fill(before, Overhang.NONE);
        Arrays.fill(after, Overhang.NONE);
        List<Expr> totalled = calls.stream()
                .filter(call -> needsTotals(call) && !WindowResults.isSure(call, facts))
                .toList();
        if (!totalled.isEmpty() || calls.stream().anyMatch(CutPartitions::isRank)) {
            carry(pieces(cuts, totalled), before, after);
        }
        DeferredRows.Maker maker = (index, account, _) -> {
            Stretch stretch = stretches.get(index);
            WindowRows range = read(stretch.readFrom, stretch.readTo, account);
            range.before = before[Arrays.binarySearch(cuts, stretch.readFrom)];
            range.after = after[Arrays.binarySearch(cuts, stretch.readTo)];
            return operator.results(
                    range, rowsIn(stretch.readFrom, stretch.from), rowsIn(stretch.readFrom, stretch.to));
        };
        return new DeferredRows(
                stretches.size(),
                maker,
                index -> rowsIn(stretches.get(index).from, stretches.get(index).to),
                facts,
                pages::rows,
                run);
    }

    private static boolean needsTotals(Expr call) {
        WindowFrame frame = WindowFunction.in(call).frame();
        return RunTotals.isCarried(call) && !(frame.countsRows(frame.start()) && frame.countsRows(frame.end()));
    }

    private int rowsIn(int from, int to) {
        return (int) pages.slice(from, to).rows();
    }

    private List<Stretch> stretches(int reach) {
        List<Stretch> stretches = new ArrayList<>();
        long mostRows = Math.max(Math.max(STRETCH_ROWS, 4L * reach), pages.rows() / MANY_STRETCHES);
        long mostBytes = run.allowance(Allowance.PARTITION);
        for (int from = 0, to = 0; from < pages.pages(); from = to) {
            for (long rows = 0, bytes = 0;
                    to < pages.pages() && rows < mostRows && (bytes < mostBytes || rows <= reach);
                    to++) {
                rows += pages.rowsIn(to);
                bytes += pages.bytesIn(to) + (long) BYTES_PER_RESULT * calls.size() * pages.rowsIn(to);
            }
            int readFrom = from;
            int readTo = to;
            for (long rows = 0; rows < reach && readFrom > 0; ) {
                rows += pages.rowsIn(--readFrom);
            }
            for (long rows = 0; rows < reach && readTo < pages.pages(); ) {
                rows += pages.rowsIn(readTo++);
            }
            stretches.add(new Stretch(readFrom, from, to, readTo));
        }
        return stretches;
    }

    private WindowRows read(int from, int to, Account account) {
        SpillableRows slice = pages.slice(from, to);
        account.hold(slice.bytes() + 4 * slice.rows());
        Batch rows = slice.gather();
        Values[] columns = new Values[carried.length == 0 ? 0 : carried[carried.length - 1] + 1];
        for (int i = 0; i < carried.length; i++) {
            columns[carried[i]] = rows.column(i);
        }
        int[] order = new int[rows.rows()];
        for (int row = 0; row < order.length; row++) {
            order[row] = row;
        }
        return operator.range(new Batch(rows.rows(), columns), order, account);
    }

    private Piece[] pieces(int[] cuts, List<Expr> totalled) {
        Piece[] pieces = new Piece[cuts.length - 1];
        run.forEach(pieces.length, i -> {
            Account account = run.memory().account();
            pieces[i] = piece(read(cuts[i], cuts[i + 1], account), totalled);
            account.hold(0);
        });
        return pieces;
    }

    private Piece piece(WindowRows range, List<Expr> totalled) {
        Values[] ends = new Values[range.rows.columns().length];
        for (SortColumn key : operator.sort().keys()) {
            ends[key.index()] = range.rows.column(key.index()).emptyLike();
            ends[key.index()].gather(range.rows.column(key.index()), new int[] {0, range.size - 1}, 2);
        }
        Map<List<Integer>, RunTotals> known = new HashMap<>();
        BiFunction<Integer, Integer, RunTotals> totals =
                (from, to) -> known.computeIfAbsent(List.of(from, to), _ -> RunTotals.of(totalled, range, from, to));
        int[] partitions = range.partitions;
        int[] peers = range.peers();
        return new Piece(
                range.size,
                ends,
                new Overhang(totals.apply(0, partitions[1]), totals.apply(0, peers[1])),
                new Overhang(
                        totals.apply(partitions[partitions.length - 2], range.size),
                        totals.apply(peers[peers.length - 2], range.size)));
    }

    /** Works out what lies before and after each cut. */
    private void carry(Piece[] pieces, Overhang[] before, Overhang[] after) {
        for (int cut = 1; cut < pieces.length; cut++) {
            before[cut] =
                    across(pieces[cut - 1], pieces[cut], pieces[cut - 1].tail, pieces[cut - 1].rows, before[cut - 1]);
        }
        for (int cut = pieces.length - 1; cut > 0; cut--) {
            after[cut] = across(pieces[cut - 1], pieces[cut], pieces[cut].head, pieces[cut].rows, after[cut + 1]);
        }
    }

    /** The overhang at the cut between two pieces: the near end of one of them and, if that is all of it, what lies beyond. */
    private Overhang across(Piece first, Piece second, Overhang near, int rows, Overhang beyond) {
        List<SortColumn> keys = operator.sort().keys();
        if (SortColumn.compare(keys.subList(0, operator.partitionKeys()), 0, first.ends, 1, second.ends, 0) != 0) {
            return Overhang.NONE;
        }
        RunTotals partition = near.partition().rows() < rows
                ? near.partition()
                : near.partition().plus(beyond.partition(), beyond.peers().rows() > 0);
        if (SortColumn.compare(keys, 0, first.ends, 1, second.ends, 0) != 0) {
            return new Overhang(partition, RunTotals.EMPTY);
        }
        return new Overhang(
                partition,
                near.peers().rows() < rows ? near.peers() : near.peers().plus(beyond.peers(), true));
    }
}
