package dev.bitloom.query.internal.exec;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.explain.PlanText;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.hash.PartitionedRows;
import dev.bitloom.query.internal.optimize.RunOptimizer;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.JoinKeys;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.scan.KeyFilter;
import dev.bitloom.query.internal.spill.RowPile;
import dev.bitloom.table.DataType;
import java.io.Writer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Runs one join. It keeps the smaller side, hands its keys to the scans of the other, and only then opens that. If the
 * kept side does not fit in memory, both are dealt out by hash and joined part by part.
 */
final class Joining {
    // Above this, keys that are all that their table has are taken to exclude too little to repay a test.
    private static final int MANY_KEYS = 1 << 15;

    private final Plan.Join join;
    private final RunOptimizer optimizer;
    private final QueryRun run;
    private final JoinKeys keys;
    private final boolean buildsLeft;
    private final List<String> filtered = new ArrayList<>();
    private String outcome = "";

    Joining(Plan.Join join, RunOptimizer optimizer, QueryRun run) {
        this.join = join;
        this.optimizer = optimizer;
        this.run = run;
        keys = JoinKeys.of(join.condition(), join.left().types().size());
        buildsLeft = optimizer.estimates().buildsLeft(join);
    }

    /** What it did, for {@code EXPLAIN ANALYZE}. */
    String outcome() {
        return outcome + (filtered.isEmpty() ? "" : "; its keys filtered " + String.join(", ", filtered));
    }

    Relation open(List<BitSet> needs, BiFunction<Plan, BitSet, Relation> opener) {
        Plan builtPlan = buildsLeft ? join.left() : join.right();
        Plan probePlan = buildsLeft ? join.right() : join.left();
        BitSet builtNeeds = needs.get(buildsLeft ? 0 : 1);
        BitSet probeNeeds = needs.get(buildsLeft ? 1 : 0);
        List<Expr> builtKeys = buildsLeft ? keys.left() : keys.right();
        CarriedColumns built =
                new CarriedColumns(opener.apply(builtPlan, builtNeeds), builtPlan.types(), builtKeys, builtNeeds);
        RowPile kept = built.pile(run);
        List<DataType> types = Stream.concat(join.left().types().stream(), join.right().types().stream())
                .toList();
        JoinSides sides =
                new JoinSides(join.kind(), buildsLeft, join.left().types().size(), types, keys, built);
        Relation probe = opener.apply(
                join.kind().dropsUnmatched(!buildsLeft) ? narrowed(probePlan, sides, kept, builtPlan) : probePlan,
                probeNeeds);
        boolean fits = builtKeys.isEmpty()
                || run.settings().spillLimit() == 0
                || weight(kept) <= PartitionedRows.workable(run)
                || (!kept.store().hasSpilled() && weight(kept) <= run.memoryLimit() / 5 && run.hasRoom(0));
        outcome = join.kind().name().toLowerCase(Locale.ROOT) + " join kept " + kept.rows() + " rows"
                + (fits ? "" : " in parts");
        Relation rows = fits
                ? new JoinedRows(sides, kept, probe, run.account(), run).probeAhead()
                : inParts(sides, kept, new CarriedColumns(probe, probePlan.types(), sides.probeKeys(), probeNeeds));
        kept.takeAll().store().close();
        return rows;
    }

    private static long weight(RowPile kept) {
        return kept.bytes() + 16 * kept.rows();
    }

    private Plan narrowed(Plan probe, JoinSides sides, RowPile kept, Plan builtPlan) {
        if (kept.rows() == 0) {
            return new Plan.Constant(probe.types(), new Batch(0, new Values[0]));
        }
        Plan narrowed = probe;
        for (int key = keys.withNulls().nextClearBit(0);
                key < keys.left().size();
                key = keys.withNulls().nextClearBit(key + 1)) {
            int column = key;
            Expr own = (buildsLeft ? keys.left() : keys.right()).get(key);
            KeyFilter[] filter = new KeyFilter[1];
            narrowed = optimizer.filterByJoinKey(narrowed, sides.probeKeys().get(key), (scan, scanned) -> {
                if (filter[0] == null) {
                    boolean selective = kept.rows() < MANY_KEYS
                            || kept.rows()
                                    < 0.8
                                            * optimizer
                                                    .estimates()
                                                    .spread(builtPlan, own)
                                                    .rows();
                    filter[0] = new KeyFilter(kept, column, selective);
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

    private Relation inParts(JoinSides sides, RowPile kept, CarriedColumns probe) {
        PartitionedRows.Router router = PartitionedRows.byHash(probe.keyCount, 0);
        PartitionedRows built = PartitionedRows.consuming(kept, router);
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
        return parts(sides, built, probing, probe, 0);
    }

    private Relation parts(
            JoinSides sides, PartitionedRows built, PartitionedRows probing, CarriedColumns probe, int depth) {
        DeferredRows.Maker maker = (part, account, onDone) -> {
            if (!PartitionedRows.isTooLarge(built.pile(part), depth)) {
                return new JoinedRows(sides, built.pile(part), new PiledRows(probing.pile(part), probe), account, run);
            }
            PartitionedRows.Router router = PartitionedRows.byHash(probe.keyCount, depth + 1);
            PartitionedRows finerBuilt = PartitionedRows.of(built.pile(part), router);
            onDone.accept(finerBuilt::close);
            PartitionedRows finerProbing = PartitionedRows.of(probing.pile(part), router);
            onDone.accept(finerProbing::close);
            return parts(sides, finerBuilt, finerProbing, probe, depth + 1);
        };
        Relation any = new PiledRows(probing.pile(0), probe);
        return new DeferredRows(
                PartitionedRows.COUNT,
                maker,
                _ -> -1,
                column -> sides.facts(column, any),
                () -> any.estimateRows() * PartitionedRows.COUNT,
                run);
    }
}
