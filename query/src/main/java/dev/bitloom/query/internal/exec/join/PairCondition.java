package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.rows.BlockSplitter;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.TrueRows;
import dev.bitloom.table.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread's test of what a join's keys leave open. It takes a block in parts if the condition makes long values. */
final class PairCondition implements Relation.Reader {
    private final Evaluator evaluator;
    private final Relation.Reader parts;
    private final long[] truth = new long[Bitmaps.words(EvaluationFrame.BLOCK) + 1];
    private final int[] ofPart = new int[EvaluationFrame.BLOCK + Values.SLACK];
    private @Nullable EvaluationFrame untested;

    PairCondition(Expr condition, List<DataType> types) {
        ExprCompiler compiler = new ExprCompiler();
        evaluator = compiler.compile(condition);
        parts = BlockSplitter.around(this, List.of(condition), compiler, types);
    }

    /** Writes the positions of the pairs that pass, and returns their number. */
    int select(EvaluationFrame pairs, int[] passed) {
        untested = pairs;
        int count = 0;
        int from = 0;
        for (EvaluationFrame part = parts.next(); part != null; part = parts.next()) {
            TrueRows.truth(evaluator.evaluate(part), truth);
            int found = Bitmaps.positions(truth, 0, Bitmaps.words(part.rows()), from == 0 ? passed : ofPart);
            for (int i = 0; from > 0 && i < found; i++) {
                passed[count + i] = from + ofPart[i];
            }
            count += found;
            from += part.rows();
        }
        return count;
    }

    @Override
    public void open(int morsel) {
        // Its one block is given to select.
    }

    @Override
    public @Nullable EvaluationFrame next() {
        EvaluationFrame pairs = untested;
        untested = null;
        return pairs;
    }
}
