package dev.bitloom.query.internal.exec;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.rowgroup.ScanCounters;
import dev.bitloom.query.internal.exec.group.Aggregation;
import dev.bitloom.query.internal.exec.join.HashJoin;
import dev.bitloom.query.internal.exec.rows.ConcatenatedRows;
import dev.bitloom.query.internal.exec.rows.FilteredRows;
import dev.bitloom.query.internal.exec.rows.LimitedRows;
import dev.bitloom.query.internal.exec.rows.MaterializedRows;
import dev.bitloom.query.internal.exec.rows.Operator;
import dev.bitloom.query.internal.exec.rows.ProjectedRows;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.exec.rows.SeriesRows;
import dev.bitloom.query.internal.exec.rows.UnnestedRows;
import dev.bitloom.query.internal.exec.scan.ScannedRows;
import dev.bitloom.query.internal.exec.scan.SharedScan;
import dev.bitloom.query.internal.exec.sort.ExternalSort;
import dev.bitloom.query.internal.exec.window.WindowOperator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.optimize.RunOptimizer;
import dev.bitloom.query.internal.plan.Parameter;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.SharedName;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Turns the steps of a plan into rows, in one run. */
final class PlanOpener {
    final ScanCounters counters = new ScanCounters();
    final List<SharedScan> scans = new ArrayList<>();
    final List<HashJoin> joins = new ArrayList<>();

    private final Plan root;
    private final RunOptimizer optimizer;
    private final QueryRun run;
    private final Map<SharedName, BitSet> sharedNeeds = new HashMap<>();
    private final Map<SharedName, Relation> shared = new HashMap<>();
    private final Map<Parameter, Expr> values = new HashMap<>();

    PlanOpener(Plan root, RunOptimizer optimizer, QueryRun run) {
        this.optimizer = optimizer;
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

    private Relation open(Plan plan, BitSet needed) {
        return open(plan, needed, Long.MAX_VALUE);
    }

    /** Only the needed columns will be read from the result, and at most {@code first} rows. */
    private Relation open(Plan given, BitSet needed, long first) {
        Plan plan = optimizer.rewrite(given, needed);
        run.checkpoint();
        List<BitSet> needs = PlanTree.needs(plan, needed);
        return switch (plan) {
            case Plan.Scan step -> {
                scans.add(SharedScan.open(step.source(), step.filter(), needed, first, counters, run));
                yield new ScannedRows(scans.getLast());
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
            case Plan.Group step -> {
                Operator input = operator(step.input(), needs.getFirst());
                Relation groups = Aggregation.of(input, step.keys(), step.calls(), run);
                input.release();
                yield groups;
            }
            case Plan.Sort step -> {
                Operator input = operator(step.input(), needs.getFirst());
                Relation sorted = ExternalSort.of(input, step, needs.getFirst(), run);
                input.release();
                yield sorted;
            }
            case Plan.Limit(Plan input, long offset, long limit) ->
                new LimitedRows(
                        open(input, needed, offset + limit < 0 ? Long.MAX_VALUE : offset + limit),
                        offset,
                        limit,
                        input.types(),
                        needed,
                        run);
            case Plan.Product _ -> throw new IllegalStateException("Its joins have been ordered");
            case Plan.Join step -> {
                HashJoin joining = new HashJoin(step, optimizer, run);
                Relation rows = joining.open(needs, this::operator);
                joins.add(joining);
                yield rows;
            }
            case Plan.Union step ->
                new ConcatenatedRows(
                        step.inputs().stream()
                                .map(input -> branch(input, needed, first))
                                .toList(),
                        step.types());
            case Plan.Window step ->
                WindowOperator.of(operator(step.input(), needs.getFirst()), step, needs.getFirst(), needed, run);
            case Plan.Shared step -> shared(step);
            case Plan.Let step -> open(given(step.body(), step), needed);
        };
    }

    private Operator operator(Plan plan, BitSet needed) {
        return new Operator(needed, run, () -> open(plan, needed));
    }

    private Relation branch(Plan input, BitSet needed, long first) {
        return new Operator(needed, run, () -> open(input, needed, first)).setAside(input.types(), first);
    }

    private Relation shared(Plan.Shared step) {
        if (sharedNeeds.isEmpty()) {
            findNeeds(root, all(root));
        }
        Relation rows = shared.get(step.name());
        if (rows == null) {
            BitSet needed = Objects.requireNonNull(sharedNeeds.get(step.name()));
            rows = run.memory()
                    .within(
                            run.memory().sharedScope(),
                            () -> operator(step.input(), needed).stored(step.types(), Long.MAX_VALUE));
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
                        known = operator(query, all(query))
                                .onlyRow(query.types().subList(0, 1))
                                .getFirst();
                        values.put(parameter, known);
                    }
                    return known;
                },
                new IdentityHashMap<>());
    }
}
