package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.query.internal.exec.scan.SharedScan;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.optimize.runtime.PlanEstimates;
import dev.bitloom.query.internal.optimize.runtime.PlanFacts;
import dev.bitloom.query.internal.plan.EqualColumns;
import dev.bitloom.query.internal.plan.JoinKeys;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proves that some columns tell the rows of a step apart. Tables declare no keys, so columns of a table count as one only
 * once this run has read them and found no value twice.
 */
public final class UniqueKeys {
    // Hashing is priced at three times its cost, since a repeat may turn up late.
    private static final double HASH_NANOS = 45;
    private static final long MAX_HASHED_ROWS = 1 << 24;

    private final PlanFacts facts;
    private final QueryRun run;
    private final Map<Claim, Boolean> verdicts = new HashMap<>();

    /**
     * That no two rows of a table agree in some columns.
     *
     * @param range that of a single column without nulls that suits a bitmap, or else null
     */
    record Claim(Plan.Scan table, BitSet columns, @Nullable ValueRange range, long rows) {}

    public UniqueKeys(PlanFacts facts, QueryRun run) {
        this.facts = facts;
        this.run = run;
    }

    /** What must hold for no two rows to agree in these columns, or null if that cannot be shown. */
    @Nullable
    List<Claim> claims(Plan plan, BitSet columns) {
        return switch (plan) {
            case Plan.Scan scan -> ofTable(scan, columns);
            case Plan.Group group -> columns.nextClearBit(0) >= group.keys().size() ? List.of() : null;
            case Plan.Project step ->
                claims(
                        step.input(),
                        plain(columns.stream().mapToObj(step.columns()::get).toList()));
            case Plan.Filter _, Plan.Sort _, Plan.Limit _, Plan.Window _, Plan.Shared _ -> ofFirstInput(plan, columns);
            case Plan.Product step -> ofInnerJoin(step, columns);
            case Plan.Join step ->
                step.kind() == JoinKind.LEFT
                        ? ofLeftJoin(step, columns)
                        : step.kind().pairs() ? null : ofFirstInput(plan, columns);
            case Plan.Constant _, Plan.Series _, Plan.Unnest _, Plan.Union _, Plan.Let _ -> null;
        };
    }

    /** The columns that stand among some expressions as they are. */
    static BitSet plain(List<Expr> expressions) {
        BitSet columns = new BitSet();
        for (Expr expr : expressions) {
            if (expr.bare().isColumn()) {
                columns.set(expr.bare().index());
            }
        }
        return columns;
    }

    /** No claim is made that statistics speak against, or that has failed before. */
    private @Nullable List<Claim> ofTable(Plan.Scan scan, BitSet columns) {
        Plan.Scan table = new Plan.Scan(scan.source(), "", Expr.TRUE);
        Claim best = null;
        double leastValues = Double.POSITIVE_INFINITY;
        double combinations = 1;
        long rows = 0;
        for (int column : Bitmaps.positions(columns)) {
            SharedScan all = facts.column(scan.source(), column);
            ValueProperties known = all.facts(column);
            double values = PlanEstimates.values(known);
            rows = all.estimateRows();
            combinations *= values + (known.nullable() ? 1 : 0);
            BitSet alone = new BitSet();
            alone.set(column);
            Claim claim = new Claim(table, alone, TableKeys.rangeOf(scan, column, facts, run), rows);
            // Of several candidates, the one with the fewest gaps is the likeliest key.
            if (claim.range != null
                    && !known.nullable()
                    && values >= rows
                    && values < leastValues
                    && verdicts.getOrDefault(claim, true)) {
                best = claim;
                leastValues = values;
            }
        }
        if (best != null) {
            return List.of(best);
        }
        Claim hashed = new Claim(table, (BitSet) columns.clone(), null, rows);
        boolean fits = rows > 0
                && rows < Math.min(MAX_HASHED_ROWS, run.allowance(Allowance.JOIN_BUILD) / DistinctHashes.ROW_BYTES);
        return fits && combinations >= rows && verdicts.getOrDefault(hashed, true) ? List.of(hashed) : null;
    }

    private @Nullable List<Claim> ofFirstInput(Plan plan, BitSet columns) {
        Plan input = PlanTree.inputs(plan).getFirst();
        return claims(input, columns.get(0, input.types().size()));
    }

    /** Once the row of one input is settled, so are all its columns, and those of other inputs that equal them. */
    private @Nullable List<Claim> ofInnerJoin(Plan.Product product, BitSet columns) {
        List<List<Expr>> equal = new EqualColumns(product.condition()).sets();
        JoinInputs inputs = JoinInputs.of(product);
        BitSet settled = (BitSet) columns.clone();
        BitSet done = new BitSet();
        List<Claim> all = new ArrayList<>();
        for (int i = 0; i < inputs.size(); i = done.nextClearBit(i + 1)) {
            for (List<Expr> set : equal) {
                if (plain(set).intersects(settled)) {
                    settled.or(plain(set));
                }
            }
            if (claims(inputs.get(i), settled.get(inputs.start(i), inputs.end(i))) instanceof List<Claim> own) {
                all.addAll(own);
                settled.set(inputs.start(i), inputs.end(i));
                done.set(i);
                i = -1;
            }
        }
        return done.cardinality() == inputs.size() ? all : null;
    }

    private @Nullable List<Claim> ofLeftJoin(Plan.Join join, BitSet columns) {
        List<Claim> left = ofFirstInput(join, columns);
        List<Claim> right = left == null ? null : ofMatches(join);
        return left == null || right == null
                ? null
                : Stream.concat(left.stream(), right.stream()).toList();
    }

    /** What must hold for each left row to have one match at most. */
    @Nullable
    List<Claim> ofMatches(Plan.Join join) {
        return claims(
                join.right(),
                plain(JoinKeys.of(join.condition(), join.left().types().size()).right()));
    }

    /** The nanoseconds that {@link #hold} will take. */
    double cost(List<Claim> claims) {
        double nanos = 0;
        for (Claim claim : claims) {
            double each =
                    claim.range == null ? HASH_NANOS * (1 + claim.columns.cardinality()) : TableKeys.NANOS_PER_ROW;
            nanos += verdicts.containsKey(claim) ? 0 : each * claim.rows;
        }
        return nanos;
    }

    boolean hold(List<Claim> claims) {
        return claims.stream().allMatch(claim -> verdicts.computeIfAbsent(claim, this::check));
    }

    private boolean check(Claim claim) {
        return claim.range == null
                ? DistinctHashes.prove(claim.table, claim.columns, claim.rows, run)
                : TableKeys.read(claim.table, claim.columns.length() - 1, claim.range, run)
                        .areUnique();
    }
}
