package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.expr.TrueRows;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.spill.SpillableRows;
import dev.bitloom.query.internal.sql.JoinKind;
import dev.bitloom.table.DataType;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A join whose build side is in memory. Its morsels are those of the probe side. If the join also gives build rows by
 * themselves, as an outer join does with those that have no match, stretches of these follow as further morsels.
 */
final class JoinedRows implements Relation {
    private static final int STRETCH = 64 * EvaluationFrame.BLOCK;
    private static final int FEW_MATCHES = 8;
    // A morsel on which no reader has worked for this long may never be finished.
    private static final long STALLED_NANOS = 20_000_000;
    private static final long WAIT_NANOS = 20_000;
    private static final long PROBED = Long.MAX_VALUE;
    private static final AtomicLong NAMES = new AtomicLong();

    private final JoinSides sides;
    private final Batch build;
    private final BuildColumns columns;
    private final JoinTable table;
    private final @Nullable RangeIndex ranges;
    private final Relation probe;
    private final QueryRun run;
    // The look-up is wrapped in an expression, so that a dictionary column is looked up once for each entry and not
    // each row.
    private final Expr search;
    // Which build rows have a match. Threads only ever set these flags, and do so before their morsel counts as probed.
    private final boolean[] matched;
    // For each morsel of the probe side: 0, when it was last worked on, or PROBED.
    private final AtomicLongArray probed;
    private int probeMorsels;

    /** The build side is {@code whole} unless it is one partition. */
    JoinedRows(
            JoinSides sides, SpillableRows buildInput, Relation probe, Account account, boolean whole, QueryRun run) {
        this.sides = sides;
        this.probe = probe;
        this.run = run;
        account.hold(buildInput.bytes() + (sides.ranges().build().isEmpty() ? 32 : 80) * buildInput.rows());
        build = whole ? buildInput.gatherOnAllThreads() : buildInput.gather();
        columns = new BuildColumns(build, sides.build(), whole);
        table = new JoinTable(
                Arrays.copyOf(build.columns(), sides.keyCount()),
                build.rows(),
                sides.keys().withNulls(),
                run);
        ranges = table.rows == null
                        || table.starts == null
                        || sides.ranges().build().isEmpty()
                        || !hasLongRuns(table.starts)
                ? null
                : new RangeIndex(
                        sides.ranges(),
                        Arrays.copyOfRange(build.columns(), sides.keyCount(), sides.build().keyCount),
                        table.rows,
                        table.starts,
                        table.index.limit,
                        run);
        account.hold(build.sizeInBytes() + table.sizeInBytes() + (ranges == null ? 0 : ranges.sizeInBytes()));
        JoinKeyIndex index = table.index;
        FunctionKernel kernel = new FunctionKernel() {
            @Override
            public FunctionKernel forThread() {
                return index.lookUp();
            }

            @Override
            public void apply(Values[] in, Values out) {
                forThread().apply(in, out);
            }
        };
        search = Expr.call(
                new Operation("matches_" + NAMES.incrementAndGet(), kernel, Operation.SEES_NULLS),
                DataType.INT64,
                sides.probeKeys());
        matched = new boolean[sides.givesBuildAlone() ? build.rows() : 0];
        probeMorsels = probe.morsels();
        probed = new AtomicLongArray(probeMorsels);
    }

    /** Whether some key has enough rows that searching among them could repay sorting them. */
    private boolean hasLongRuns(int[] starts) {
        for (int key = 0; key < table.index.limit; key++) {
            if (starts[key + 1] - starts[key] > FEW_MATCHES) {
                return true;
            }
        }
        return false;
    }

    /** If the join gives only build rows, as a semi join that builds on its left does, probes now, on all threads. */
    JoinedRows probeAhead() {
        if (sides.givesBuildOnly()) {
            probe.share(run, null, Probing::new);
            probeMorsels = 0;
        }
        return this;
    }

    @Override
    public int morsels() {
        return probeMorsels + Math.ceilDiv(matched.length, STRETCH);
    }

    @Override
    public ValueProperties facts(int column) {
        ValueProperties facts = sides.facts(column, probe);
        return isOfBuild(column) && columns.unified(sides.local(column)) instanceof Dictionary own
                ? facts.with(own)
                : facts;
    }

    private boolean isOfBuild(int column) {
        return sides.isBuild(column) && !(sides.kind() == JoinKind.MARK && column == sides.width());
    }

    @Override
    public long estimateRows() {
        return probeMorsels == 0 ? build.rows() : probe.estimateRows();
    }

