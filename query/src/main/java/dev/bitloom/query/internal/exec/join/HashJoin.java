package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.rows.CarriedColumns;
import dev.bitloom.query.internal.exec.rows.DeferredRows;
import dev.bitloom.query.internal.exec.rows.Operator;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.exec.rows.StoredRows;
import dev.bitloom.query.internal.exec.scan.KeyFilter;
import dev.bitloom.query.internal.explain.PlanText;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.hash.PartitionedRows;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.optimize.RunOptimizer;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.JoinKeys;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.spill.SpillableRows;
import dev.bitloom.table.DataType;
import java.io.Writer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Runs one join. It reads the smaller side as the build side, hands its keys to the scans of the probe side, and only
 * then opens that. If the
 * build side does not fit in memory, both are dealt out by hash and joined part by part.
 */
public final class HashJoin {
    // A larger build side filters the probe side only by its range, unless it has lost a good part of its table's rows:
    // it would exclude too few rows to repay testing each key.
    private static final int MANY_KEYS = 1 << 15;
    // Each filter takes a pass over the build side, and after a few there is little left to exclude.
    private static final int MOST_FILTERS = 8;

    private final Plan.Join join;
    private final RunOptimizer optimizer;
    private final QueryRun run;
    private final JoinKeys keys;
    private final boolean buildsLeft;
    private final List<String> filtered = new ArrayList<>();
    private String outcome = "";

    public HashJoin(Plan.Join join, RunOptimizer optimizer, QueryRun run) {
        this.join = join;
        this.optimizer = optimizer;
        this.run = run;
        keys = JoinKeys.of(join.condition(), join.left().types().size());
        buildsLeft = optimizer.estimates().buildsLeft(join);
    }

    /** What it did, for {@code EXPLAIN ANALYZE}. */
    public String outcome() {
        return outcome + (filtered.isEmpty() ? "" : "; its keys filtered " + String.join(", ", filtered));
    }

    public Relation open(List<BitSet> needs, BiFunction<Plan, BitSet, Operator> opener) {
        Plan buildPlan = buildsLeft ? join.left() : join.right();
        Plan probePlan = buildsLeft ? join.right() : join.left();
        BitSet buildNeeds = needs.get(buildsLeft ? 0 : 1);
        BitSet probeNeeds = needs.get(buildsLeft ? 1 : 0);
        List<Expr> buildKeys = buildsLeft ? keys.left() : keys.right();
        RangeTerms ranges = keys.rest().equals(Expr.TRUE)
                ? RangeTerms.NONE
                : RangeTerms.of(keys.rest(), join.left().types().size(), buildsLeft);
        List<Expr> stored = new ArrayList<>(buildKeys);
        stored.addAll(ranges.build());
        Operator building = opener.apply(buildPlan, buildNeeds);
        CarriedColumns build = new CarriedColumns(building, buildPlan.types(), stored, buildNeeds);
        SpillableRows buildInput = build.store(run);
        building.release();
        List<DataType> types = Stream.concat(join.left().types().stream(), join.right().types().stream())
                .toList();
        JoinSides sides =
                new JoinSides(join.kind(), buildsLeft, join.left().types().size(), types, keys, ranges, build);
        Operator probe = opener.apply(
                join.kind().dropsUnmatched(!buildsLeft) ? narrowed(probePlan, sides, buildInput, buildPlan) : probePlan,
                probeNeeds);
        boolean fits = buildKeys.isEmpty()
                || run.settings().spillLimit() == 0
                || weight(buildInput) <= run.allowance(Allowance.PARTITION)
                || (!buildInput.store().hasSpilled()
                        && weight(buildInput) <= run.allowance(Allowance.JOIN_BUILD)
                        && run.memory().hasRoom(0));
        outcome = join.kind().name().toLowerCase(Locale.ROOT) + " join kept " + buildInput.rows() + " rows"
                + (fits ? "" : " in parts");
        Relation rows = fits
                ? new JoinedRows(
                                sides,
                                new BuildSide(sides, buildInput, run.memory().account(), true, run),
                                probe,
                                run)
                        .probeAhead()
                : inParts(
                        sides, buildInput, new CarriedColumns(probe, probePlan.types(), sides.probeKeys(), probeNeeds));
        buildInput.takeAll().store().close();
        if (!fits || sides.givesBuildOnly()) {
            probe.release();
        }
        return rows;
    }

