package dev.bitloom.query.internal.exec;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.rowgroup.ScanCounters;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.plan.FieldPushDown;
import dev.bitloom.query.internal.plan.Parameter;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.scan.SharedScan;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the steps of a plan into rows, in one run. */
final class PlanOpener {
    final ScanCounters counters = new ScanCounters();
    final List<SharedScan> scans = new ArrayList<>();
    final List<Joining> joins = new ArrayList<>();

    private final Plan root;
    private final QueryRun run;
    private final Map<Object, BitSet> sharedNeeds = new HashMap<>();
    private final Map<Object, Relation> shared = new HashMap<>();
    private final Map<Parameter, Expr> values = new HashMap<>();
    private @Nullable PlanEstimates estimates;

    PlanOpener(Plan root, QueryRun run) {
        this.root = root;
        this.run = run;
    }

    private static BitSet all(Plan plan) {
        BitSet all = new BitSet();
        all.set(0, plan.types().size());
        return all;
    }

    Relation open() {
        return open(root, all(root));
    }

    private PlanEstimates estimates() {
        estimates = estimates == null ? new PlanEstimates(run) : estimates;
        return estimates;
    }

    private Relation open(Plan plan, BitSet needed) {
        return open(plan, needed, Long.MAX_VALUE);
    }

    /** Only the needed columns may be read from the result, and only its first rows. */
    private Relation open(Plan given, BitSet needed, long first) {
        Plan plan = FieldPushDown.apply(given);
        run.checkpoint();
        List<BitSet> needs = PlanTree.needs(plan, needed);
        return switch (plan) {
            case Plan.Scan step -> {
                scans.add(scan(step, needed, first, counters, run));
                yield new ScannedRows(scans.getLast(), needed, first, run);
            }
            case Plan.Constant(List<DataType> types, Batch batch) ->
                new MaterializedRows(types, column -> ValueProperties.unknown(types.get(column)), run)
                        .add(batch, null, batch.rows());
            case Plan.Unnest step ->
                new UnnestedRows(
                        open(step.input(), needs.getFirst()),
                        step,
                        step.input().types().size());
            case Plan.Series step -> new SeriesRows(step, run);
            case Plan.Filter(Plan input, Expr condition) ->
                new FilteredRows(open(input, needs.getFirst()), condition, input.types());
            case Plan.Project step -> new ProjectedRows(open(step.input(), needs.getFirst()), step.columns());
            case Plan.Group step -> group(step, open(step.input(), needs.getFirst()), needed);
            case Plan.Sort step -> {
                Relation input = open(step.input(), needs.getFirst());
                Relation sorted = Sorting.of(input, step, needs.getFirst(), run);
                input.release();
                yield sorted;
            }
            case Plan.Limit(Plan input, long offset, long limit) ->
                new LimitedRows(
                        open(input, needed, offset + limit < 0 ? Long.MAX_VALUE : offset + limit),
                        offset,
                        limit,
                        input.types(),
                        run);
            case Plan.Product step -> open(estimates().ordered(step), needed);
            case Plan.Join step -> {
                Joining joining = new Joining(step, estimates(), run);
                Relation rows = joining.open(needs, this::open);
                joins.add(joining);
                yield rows;
            }
            case Plan.Union step ->
                new ConcatenatedRows(
                        step.inputs().stream()
                                .map(input -> open(input, needed, first))
                                .toList(),
                        step.types());
            case Plan.Window step ->
                Windowing.of(open(step.input(), needs.getFirst()), step, needs.getFirst(), needed, run);
            case Plan.Shared step -> shared(step);
            case Plan.Let step -> open(given(step.body(), step), needed);
        };
    }

    static SharedScan scan(Plan.Scan scan, BitSet output, long first, ScanCounters counters, QueryRun run) {
        BitSet read = scan.filter().columns();
        read.or(output);
        ScanRequest request = new ScanRequest(
                Bitmaps.positions(read),
                scan.filter().equals(Expr.TRUE) ? first : Long.MAX_VALUE,
                run.memoryLimit() / 4,
                true,
                counters);
        return new SharedScan(
                scan.source().open(request, run), scan.source().schema(), scan.filter(), read, run, counters);
    }

    private Relation group(Plan.Group group, Relation input, BitSet needed) {
        List<Expr> used = new ArrayList<>();
        List<Expr> places = PlanTree.columns(group, 0, group.keys().size());
        for (Expr call : group.calls()) {
            places.add(Expr.column(group.keys().size() + used.size(), call.type()));
            if (needed.get(places.size() - 1)) {
                used.add(call);
            }
        }
        Relation groups = Aggregation.of(input, group.keys(), used, run);
        input.release();
        return used.size() == group.calls().size() ? groups : new ProjectedRows(groups, places);
    }

    private Relation shared(Plan.Shared step) {
        if (sharedNeeds.isEmpty()) {
            findNeeds(root, all(root));
        }
        Relation rows = shared.get(step.name());
        if (rows == null) {
            BitSet needed = Objects.requireNonNull(sharedNeeds.get(step.name()));
            CarriedColumns carried = new CarriedColumns(open(step.input(), needed), step.types(), List.of(), needed);
            rows = new PiledRows(carried.pile(run), carried);
            carried.input.release();
            shared.put(step.name(), rows);
        }
        return rows;
    }

    /** Shared rows must have the columns of all their readers. */
    private void findNeeds(Plan plan, BitSet needed) {
        if (plan instanceof Plan.Shared step) {
            BitSet before = sharedNeeds.get(step.name());
            BitSet after = (BitSet) needed.clone();
            after.or(before == null ? needed : before);
            if (after.equals(sharedNeeds.put(step.name(), after))) {
                return;
            }
        }
        Iterator<BitSet> needs = PlanTree.needs(plan, needed).iterator();
        PlanTree.inputs(plan).forEach(input -> findNeeds(input, needs.next()));
    }

    /** The plan with constants for its parameters, each of which is computed when it is first met. */
    private Plan given(Plan plan, Plan.Let let) {
        return PlanTree.given(
                plan,
                parameter -> {
                    Expr known = values.get(parameter);
                    if (known == null) {
                        Plan query = given(let.values().get(parameter.number()), let);
                        OrderedBlockReader rows = new OrderedBlockReader(open(query, all(query)), run);
                        Values value = Values.of(query.types().getFirst());
                        value.append(Objects.requireNonNull(rows.next()).column(0), 0, 1);
                        rows.close();
                        known = Expr.constant(query.types().getFirst(), value, false);
                        values.put(parameter, known);
                    }
                    return known;
                },
                new IdentityHashMap<>());
    }
}