    @Override
    public boolean isBuffered() {
        return probeMorsels > 0 && probe.isBuffered();
    }

    @Override
    public void mergeDictionaries(int column) {
        if (probeMorsels == 0) {
            return;
        }
        if (!sides.isBuild(column) && (sides.kind().pairs() || column < sides.width())) {
            probe.mergeDictionaries(sides.local(column));
        } else if (isOfBuild(column) && (table.starts != null || probe.estimateRows() > 2L * build.rows())) {
            columns.unify(sides.local(column), run);
        }
    }

    /** Whether a column comes from probe rows of which any may be left out, without changing the other rows of the join. */
    private boolean passesOn(int column) {
        return !sides.givesBuildAlone() && !sides.isBuild(column);
    }

    // The join may drop any row, so no number of the probe side's rows is sure to be enough.
    @Override
    public int @Nullable [] bestFirst(int column, boolean descending, boolean nullsFirst, long count) {
        return passesOn(column) ? probe.bestFirst(sides.local(column), descending, nullsFirst, Long.MAX_VALUE) : null;
    }

    @Override
    public Reader reader() {
        return new Probing();
    }

    private final class Probing implements Reader, Worker {
        private final Reader source = probeMorsels == 0 ? Reader.EMPTY : probe.reader();
        private final Evaluator searching = new ExprCompiler().compile(search);
        private final @Nullable Evaluator testing = sides.keys().rest().equals(Expr.TRUE)
                ? null
                : new ExprCompiler().compile(sides.keys().rest());
        private final PairFrame pairs = new PairFrame(sides, columns, probe);
        private final RangeIndex.@Nullable Search candidates = ranges == null ? null : ranges.new Search();
        private final boolean[] found = new boolean[EvaluationFrame.BLOCK];
        private final long[] truth = new long[Bitmaps.words(EvaluationFrame.BLOCK) + 1];
        private final int[] passed = new int[EvaluationFrame.BLOCK + Values.SLACK];
        private @Nullable EvaluationFrame block;
        private long[] groups = {};
        private int morsel;
        // The next row of the block, or of the build side, and how many of its matches it has had.
        private int row;
        private int matches;

        @Override
        public void open(int index) {
            morsel = index;
            block = null;
            if (index < probeMorsels) {
                if (matched.length > 0) {
                    noteProgress();
                }
                source.open(index);
            } else {
                row = -1;
            }
        }

        @Override
        public void narrow(int column, ValueRange range, boolean nulls) {
            if (passesOn(column)) {
                source.narrow(sides.local(column), range, nulls);
            }
        }

        @Override
        public void take(int index) {
            open(index);
            while (nextProbed() != null) {
                run.checkpoint();
            }
        }

        @Override
        public @Nullable EvaluationFrame next() {
            return morsel < probeMorsels ? nextProbed() : nextKept();
        }

        private @Nullable EvaluationFrame nextProbed() {
            while (true) {
                EvaluationFrame current = block;
                if (current == null) {
                    current = source.next();
                    if (current == null) {
                        probed.set(morsel, PROBED);
                        return null;
                    }
                    groups = ((Ints) searching.evaluate(current)).values;
                    if (candidates != null) {
                        candidates.show(current);
                    }
                    if (matched.length > 0) {
                        noteProgress();
                    }
                    Arrays.fill(found, false);
                    block = current;
                    row = 0;
                    matches = 0;
                }
                EvaluationFrame rows;
                if (row < current.rows()) {
                    rows = pair(current);
                } else {
                    block = null;
                    rows = sides.givesProbeAlone() ? alone(current, found, 0, current.rows(), pairs.probeRows) : null;
                }
                if (rows != null) {
                    return rows;
                }
            }
        }

        private void noteProgress() {
            long before = probed.get(morsel);
            if (before != PROBED) {
                probed.compareAndSet(morsel, before, System.nanoTime() | 1);
            }
        }

        private @Nullable EvaluationFrame pair(EvaluationFrame current) {
            run.checkpoint();
            int[] starts = table.starts;
            int count = starts == null
                    ? pairOnce(current.rows())
                    : candidates == null ? pairAll(current.rows(), starts) : pairInRange(current.rows(), candidates);
            if (testing != null && count > 0) {
                TrueRows.truth(testing.evaluate(pairs.show(current, true, starts != null, count)), truth);
                count = Bitmaps.positions(truth, 0, Bitmaps.words(count), passed);
                for (int i = 0; i < count; i++) {
                    pairs.probeRows[i] = pairs.probeRows[passed[i]];
                    pairs.buildRows[i] = pairs.buildRows[passed[i]];
                }
            }
            for (int i = 0; sides.givesProbeAlone() && i < count; i++) {
                found[pairs.probeRows[i]] = true;
            }
            for (int i = 0; matched.length > 0 && i < count; i++) {
                // Writing only what changes avoids false sharing between the threads.
                if (!matched[pairs.buildRows[i]]) {
                    matched[pairs.buildRows[i]] = true;
                }
            }
            return count > 0 && sides.kind().pairs() ? pairs.show(current, true, starts != null, count) : null;
        }

