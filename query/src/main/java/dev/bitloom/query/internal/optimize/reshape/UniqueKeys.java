package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.query.internal.exec.scan.SharedScan;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueRange;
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
 * Proves that some columns tell the rows of a step apart. Tables declare no keys, so a column of a table counts as one only
 * once this run has read it and found no value twice.
 */
public final class UniqueKeys {
    private final PlanFacts facts;
    private final QueryRun run;
    private final Map<Claim, Boolean> verdicts = new HashMap<>();

    /** That a column of a table, which has no nulls, has no value twice. */
    record Claim(Plan.Scan table, int column, ValueRange range, long rows) {}

    public UniqueKeys(PlanFacts facts, QueryRun run) {
        this.facts = facts;
        this.run = run;
    }

    /** The claim for a column, unless its statistics speak against it or its values lie too far apart for a bitmap. */
    private @Nullable Claim claim(Plan.Scan table, int column) {
        if (!(TableKeys.rangeOf(table, column, facts, run) instanceof ValueRange range)) {
            return null;
        }
        SharedScan scan = facts.column(table.source(), column);
        Claim claim = new Claim(new Plan.Scan(table.source(), "", Expr.TRUE), column, range, scan.estimateRows());
        return !scan.facts(column).nullable()
                        && range.max() - range.min() >= claim.rows - 1
                        && verdicts.getOrDefault(claim, true)
                ? claim
                : null;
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

    private @Nullable List<Claim> ofTable(Plan.Scan scan, BitSet columns) {
        Claim best = null;
        for (int column : Bitmaps.positions(columns)) {
            // Of several candidates, the one with the fewest gaps is the likeliest key.
            if (claim(scan, column) instanceof Claim claim
                    && (best == null || claim.range.max() - claim.range.min() < best.range.max() - best.range.min())) {
                best = claim;
            }
        }
        return best == null ? null : List.of(best);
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
        double rows = 0;
        for (Claim claim : claims) {
            rows += verdicts.containsKey(claim) ? 0 : (double) claim.rows;
        }
        return TableKeys.NANOS_PER_ROW * rows;
    }

    boolean hold(List<Claim> claims) {
        return claims.stream()
                .allMatch(claim -> verdicts.computeIfAbsent(
                        claim,
                        _ -> TableKeys.read(claim.table, claim.column, claim.range, run)
                                .areUnique()));
    }
}