    private static long weight(SpillableRows buildInput) {
        return buildInput.bytes() + 24 * buildInput.rows();
    }

    private Plan narrowed(Plan probe, JoinSides sides, SpillableRows buildInput, Plan buildPlan) {
        if (buildInput.rows() == 0) {
            return Plan.empty(probe.types());
        }
        Plan narrowed = probe;
        for (int key = keys.withNulls().nextClearBit(0);
                key < Math.min(MOST_FILTERS, keys.left().size());
                key = keys.withNulls().nextClearBit(key + 1)) {
            int column = key;
            Expr own = (buildsLeft ? keys.left() : keys.right()).get(key);
            // A filter would read and hash each string just before the join does the same.
            boolean testedNext = own.kind() == DataType.Kind.STRING && PlanTree.isCheap(probe);
            KeyFilter[] filter = new KeyFilter[1];
            narrowed = optimizer.filterByJoinKey(narrowed, sides.probeKeys().get(key), (scan, scanned) -> {
                if (filter[0] == null) {
                    boolean selective = buildInput.rows() < MANY_KEYS
                            || buildInput.rows()
                                    < 0.8
                                            * optimizer
                                                    .estimates()
                                                    .spread(buildPlan, own)
                                                    .rows();
                    filter[0] = new KeyFilter(buildInput, column, selective && !testedNext);
                }
                Expr condition = filter[0].on(scanned);
                if (condition.equals(Expr.TRUE)) {
                    return scan;
                }
                filtered.add(PlanText.column(scan, scanned));
                return scan.withFilter(Conjuncts.both(scan.filter(), condition));
            });
        }
        return narrowed;
    }

    private Relation inParts(JoinSides sides, SpillableRows buildInput, CarriedColumns probe) {
        PartitionedRows.Router router = PartitionedRows.byHash(probe.keyCount, 0);
        PartitionedRows build = PartitionedRows.consuming(buildInput, router);
        PartitionedRows probing = new PartitionedRows(probe.template(), run);
        probe.collect(run, () -> {
            PartitionedRows.Writer writer = probing.new Writer(router);
            return new CarriedColumns.Sink() {
                @Override
                public void add(int morsel, Values[] columns, int count) {
                    writer.add(columns, count);
                }

                @Override
                public void close() {
                    writer.close();
                }
            };
        });
        return parts(sides, build, probing, probe, 0);
    }

    private Relation parts(
            JoinSides sides, PartitionedRows build, PartitionedRows probing, CarriedColumns probe, int depth) {
        DeferredRows.Maker maker = (part, account, onDone) -> {
            SpillableRows rows = build.partition(part);
            // A partition that is still too large after it was split again owes its size to a few keys.
            if (depth == 1
                    && PartitionedRows.isTooLarge(rows, depth)
                    && BuildRowFilter.apply(sides, rows) instanceof SpillableRows fewer) {
                onDone.accept(fewer.store()::close);
                rows = fewer;
            }
            if (!PartitionedRows.isTooLarge(rows, depth)) {
                return new JoinedRows(
                        sides,
                        new BuildSide(sides, rows, account, false, run),
                        new StoredRows(probing.partition(part), probe),
                        run);
            }
            PartitionedRows.Router router = PartitionedRows.byHash(probe.keyCount, depth + 1);
            PartitionedRows finerBuild = PartitionedRows.of(rows, router);
            onDone.accept(finerBuild::close);
            PartitionedRows finerProbe = PartitionedRows.of(probing.partition(part), router);
            onDone.accept(finerProbe::close);
            return parts(sides, finerBuild, finerProbe, probe, depth + 1);
        };
        Relation any = new StoredRows(probing.partition(0), probe);
        return new DeferredRows(
                PartitionedRows.COUNT,
                maker,
                _ -> -1,
                column -> sides.facts(column, any),
                () -> any.estimateRows() * PartitionedRows.COUNT,
                run);
    }
}