        private int pairOnce(int size) {
            int[] probeRows = pairs.probeRows;
            int count = 0;
            for (int i = 0; i < size; i++) {
                probeRows[count] = i;
                count += (int) (~groups[i] >>> 63);
            }
            int[] buildRows = pairs.buildRows;
            for (int i = 0; i < count; i++) {
                buildRows[i] = (int) groups[probeRows[i]];
            }
            int[] places = table.rows;
            for (int i = 0; places != null && i < count; i++) {
                buildRows[i] = places[buildRows[i]];
            }
            row = size;
            return count;
        }

        private int pairAll(int size, int[] starts) {
            int[] places = Objects.requireNonNull(table.rows);
            int count = 0;
            boolean onlyWhether = !sides.kind().pairs();
            for (; row < size; row++, matches = 0) {
                int group = (int) groups[row];
                if (group < 0 || (onlyWhether && found[row])) {
                    continue;
                }
                int from = starts[group] + matches;
                int left = starts[group + 1] - from;
                // A semi join without a further test needs only one match. Build rows are marked in order, so if a
                // key's last row is marked, all are.
                if (onlyWhether && testing == null && left > 0) {
                    left = !sides.buildsLeft() ? 1 : matched[places[from + left - 1]] ? 0 : left;
                }
                int taken = Math.min(left, EvaluationFrame.BLOCK - count);
                for (int i = 0; i < taken; i++) {
                    pairs.probeRows[count + i] = row;
                    pairs.buildRows[count + i] = places[from + i];
                }
                count += taken;
                if (taken < left) {
                    matches += taken;
                    break;
                }
            }
            return count;
        }

        private int pairInRange(int size, RangeIndex.Search search) {
            int count = 0;
            for (; row < size; row++, matches = 0) {
                if (groups[row] < 0 || (!sides.kind().pairs() && found[row])) {
                    continue;
                }
                if (matches == 0) {
                    search.start(row, (int) groups[row]);
                    matches = 1;
                }
                int before = count;
                count = search.take(pairs.buildRows, count);
                Arrays.fill(pairs.probeRows, before, count, row);
                if (!search.isDone()) {
                    break;
                }
            }
            return count;
        }

        private @Nullable EvaluationFrame alone(
                @Nullable EvaluationFrame current, boolean[] outcomes, int from, int to, int[] rows) {
            int ofMatched = sides.gives(true) ? 1 : 0;
            int ofOthers = sides.gives(false) ? 1 : 0;
            long[] marks = pairs.marks.resetWithin(to - from, 0, 1);
            int count = 0;
            for (int i = from; i < to; i++) {
                rows[count] = i;
                marks[count] = outcomes[i] ? 1 : 0;
                count += outcomes[i] ? ofMatched : ofOthers;
            }
            return count == 0 ? null : pairs.show(current, current == null, false, count);
        }

        /** Waits for the morsels that other threads are probing, and probes those that nobody is. */
        private void awaitProbing() {
            for (int index = 0; index < probeMorsels; index++) {
                for (long state; (state = probed.get(index)) != PROBED; ) {
                    if (state != 0 && System.nanoTime() - state < STALLED_NANOS) {
                        run.checkpoint();
                        LockSupport.parkNanos(WAIT_NANOS);
                    } else if (probed.compareAndSet(index, state, System.nanoTime() | 1)) {
                        take(index);
                    }
                }
            }
        }

        private @Nullable EvaluationFrame nextKept() {
            int own = morsel;
            if (row < 0) {
                awaitProbing();
                morsel = own;
                row = (own - probeMorsels) * STRETCH;
            }
            int end = (int) Math.min(matched.length, (own - probeMorsels + 1L) * STRETCH);
            EvaluationFrame rows = null;
            while (rows == null && row < end) {
                run.checkpoint();
                int from = row;
                row = Math.min(end, from + EvaluationFrame.BLOCK);
                rows = alone(null, matched, from, row, pairs.buildRows);
            }
            return rows;
        }

        @Override
        public void close() {
            source.close();
        }
    }
}
