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
    public static final int BLOCK = EvaluationFrame.BLOCK;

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
        for (int from = 0; from < values.size; from += BLOCK) {
            int count = Math.min(BLOCK, values.size - from);
            out.append(apply(values, from, count), 0, count);
        }
    }

    /** Casts up to {@link #BLOCK} rows. The result is valid until the next call. */
    public Values apply(Values values, int from, int count) {
        try {
            block.clear();
            block.append(values, from, count);
            return cast.evaluate(new BatchFrame(count, block));
        } catch (BitloomException ofValue) {
            QueryErrors.rethrowUnlessOfValue(ofValue);
            throw wording.apply(ofValue);
        }
    }
}
