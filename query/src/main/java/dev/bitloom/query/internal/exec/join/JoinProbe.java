package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.rows.BlockSplitter;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One thread's way through the morsels of {@link JoinedRows}. */
final class JoinProbe implements Relation.Reader, Relation.Worker {
    /** The build rows in one morsel. */
    static final int STRETCH = 64 * EvaluationFrame.BLOCK;

    private final JoinSides sides;
    private final JoinTable table;
    private final MatchedRows matching;
    private final boolean[] matched;
    private final int probeMorsels;
    private final QueryRun run;
    private final Relation.Reader source;
    private final Evaluator searching;
    private final @Nullable PairCondition testing;
    private final PairFrame pairs;
    private final RangeIndex.@Nullable Search candidates;
    private final boolean[] found = new boolean[EvaluationFrame.BLOCK];
    private final int[] passed = new int[EvaluationFrame.BLOCK + Values.SLACK];
    private @Nullable EvaluationFrame block;
    private long[] groups = {};
    private int morsel;
    // The next row of the block, or of the build side, and how many of its matches it has had.
    private int row;
    private int matches;

    JoinProbe(JoinSides sides, BuildSide build, MatchedRows matching, Relation probe, int probeMorsels, QueryRun run) {
        this.sides = sides;
        this.matching = matching;
        this.probeMorsels = probeMorsels;
        this.run = run;
        table = build.table;
        matched = matching.flags;
        ExprCompiler compiler = new ExprCompiler();
        List<Expr> computed = Stream.concat(
                        sides.probeKeys().stream(), sides.ranges().probe())
                .toList();
        source = probeMorsels == 0
                ? Relation.Reader.EMPTY
                : BlockSplitter.around(probe.reader(), computed, compiler, sides.probeTypes());
        searching = compiler.compile(build.search);
        Expr rest = sides.keys().rest();
        testing = rest.equals(Expr.TRUE) ? null : new PairCondition(rest, sides.types());
        pairs = new PairFrame(sides, build.columns, probe);
        candidates = build.ranges == null ? null : build.ranges.new Search(compiler);
    }

    @Override
    public void open(int index) {
        morsel = index;
        block = null;
        if (index < probeMorsels) {
            matching.noteProgress(morsel);
            source.open(index);
        } else {
            row = -1;
        }
    }

    @Override
    public void narrow(int column, ValueRange range, boolean nulls) {
        if (sides.passesOn(column)) {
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
                    matching.noteProbed(morsel);
                    return null;
                }
                groups = ((Ints) searching.evaluate(current)).values;
                if (candidates != null) {
                    candidates.show(current);
                }
                matching.noteProgress(morsel);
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

    private @Nullable EvaluationFrame pair(EvaluationFrame current) {
        run.checkpoint();
        int[] starts = table.starts;
        int count = starts == null
                ? pairOnce(current.rows())
                : candidates == null ? pairAll(current.rows(), starts) : pairInRange(current.rows(), candidates);
        if (testing != null && count > 0) {
            count = testing.select(pairs.show(current, true, starts != null, count), passed);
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

    private @Nullable EvaluationFrame nextKept() {
        int own = morsel;
        if (row < 0) {
            matching.complete(this::take, run);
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
