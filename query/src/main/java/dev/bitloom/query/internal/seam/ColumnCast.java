package dev.bitloom.query.internal.seam;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.BatchFrame;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.function.UnaryOperator;

/** SQL's cast, of whole columns. For one thread. */
public final class ColumnCast {
    private final Evaluator cast;
    private final Values block;
    private final UnaryOperator<BitloomException> wording;

    /** The function words the failure of a value that cannot be cast. */
    public ColumnCast(DataType from, DataType to, UnaryOperator<BitloomException> wording) {
        cast = new ExprCompiler().compile(Casts.cast(Expr.column(0, from), to));
        block = Values.of(from);
        this.wording = wording;
    }

    public void append(Values values, Values out) {
        try {
            for (int from = 0; from < values.size; from += EvaluationFrame.BLOCK) {
                block.clear();
                block.append(values, from, Math.min(EvaluationFrame.BLOCK, values.size - from));
                out.append(cast.evaluate(new BatchFrame(block.size, block)), 0, block.size);
            }
        } catch (BitloomException ofValue) {
            QueryErrors.rethrowUnlessOfValue(ofValue);
            throw wording.apply(ofValue);
        }
    }
}
