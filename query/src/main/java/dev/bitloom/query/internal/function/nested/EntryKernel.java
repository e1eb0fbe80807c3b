package dev.bitloom.query.internal.function.nested;

import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.BatchFrame;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes nested values of the shape of others, with children that are expressions over the children of those. */
public final class EntryKernel implements FunctionKernel {
    private final List<Expr> children;
    private final BitSet used = new BitSet();
    private final BatchFrame frame = new BatchFrame(0);
    private final int[] block = new int[EvaluationFrame.BLOCK + Values.SLACK];
    private Evaluator @Nullable [] evaluators;
    private Values @Nullable [] entries;

    public EntryKernel(List<Expr> children) {
        this.children = children;
        children.forEach(child -> child.addColumns(used));
    }

    /** The children of a nested type, as the columns that such expressions read. */
    public static List<Expr> columnsOf(DataType type) {
        return IntStream.range(0, type.children().size())
                .mapToObj(i -> Expr.column(i, type.children().get(i)))
                .toList();
    }

    @Override
    public FunctionKernel forThread() {
        return new EntryKernel(children);
    }

    @Override
    public void apply(Values[] in, Values out) {
        Lists source = (Lists) in[0];
        Lists target = (Lists) out;
        if (evaluators == null || entries == null) {
            evaluators = new ExprCompiler().compile(children);
            entries = source.emptyLike().children;
        }
        target.shapeLike(source);
        int[] positions = source.positions();
        for (int from = 0, total = positions.length - Values.SLACK; from < total; from += EvaluationFrame.BLOCK) {
            QueryRun.checkpointCurrent();
            int count = Math.min(EvaluationFrame.BLOCK, total - from);
            System.arraycopy(positions, from, block, 0, count);
            for (int i = used.nextSetBit(0); i >= 0; i = used.nextSetBit(i + 1)) {
                entries[i].gather(source.children[i], block, count);
            }
            frame.show(count, entries);
            for (int i = 0; i < evaluators.length; i++) {
                target.children[i].append(evaluators[i].evaluate(frame), 0, count);
            }
        }
    }
}
