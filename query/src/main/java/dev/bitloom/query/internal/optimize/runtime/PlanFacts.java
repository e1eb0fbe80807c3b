package dev.bitloom.query.internal.optimize.runtime;

import dev.bitloom.internal.rowgroup.ScanCounters;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.exec.scan.SharedScan;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** What the statistics of one run prove of the values in a plan. Unlike {@link PlanEstimates}, it never guesses. */
public final class PlanFacts {
    private final QueryRun run;
    private final Map<PlanSource, Map<Integer, SharedScan>> scans = new IdentityHashMap<>();
    private final Map<Plan, Map<Expr, Fact>> known = new IdentityHashMap<>();

    private record Fact(ValueProperties values, boolean fails) {}

    PlanFacts(QueryRun run) {
        this.run = run;
    }

    /** A scan of all rows of one column. */
    public SharedScan column(PlanSource source, int column) {
        return scans.computeIfAbsent(source, _ -> new HashMap<>()).computeIfAbsent(column, _ -> {
            BitSet read = new BitSet();
            read.set(column);
            return SharedScan.open(source, Expr.TRUE, read, Long.MAX_VALUE, new ScanCounters(), run);
        });
    }

    /** What holds for an expression over the columns of a step. */
    public ValueProperties of(Plan plan, Expr value) {
        return fact(plan, value).values;
    }

    /** Whether computing it for all rows of the step may fail, also in a projection that it reads. */
    public boolean canFail(Plan plan, Expr value) {
        return fact(plan, value).fails;
    }

    private Fact fact(Plan plan, Expr value) {
        Map<Expr, Fact> ofStep = known.computeIfAbsent(plan, _ -> new HashMap<>());
        Fact fact = ofStep.get(value);
        if (fact == null) {
            fact = value.isColumn() ? ofColumn(plan, value) : ofComputed(plan, value);
            ofStep.put(value, fact);
        }
        return fact;
    }

    private Fact ofComputed(Plan plan, Expr value) {
        List<ValueProperties> arguments = new ArrayList<>();
        boolean fails = value.form() == Expr.Form.DEFERRED;
        for (Expr argument : value.arguments()) {
            arguments.add(of(plan, argument));
            fails |= canFail(plan, argument);
        }
        fails |= value.form() == Expr.Form.CALL
                && value.operation().has(Operation.FAILS)
                && ValueProperties.atCorners(value, arguments) == null;
        return new Fact(ValueProperties.from(value, arguments), fails);
    }

    private Fact ofColumn(Plan plan, Expr column) {
        int index = column.index();
        Fact unknown = new Fact(ValueProperties.unknown(column.type()), false);
        if (plan instanceof Plan.Scan scan) {
            return new Fact(column(scan.source(), index).facts(index), false);
        }
        if (plan instanceof Plan.Project step) {
            return fact(step.input(), step.columns().get(index));
        }
        if (plan instanceof Plan.Group step) {
            int keys = step.keys().size();
            return index < keys
                    ? fact(step.input(), step.keys().get(index))
                    : new Fact(
                            new ValueProperties(
                                    unknown.values.range(),
                                    !PrimitiveAggregate.in(step.calls().get(index - keys))
                                            .adds(),
                                    null),
                            false);
        }
        if (plan instanceof Plan.Union step) {
            Fact all = fact(step.inputs().getFirst(), column);
            for (Plan input : step.inputs()) {
                all = new Fact(all.values.union(of(input, column)), all.fails || canFail(input, column));
            }
            return all;
        }
        if (!(PlanTree.origin(plan, column) instanceof PlanTree.Origin(Plan input, Expr own))) {
            return unknown;
        }
        Fact fact = fact(input, own);
        boolean padded = plan instanceof Plan.Join join
                && (join.kind() == JoinKind.FULL
                        || (join.kind() == JoinKind.LEFT
                                && index >= join.left().types().size()));
        return padded
                ? new Fact(new ValueProperties(fact.values.range(), true, fact.values.dictionary()), fact.fails)
                : fact;
    }
}
