package dev.bitloom.query.internal.expr;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import org.jspecify.annotations.Nullable;

/**
 * CASE. A short one on integers is computed for the whole block and blended, unless that fails for some row, which
 * may not be one that reaches the part. Otherwise each part that can fail sees only the rows that reach it.
 */
final class CaseEvaluator extends Evaluator {
    // Beyond this many branches, most of a blend's work would be thrown away.
    private static final int MAX_BLENDED = 9;

    private final Evaluator[] parts;
    private final @Nullable SubFrame[] narrowed;
    private boolean blendable;
    private final Values out;
    private final Ints known = new Ints();
    private int[] open = {};
    private int[] taken = {};

    CaseEvaluator(Expr expr, ExprCompiler compiler) {
        parts = new Evaluator[expr.arguments().size()];
        narrowed = new SubFrame[parts.length];
        out = Values.of(expr.type());
        compiler.watch(out);
        boolean safe = parts.length <= MAX_BLENDED && out instanceof Ints;
        for (int i = 0; i < parts.length; i++) {
            Expr part = expr.argument(i);
            boolean guarded = i > 0 && (part.fails() || parts.length > MAX_BLENDED);
            parts[i] = (guarded ? compiler.branch() : compiler).compile(part);
            narrowed[i] = guarded ? compiler.subFrame() : null;
            safe &= !guarded || cheap(part);
        }
        blendable = safe;
    }

    @Override
    Values compute(EvaluationFrame rows) {
        out.reset(rows.rows());
        try {
            if (blendable && blend(rows, (Ints) out)) {
                return out;
            }
        } catch (BitloomException forSomeRow) {
            QueryErrors.rethrowUnlessOfValue(forSomeRow);
            blendable = false;
        }
        out.reset(rows.rows());
        route(rows);
        return out;
    }

    private static boolean cheap(Expr part) {
        return part.size() < 100
                && part.kind() != DataType.Kind.STRING
                && part.arguments().stream().allMatch(CaseEvaluator::cheap);
    }

    private boolean blend(EvaluationFrame rows, Ints result) {
        Ints rest = (Ints) parts[parts.length - 1].evaluate(rows);
        for (int i = parts.length - 3; i >= 0; i -= 2) {
            Ints condition = (Ints) parts[i].evaluate(rows);
            Ints chosen = (Ints) parts[i + 1].evaluate(rows);
            if (rest.wide || chosen.wide) {
                return false;
            }
            blend(condition, chosen, rest, result);
            result.bound(Math.min(chosen.min, rest.min), Math.max(chosen.max, rest.max));
            rest = result;
        }
        return true;
    }

    private void blend(Ints condition, Ints chosen, Ints rest, Ints result) {
        int count = result.size;
        if (condition.hasNulls) {
            known.reset(count);
            Kernels.BEST.select(condition.values, count, condition.validity, 0, known.values);
        }
        blend((condition.hasNulls ? known : condition).values, chosen.values, rest.values, result.values, count);
        if (chosen.hasNulls || rest.hasNulls) {
            long[] truth = new long[Bitmaps.words(count)];
            TrueRows.truth(condition, truth);
            for (int i = 0; i < truth.length; i++) {
                result.validity[i] = truth[i] & (chosen.hasNulls ? chosen.validity[i] : -1)
                        | ~truth[i] & (rest.hasNulls ? rest.validity[i] : -1);
            }
            result.hasNulls = true;
        }
    }

    private static void blend(long[] condition, long[] chosen, long[] rest, long[] result, int count) {
        for (int row = 0; row < count; row++) {
            long mask = -condition[row];
            result[row] = chosen[row] & mask | rest[row] & ~mask;
        }
    }

    private void route(EvaluationFrame rows) {
        int left = rows.rows();
        if (open.length < left) {
            open = new int[left];
            taken = new int[left];
        }
        for (int row = 0; row < left; row++) {
            open[row] = row;
        }
        for (int i = 0; i + 1 < parts.length && left > 0; i += 2) {
            Ints condition = (Ints) part(i, rows, open, left);
            boolean whole = narrowed[i] == null;
            int count = 0;
            int kept = 0;
            for (int j = 0; j < left; j++) {
                int row = open[j];
                int at = whole ? row : j;
                int yes = condition.isNull(at) ? 0 : (int) condition.values[at];
                taken[count] = row;
                open[kept] = row;
                count += yes;
                kept += 1 - yes;
            }
            fill(i + 1, rows, taken, count);
            left = kept;
        }
        fill(parts.length - 1, rows, open, left);
        if (out instanceof Ints ints && !ints.wide) {
            ints.measure();
        }
    }

    private Values part(int index, EvaluationFrame rows, int[] positions, int count) {
        SubFrame part = narrowed[index];
        return parts[index].evaluate(part == null ? rows : part.select(rows, positions, count));
    }

    private void fill(int index, EvaluationFrame rows, int[] positions, int count) {
        if (count > 0) {
            Values values = part(index, rows, positions, count);
            boolean whole = narrowed[index] == null;
            if (out instanceof Doubles results
                    && values instanceof Doubles given
                    && !out.hasNulls
                    && !anyNull(given, positions, count, whole)) {
                for (int i = 0; i < count; i++) {
                    results.values[positions[i]] = given.values[whole ? positions[i] : i];
                }
                return;
            }
            for (int i = 0; i < count; i++) {
                out.set(positions[i], values, whole ? positions[i] : i);
            }
        }
    }

    private static boolean anyNull(Values values, int[] positions, int count, boolean whole) {
        boolean any = false;
        for (int i = 0; values.hasNulls && i < count; i++) {
            any |= values.isNull(whole ? positions[i] : i);
        }
        return any;
    }
}
