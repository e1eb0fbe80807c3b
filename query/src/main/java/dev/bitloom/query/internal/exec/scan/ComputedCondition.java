package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.BitSet;

/** Any condition, computed on decoded blocks. */
record ComputedCondition(Expr expr, boolean numeric) implements Condition {
    static ComputedCondition of(Expr expr, Schema schema) {
        boolean numeric = true;
        BitSet columns = expr.columns();
        for (int i = columns.nextSetBit(0); i >= 0; i = columns.nextSetBit(i + 1)) {
            DataType.Kind kind = schema.column(i).type().kind();
            numeric &= kind != DataType.Kind.STRING
                    && kind != DataType.Kind.BINARY
                    && !schema.column(i).type().isNested();
        }
        return new ComputedCondition(expr, numeric);
    }

    @Override
    public StatisticsVerdict decide(ScanCursor at) {
        if (expr.isConstant()) {
            return expr.equals(Expr.TRUE) ? StatisticsVerdict.ALL : StatisticsVerdict.NONE;
        }
        return at.scan.isBuffered() && LookupPruning.areOutOfBounds(expr, at)
                ? StatisticsVerdict.NONE
                : StatisticsVerdict.SOME;
    }

    @Override
    public void apply(ScanCursor at, long[] selection) {
        Evaluator evaluator = at.evaluator(expr);
        // For a short computation on numbers that cannot fail, including the unselected rows is cheaper than removing
        // them first.
        SelectedBlocks blocks = at.testing(selection, !numeric || expr.fails() || expr.size() > 5);
        while (blocks.next()) {
            blocks.keep(evaluator.evaluate(blocks));
        }
    }

    @Override
    public int cost() {
        return (numeric ? 4 : 40) * Math.min(expr.size(), 1000);
    }
}
