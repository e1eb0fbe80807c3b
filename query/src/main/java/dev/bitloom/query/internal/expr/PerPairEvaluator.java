package dev.bitloom.query.internal.expr;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.table.DataType;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Computes a function of two string columns once for each pair of entries that occurs, if their dictionaries are small. */
final class PerPairEvaluator extends Evaluator {
    private static final int MAX_PAIRS = 1 << 17;
    private static final int MAX_BYTES = 1 << 20;

    private final int first;
    private final int second;
    private final Evaluator direct;
    private final SubFrame unseen;
    private final Values results;
    private final Values out;
    private final int[] places = new int[EvaluationFrame.BLOCK];
    private final int[] positions = new int[EvaluationFrame.BLOCK];
    private @Nullable Dictionary firstEntries;
    private @Nullable Dictionary secondEntries;
    private int height;
    private int width;
    private long rowsSeen;
    // For each pair, one more than the place of its result. Null is the code after the last.
    private int[] known = {};

    private PerPairEvaluator(Expr expr, BitSet columns, ExprCompiler compiler) {
        first = columns.nextSetBit(0);
        second = columns.length() - 1;
        direct = compiler.plain().compile(expr);
        unseen = compiler.subFrame();
        results = Values.of(expr.type());
        out = Values.of(expr.type());
    }

    /** Null unless it is a call whose arguments are two string columns, or calls and constants that read no other. */
    static @Nullable Evaluator of(Expr expr, ExprCompiler compiler) {
        if (expr.form() != Expr.Form.CALL || expr.size() > 16 || !readsOnlyText(expr)) {
            return null;
        }
        BitSet columns = expr.columns();
        return columns.cardinality() == 2 ? new PerPairEvaluator(expr, columns, compiler) : null;
    }

    private static boolean readsOnlyText(Expr expr) {
        for (Expr argument : expr.arguments()) {
            if (!readsOnlyText(argument)) {
                return false;
            }
        }
        return !expr.isColumn() || expr.kind() == DataType.Kind.STRING;
    }

    /** Whether the table is worth using for a block. It is made once the rows have repaid clearing it. */
    private boolean prepare(EvaluationFrame rows) {
        Dictionary a = rows.dictionary(first);
        Dictionary b = a == null ? null : rows.dictionary(second);
        if (a == null || b == null) {
            return false;
        }
        if (a != firstEntries || b != secondEntries) {
            firstEntries = a;
            secondEntries = b;
            height = a.size() + 1;
            width = b.size() + 1;
            rowsSeen = 0;
            known = new int[0];
            results.clear();
        }
        long pairs = (long) height * width;
        rowsSeen += rows.rows();
        if (known.length == 0 && pairs <= MAX_PAIRS && rowsSeen > pairs / 32) {
            known = new int[(int) pairs];
        }
        return known.length > 0 && results.sizeInBytes() <= MAX_BYTES;
    }

    @Override
    Values compute(EvaluationFrame rows) {
        if (!prepare(rows)) {
            return direct.evaluate(rows);
        }
        Ints a = rows.codes(first);
        Ints b = rows.codes(second);
        int count = 0;
        for (int row = 0; row < rows.rows(); row++) {
            int pair = (a.isNull(row) ? height - 1 : (int) a.values[row]) * width
                    + (b.isNull(row) ? width - 1 : (int) b.values[row]);
            if (known[pair] == 0) {
                positions[count++] = row;
                known[pair] = results.size + count;
            }
            places[row] = known[pair] - 1;
        }
        if (count > 0) {
            // Should a value fail, the table is not used again with its gaps.
            Dictionary entries = firstEntries;
            firstEntries = null;
            results.append(direct.evaluate(unseen.select(rows, positions, count)), 0, count);
            firstEntries = entries;
        }
        out.pick(results, places, rows.rows());
        return out;
    }
}
