package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.exec.scan.ScannedRows;
import dev.bitloom.query.internal.exec.scan.SharedScan;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.optimize.runtime.PlanFacts;
import dev.bitloom.query.internal.plan.EqualColumns;
import dev.bitloom.query.internal.plan.JoinKeys;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.JoinKind;
import dev.bitloom.table.DataType;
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
    private static final double NANOS_PER_ROW = 1.5;
    private static final long MAX_SPAN = 1 << 28;

    private final PlanFacts facts;
    private final QueryRun run;
    private final Map<SharedScan, Boolean> verdicts = new HashMap<>();

    /** That a column of a table has no null and no value twice. */
    record Claim(SharedScan scan, int column, ValueRange range) {
        /** Whether the column then has every value of its range. */
        boolean isDense() {
            return range.max() - range.min() + 1 == scan.estimateRows();
        }
    }

    public UniqueKeys(PlanFacts facts, QueryRun run) {
        this.facts = facts;
        this.run = run;
    }

    /** The claim for a column, unless its statistics speak against it or its values lie too far apart for a bitmap. */
    @Nullable
    Claim claim(Plan.Scan table, int column) {
        SharedScan scan = facts.column(table.source(), column);
        ValueProperties known = scan.facts(column);
        if (known.nullable() || !(known.range() instanceof ValueRange range) || !verdicts.getOrDefault(scan, true)) {
            return null;
        }
        long span = range.max() - range.min();
        long rows = scan.estimateRows();
        boolean fits = span < Math.min(Math.min(MAX_SPAN, run.allowance(Allowance.KEY_FILTER) * Byte.SIZE), 64 * rows);
        return fits && rows > 0 && span >= rows - 1 ? new Claim(scan, column, range) : null;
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
        List<DataType> types = scan.types();
        for (int column : Bitmaps.positions(columns)) {
            // Of several candidates, the one with the fewest gaps is the likeliest key.
            if (Values.of(types.get(column)) instanceof Ints
                    && claim(scan, column) instanceof Claim claim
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
            rows += verdicts.containsKey(claim.scan) ? 0 : (double) claim.scan.estimateRows();
        }
        return NANOS_PER_ROW * rows;
    }

    boolean hold(List<Claim> claims) {
        return claims.stream().allMatch(claim -> verdicts.computeIfAbsent(claim.scan, _ -> isUnique(claim)));
    }

    private boolean isUnique(Claim claim) {
        BitSet read = new BitSet();
        read.set(claim.column);
        long[] seen = new long[(int) (claim.range.max() - claim.range.min() >>> 6) + 1];
        Relation.Reader reader = new ScannedRows(claim.scan, read, Long.MAX_VALUE, run).reader();
        long rows = 0;
        boolean unique = true;
        for (int morsel = 0; unique && morsel < claim.scan.morsels(); morsel++) {
            reader.open(morsel);
            for (EvaluationFrame block; unique && (block = reader.next()) != null; rows += block.rows()) {
                unique = areNew((Ints) block.column(claim.column), claim.range, seen);
            }
        }
        reader.close();
        return unique && rows == claim.scan.estimateRows();
    }

    private static boolean areNew(Ints keys, ValueRange range, long[] seen) {
        long min = range.min();
        long span = range.max() - min;
        long repeats = 0;
        for (int row = 0; row < keys.size; row++) {
            long bit = keys.values[row] - min;
            if (Long.compareUnsigned(bit, span) > 0) {
                return false;
            }
            repeats |= seen[(int) (bit >>> 6)] & 1L << bit;
            seen[(int) (bit >>> 6)] |= 1L << bit;
        }
        return repeats == 0 && !keys.hasNulls && !keys.wide;
    }
}
