package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.SubFrame;
import dev.bitloom.query.internal.expr.TrueRows;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.table.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of something other than a table for which a condition is true. */
public record FilteredRows(Relation input, Expr condition, List<DataType> types) implements Relation {
    @Override
    public int morsels() {
        return input.morsels();
    }

    @Override
    public ValueProperties facts(int column) {
        return input.facts(column);
    }

    @Override
    public boolean isBuffered() {
        return input.isBuffered();
    }

    @Override
    public Reader reader() {
        ExprCompiler compiler = new ExprCompiler();
        Evaluator evaluator = compiler.compile(condition);
        SubFrame kept = new SubFrame(types::get);
        long[] truth = new long[Bitmaps.words(EvaluationFrame.BLOCK) + 1];
        int[] positions = new int[EvaluationFrame.BLOCK + Values.SLACK];
        return new ForwardingReader(BlockSplitter.around(input.reader(), List.of(condition), compiler, types)) {
            @Override
            public @Nullable EvaluationFrame next() {
                for (EvaluationFrame rows = source.next(); rows != null; rows = source.next()) {
                    TrueRows.truth(evaluator.evaluate(rows), truth);
                    int count = Bitmaps.positions(truth, 0, Bitmaps.words(rows.rows()), positions);
                    if (count > 0) {
                        return kept.select(rows, positions, count);
                    }
                }
                return null;
            }
        };
    }

    @Override
    public long estimateRows() {
        return Math.ceilDiv(input.estimateRows(), 3);
    }
}
